package org.petrichor.report;

import java.util.stream.Collectors;
import org.petrichor.api.AssertionResult;

/** Words the outcome of an assertion. */
public final class Failures {
  private Failures() {}

  /** That it holds, or that it fails with the values on both sides of what decided that. */
  public static String outcome(AssertionResult assertion) {
    if (assertion.holds()) {
      return "holds";
    }
    String sides =
        assertion.comparisons().stream().map(Digits::of).collect(Collectors.joining("; "));
    String word = assertion.decided() ? "FAILS" : "FAILS, within the error,";
    return sides.isEmpty() ? "FAILS" : word + " with " + sides;
  }
}
