package org.petrichor.api;

import java.util.List;

/**
 * The outcome of one {@code assert}.
 *
 * @param text the condition as it was written
 * @param holds whether it is true of the computed values; under certified bounds, of all values
 *     within them
 * @param decided false if the errors are large enough to have changed the outcome
 * @param comparisons the comparisons that decided it
 */
public record AssertionResult(
    String text, boolean holds, boolean decided, List<Comparison> comparisons) {
  /** Copies the list. */
  public AssertionResult {
    comparisons = List.copyOf(comparisons);
  }

  /** The values on both sides of an operator such as {@code <}. */
  public record Comparison(Estimate left, String operator, Estimate right) {
    /** Whether the errors are large enough to have changed the outcome. */
    public boolean withinError() {
      double error = left.error() + right.error();
      return error > 0 && Math.abs(left.value() - right.value()) <= error;
    }
  }
}
