package org.petrichor.api;

/** How good a result is, from best to worst. */
public enum Accuracy implements Labelled {
  /** A closed form or a direct solve: right up to rounding. */
  EXACT,
  /** Proved bounds: each value lies within its error of the truth. */
  CERTIFIED,
  /** An iteration whose estimated error met the tolerance. */
  CONVERGED,
  /** Infinitely many markings, of which the least likely were left out. */
  TRUNCATED,
  /** The canonical approximation, with an estimate of its error. */
  APPROXIMATE,
  /** A simulation: each value's error is half the width of its 95% confidence interval. */
  STATISTICAL;

  /** The worse of the two. */
  public Accuracy weakest(Accuracy other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Whether {@link Estimate#low} and {@link Estimate#high} are proved or confidence bounds. */
  public boolean hasIntervals() {
    return this == CERTIFIED || this == STATISTICAL;
  }
}
