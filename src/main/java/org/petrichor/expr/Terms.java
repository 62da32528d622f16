package org.petrichor.expr;

/**
 * The constant terms. They are kept out of {@link Term}, whose loading would wait on a subclass.
 */
public final class Terms {
  public static final Term ZERO = new Term.Constant(Scalar.ZERO);
  public static final Term ONE = new Term.Constant(Scalar.ONE);
  public static final Term INFINITY = new Term.Constant(Scalar.INFINITY);

  private Terms() {}
}
