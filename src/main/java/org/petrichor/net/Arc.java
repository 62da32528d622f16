package org.petrichor.net;

import org.petrichor.expr.Term;

/** The link between a transition and one place, with its multiplicity. */
public record Arc(int place, Term multiplicity) {
  public boolean isConstant() {
    return multiplicity instanceof Term.Constant;
  }

  /** The multiplicity of a constant arc. */
  public int count() {
    return (int) Math.rint(((Term.Constant) multiplicity).value().value());
  }
}
