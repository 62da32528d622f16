package org.petrichor.markov;

/** Decides when an iteration has gone far enough. */
interface Stopping {
  /** What to do after a step. */
  enum Decision {
    DONE,
    GO_ON,
    /** These steps will not get there; a stronger kind may. */
    CHANGE_METHOD
  }

  /** A new kind of step begins, so what was learnt of the old one no longer holds. */
  void reset();

  /** Judges the iterate, given the largest relative change in its last step. */
  Decision judge(double[] x, double change);

  /** The largest relative error of any probability in the iterate last judged, as estimated. */
  double error();

  /** Whether more steps of this kind could only stir the rounding. */
  boolean isAtRounding();
}
