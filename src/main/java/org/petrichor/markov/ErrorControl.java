package org.petrichor.markov;

/** Stops when every probability is estimated to meet a tolerance, and no part is out of balance. */
final class ErrorControl implements Stopping {
  /** The error of a group's total is taken to be at most this many times its imbalance. */
  private static final double IMBALANCE_SAFETY = 3;

  /** An imbalance this many times the estimated error shows a mode that the steps do not move. */
  private static final double HIDDEN_MODE = 30;

  private final Chain chain;
  private final double tolerance;
  private ErrorEstimate estimate = new ErrorEstimate(0);
  private double goal;
  private double error = Double.POSITIVE_INFINITY;

  ErrorControl(Chain chain, double tolerance) {
    this.chain = chain;
    this.tolerance = tolerance;
  }

  @Override
  public void reset() {
    estimate = new ErrorEstimate(chain.size());
    goal = tolerance;
  }

  @Override
  public Decision judge(double[] x, double change) {
    double estimated = estimate.of(x, change);
    error = estimated;
    if (estimated > goal) {
      return Decision.GO_ON;
    }
    error = Math.max(estimated, IMBALANCE_SAFETY * Aggregation.imbalance(chain, x));
    if (error <= tolerance) {
      return Decision.DONE;
    }
    boolean hidden = error > HIDDEN_MODE * estimated;
    goal = hidden ? tolerance : estimated * tolerance / error / 2;
    return hidden ? Decision.CHANGE_METHOD : Decision.GO_ON;
  }

  @Override
  public double error() {
    return error;
  }

  @Override
  public boolean isAtRounding() {
    return estimate.isAtRounding();
  }
}
