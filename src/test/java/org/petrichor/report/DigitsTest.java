package org.petrichor.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.petrichor.api.Estimate;

/** No more digits than are right. */
class DigitsTest {
  @ParameterizedTest
  @CsvSource({
    "0.5, 0, 0.5",
    "0.333333333333333, 1e-16, 0.3333333333",
    "0.30712475930, 2e-7, 0.307125",
    "0.25, 3e-6, 0.25000",
    "1.23456e-40, 2e-44, 1.235e-40",
    "43.71, 0.7, 44",
    "123456, 420, 123500 +/- 500",
    "2.35, 0.91, 2.4 +/- 1",
    "1e-17, 2e-16, 0 +/- 3e-16"
  })
  void theLastDigitIsWithinTheError(double value, double error, String text) {
    assertThat(Digits.of(new Estimate(value, error))).isEqualTo(text);
  }
}
