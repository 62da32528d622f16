package org.petrichor.analysis;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.Results;
import org.petrichor.testing.Nets;

/** The cross-check must be able to fail. */
class ComparisonTest {
  @Test
  void resultsThatDifferBeyondTheirErrorsAreRefused() {
    Results one = Nets.load("nets/queues/mm1k.spn", "lambda=30").solve();
    Results other = Nets.load("nets/queues/mm1k.spn", "lambda=30.0000001").solve(Nets.NUMERIC);
    assertThatThrownBy(() -> Comparison.of(one, other))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining("the mean of Jobs");
  }
}
