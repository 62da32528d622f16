package org.petrichor.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Estimate;
import org.petrichor.source.Spelling;

/** Writes numbers with no more digits than are right. */
public final class Digits {
  private static final int MOST = 10;

  private Digits() {}

  /** The value, rounded to a place at which its error is at most half a unit. */
  public static String of(Estimate estimate) {
    return of(estimate, MOST);
  }

  private static String of(Estimate estimate, int most) {
    double value = estimate.value();
    double error = estimate.error();
    if (!Double.isFinite(value) || error == 0) {
      return Spelling.number(value, most);
    }
    double place = Math.ceil(Math.log10(2 * error));
    double digits = Math.floor(Math.log10(Math.abs(value))) - place + 1;
    if (digits >= most) {
      return Spelling.number(value, most);
    }
    if (!(digits >= 1)) {
      return (Math.abs(value) < error ? "0" : Spelling.number(value, 1))
          + " +/- "
          + error(error + (Math.abs(value) < error ? Math.abs(value) : 0));
    }
    BigDecimal rounded = new BigDecimal(value).setScale((int) -place, RoundingMode.HALF_EVEN);
    // Zeros that only hold the place of unknown digits would pass for known ones.
    int exponent = rounded.precision() - rounded.scale() - 1;
    return place > 0
        ? rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent
        : Spelling.decimal(rounded);
  }

  /** An error, rounded up to one digit. */
  static String error(double error) {
    return !Double.isFinite(error) || error == 0
        ? Spelling.number(error)
        : Spelling.decimal(BigDecimal.valueOf(error).round(new MathContext(1, RoundingMode.UP)));
  }

  /** The two sides of a comparison, with all their digits if fewer would make them look alike. */
  public static String of(AssertionResult.Comparison comparison) {
    String left = of(comparison.left());
    String right = of(comparison.right());
    double gap = Math.abs(comparison.left().value() - comparison.right().value());
    if (gap > 0 && (left.equals(right) || comparison.withinError())) {
      left = Spelling.number(comparison.left().value(), 17);
      right = Spelling.number(comparison.right().value(), 17);
    }
    return left + " " + comparison.operator() + " " + right;
  }
}
