package org.petrichor.net;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** A reusable list of enabled transitions with their rates or weights. */
public final class Choices {
  private Firing[] firings = new Firing[8];
  private double[] intensities = new double[8];
  private int size;

  public int size() {
    return size;
  }

  public Firing firing(int i) {
    return firings[i];
  }

  public double intensity(int i) {
    return intensities[i];
  }

  /** The sum of the rates or weights. */
  public double total() {
    double total = 0;
    for (int i = 0; i < size; i++) {
      total += intensities[i];
    }
    return total;
  }

  /** One of them, drawn in proportion to its rate or weight. */
  Firing draw(SplittableRandom random) {
    double point = size == 1 ? 0 : random.nextDouble() * total();
    int i = 0;
    while (i < size - 1 && point >= intensities[i]) {
      point -= intensities[i++];
    }
    return firings[i];
  }

  /** Drops the transitions that fail the test. */
  public void retain(Predicate<Firing> kept) {
    int count = size;
    size = 0;
    for (int i = 0; i < count; i++) {
      offer(firings[i], kept.test(firings[i]) ? intensities[i] : 0);
    }
  }

  void clear() {
    size = 0;
  }

  void offer(Firing firing, double intensity) {
    if (intensity == 0) {
      return;
    }
    if (size == firings.length) {
      firings = Arrays.copyOf(firings, 2 * size);
      intensities = Arrays.copyOf(intensities, 2 * size);
    }
    firings[size] = firing;
    intensities[size++] = intensity;
  }
}
