package org.petrichor.numerics;

import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds where a function is largest. Of equal values, the first wins. */
public final class Largest {
  private Largest() {}

  public static OptionalInt among(IntStream positions, IntToDoubleFunction value) {
    return positions.reduce((a, b) -> value.applyAsDouble(b) > value.applyAsDouble(a) ? b : a);
  }

  /** The position from 0 up to a count, which must be positive. */
  public static int of(int count, IntToDoubleFunction value) {
    return among(IntStream.range(0, count), value).orElseThrow();
  }
}
