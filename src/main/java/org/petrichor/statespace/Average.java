package org.petrichor.statespace;

import org.petrichor.api.Estimate;
import org.petrichor.api.NoAnswerException;
import org.petrichor.expr.Term;
import org.petrichor.net.Net;
import org.petrichor.numerics.Sums;

/** Averages functions of the marking over stored markings with known probabilities. */
public final class Average {
  /** Partial sums this long keep rounding from piling up. */
  private static final int BLOCK = 1024;

  private Average() {}

  /** The mean, given the relative error of each probability. */
  static Estimate of(
      Term term, Net net, MarkingStore store, double[] probabilities, double relativeError) {
    int[] places = term.places().stream().mapToInt(place -> place).toArray();
    int[] marking = new int[net.places().size()];
    double[] sums = new double[store.size() / BLOCK + 1];
    double magnitude = 0;
    for (int state = 0; state < store.size(); state++) {
      if (probabilities[state] == 0) {
        continue;
      }
      for (int place : places) {
        marking[place] = store.tokens(state, place);
      }
      double value = term.evaluate(marking);
      if (Double.isNaN(value)) {
        store.read(state, marking);
        throw undefined("in the marking " + net.describe(marking));
      }
      sums[state / BLOCK] += probabilities[state] * value;
      magnitude += probabilities[state] * Math.abs(value);
    }
    double mean = Sums.of(sums);
    return new Estimate(mean, Double.isFinite(mean) ? magnitude * relativeError : 0);
  }

  /** The error for an expression that has no value somewhere. */
  public static NoAnswerException undefined(String where) {
    return new NoAnswerException(
        NoAnswerException.Reason.UNDEFINED,
        "an expression inside mean(...) or prob(...) is undefined "
            + where
            + "; guard it with 'if'");
  }
}
