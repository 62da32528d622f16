package org.petrichor.productform.sum;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.petrichor.api.Accuracy;
import org.petrichor.api.Estimate;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.PlaceResult;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.productform.function.PlaceFunction;

/** What the two canonical approximations share: they give means, and no table of markings. */
interface Canonical extends PlaceGroup {
  @Override
  default Accuracy accuracy() {
    return Accuracy.APPROXIMATE;
  }

  @Override
  default double states() {
    return Double.NaN;
  }

  @Override
  default PlaceResult summary(int member) {
    Term tokens = PlaceFunction.COUNT;
    Estimate nonEmpty = expect(member, Term.of(Operator.GREATER, tokens, Terms.ZERO));
    return new PlaceResult(
        clamped(expect(member, tokens), Double.POSITIVE_INFINITY), clamped(nonEmpty, 1));
  }

  private Estimate expect(int member, Term term) {
    return expect(new TreeMap<>(Map.of(member, new PlaceFunction(term))));
  }

  private static Estimate clamped(Estimate estimate, double most) {
    return new Estimate(
        Math.max(0, Math.min(most, estimate.value())), Math.min(most, estimate.error()));
  }

  @Override
  default List<Outcome> joint(int[] members, double cut) {
    throw unsupported();
  }

  static NoAnswerException unsupported() {
    return new NoAnswerException(
        NoAnswerException.Reason.NOT_APPLICABLE,
        "the canonical approximation gives only means of sums and products of functions of single places; try --method product-form");
  }
}
