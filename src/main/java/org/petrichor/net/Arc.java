package org.petrichor.net;

import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;

/** The link between a transition and one place, with its multiplicity. */
public record Arc(int place, Term multiplicity) {
  public boolean isConstant() {
    return multiplicity instanceof Term.Constant;
  }

  /** The multiplicity of a constant arc. */
  public int count() {
    return (int) Math.rint(((Term.Constant) multiplicity).value().value());
  }

  /** How many times its place's tokens hold its multiplicity. */
  public Term timesAvailable() {
    Term tokens = new Term.Tokens(place);
    return multiplicity.equals(Terms.ONE)
        ? tokens
        : Term.of(Operator.FLOOR, Term.of(Operator.DIVIDE, tokens, multiplicity));
  }
}
