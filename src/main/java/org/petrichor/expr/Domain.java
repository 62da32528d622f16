package org.petrichor.expr;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a family or a sum ranges over: {@code i in 1..n, j in 1..n where i != j}. */
public record Domain(List<Variable> variables, Optional<Expr> filter) {
  /** The domain of a declaration that is no family: one member, with no indices. */
  public static final Domain SINGLE = new Domain(List.of(), Optional.empty());

  /** The variables' sets, then the filter. */
  public Stream<Expr> expressions() {
    return Stream.concat(variables.stream().map(Variable::set), filter.stream());
  }

  /** {@code name in set}. */
  public record Variable(String name, Expr set) {}
}
