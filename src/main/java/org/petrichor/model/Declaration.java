package org.petrichor.model;

import java.util.List;
import java.util.Optional;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.source.Location;

/** One statement of a model. */
public sealed interface Declaration {
  Location at();

  /** The declared name; for an assertion, its text. */
  String name();

  /** What the declaration ranges over. */
  default Domain family() {
    return Domain.SINGLE;
  }

  /** A constant that the user can replace. */
  record Parameter(Location at, String name, Expr value) implements Declaration {}

  /** A {@code let}: a named expression, or a function if it has formal arguments. */
  record Definition(Location at, String name, List<String> formals, Expr body)
      implements Declaration {}

  /** A name for another net, whose file is given relative to this one. */
  record Use(Location at, String name, String file) implements Declaration {}

  /** A place or a family of places. */
  record Places(Location at, String name, Domain family, Expr tokens, Optional<Expr> capacity)
      implements Declaration {}

  /**
   * A transition or a family of them. A bag is a list of terms, each a product whose last factor is
   * a place or a sum of bags.
   *
   * @param priority present for an immediate transition
   * @param rate the rate, or the weight of an immediate transition
   */
  record Transitions(
      Location at,
      String name,
      Domain family,
      List<Expr> inputs,
      List<Expr> outputs,
      List<Expr> inhibitors,
      Optional<Expr> guard,
      Expr rate,
      Optional<Expr> servers,
      Optional<Expr> priority)
      implements Declaration {}

  /** A result or a family of results. */
  record Measure(Location at, String name, Domain family, Expr value) implements Declaration {}

  /** A condition to check after solving. */
  record Assertion(Location at, String name, Expr condition) implements Declaration {}
}
