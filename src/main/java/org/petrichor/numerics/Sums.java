package org.petrichor.numerics;

/** Sums of long arrays, taken in blocks so that rounding does not pile up. */
public final class Sums {
  private static final int BLOCK = 256;

  private Sums() {}

  public static double of(double[] values) {
    return of(values, 0, values.length);
  }

  /** The most by which a sum of so many positive numbers is off, as a share of it. */
  public static double rounding(int count) {
    return Math.min(count, BLOCK + 32) * Math.ulp(1.0) / 2;
  }

  /** Scales the values so that they add up to 1. */
  public static void normalise(double[] values) {
    double total = of(values);
    for (int i = 0; i < values.length; i++) {
      values[i] /= total;
    }
  }

  public static double of(double[] values, int from, int to) {
    if (to - from > BLOCK) {
      int middle = (from + to) >>> 1;
      return of(values, from, middle) + of(values, middle, to);
    }
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
