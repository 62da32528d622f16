package org.petrichor.api;

/** How good a result is, from best to worst. */
public enum Accuracy implements Labelled {
  /** A closed form or a direct solve: right up to rounding. */
  EXACT,
  /** An iteration whose estimated error met the tolerance. */
  CONVERGED,
  /** Infinitely many markings, of which the least likely were left out. */
  TRUNCATED,
  /** The canonical approximation, with an estimate of its error. */
  APPROXIMATE
}
