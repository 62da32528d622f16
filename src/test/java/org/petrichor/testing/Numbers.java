package org.petrichor.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.petrichor.api.Estimate;

/** Assertions on computed numbers. */
public final class Numbers {
  private Numbers() {}

  /** Equal to a relative tolerance, and so exactly equal if zero is expected. */
  public static void assertClose(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(Math.abs(expected) * tolerance));
  }

  /** The error that an estimate states covers its distance from the truth. */
  public static void assertCovers(Estimate estimate, double truth) {
    assertThat(estimate.value()).isCloseTo(truth, within(estimate.error() + 2 * Math.ulp(truth)));
  }
}
