package org.petrichor.expr;

import java.util.ArrayList;
import java.util.List;
import org.petrichor.source.Location;

/** An expression as it was written, with names still unresolved. */
public sealed interface Expr {
  Location at();

  /** The expressions directly inside this one. */
  default List<Expr> children() {
    return List.of();
  }

  /** A number. */
  record Literal(Location at, Scalar value) implements Expr {}

  /** A name, with the indices that pick a family's member, if any. */
  record Name(Location at, String name, List<Expr> indices) implements Expr {
    @Override
    public List<Expr> children() {
      return indices;
    }
  }

  /** A call of a built-in function or a {@code let}. */
  record Call(Location at, String function, List<Expr> arguments) implements Expr {
    @Override
    public List<Expr> children() {
      return arguments;
    }
  }

  /** An operator and its operands. A difference is a sum with a negated operand. */
  record Operation(Location at, Operator operator, List<Expr> operands) implements Expr {
    @Override
    public List<Expr> children() {
      return operands;
    }
  }

  /** {@code low..high}. */
  record Range(Location at, Expr low, Expr high) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(low, high);
    }
  }

  /** {@code {a, b}}. */
  record SetOf(Location at, List<Expr> elements) implements Expr {
    @Override
    public List<Expr> children() {
      return elements;
    }
  }

  /** {@code function(i in set where condition: body)}. */
  record Comprehension(Location at, String function, Domain domain, Expr body) implements Expr {
    @Override
    public List<Expr> children() {
      List<Expr> all = new ArrayList<>();
      domain.variables().forEach(variable -> all.add(variable.set()));
      domain.filter().ifPresent(all::add);
      all.add(body);
      return all;
    }
  }
}
