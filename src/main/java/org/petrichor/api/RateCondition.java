package org.petrichor.api;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;

/**
 * An equation that the rates must meet for the net to have a product form.
 *
 * @param equation both sides, in which a transition's name stands for its rate constant and {@code
 *     v(bag)} for the solution of the traffic equations
 * @param test absent if the file has no rates
 */
public record RateCondition(String equation, Optional<Test> test) {
  /** The equation, followed by the value of each side if there are rates. */
  public String text() {
    return equation + test.map(t -> "  [" + t.sides() + "]").orElse("");
  }

  /**
   * The condition under the net's rates.
   *
   * @param exact whether it was decided in rational numbers, and not to a relative 1e-12
   * @param repair for a violated condition, a change to one rate that makes it hold
   */
  public record Test(
      double left, double right, boolean holds, boolean exact, Optional<Repair> repair) {
    /** Both values, with enough digits to tell them apart if a double can. */
    private String sides() {
      int digits = holds || Math.abs(left - right) > 1e-8 * left ? 10 : 17;
      return spell(left, digits) + (holds ? " = " : " != ") + spell(right, digits);
    }

    private static String spell(double value, int digits) {
      if (!Double.isFinite(value)) {
        return "inf";
      }
      BigDecimal rounded =
          BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
      return rounded.scale() < 0 && value < 1e15
          ? rounded.toPlainString()
          : rounded.toString().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A change to one transition's rate.
   *
   * @param replaces true if the value is the new rate; false if the rate reads the marking, and is
   *     to be multiplied by the value
   * @param expression the value as it must be written for the condition to hold
   */
  public record Repair(String transition, boolean replaces, double value, String expression) {}
}
