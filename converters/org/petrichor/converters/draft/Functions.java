package org.petrichor.converters.draft;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.model.Limits;
import org.petrichor.source.Location;
import org.petrichor.source.Spelling;

/** The functions and the integer arithmetic of other tools, in terms of the net language's. */
record Functions(Location at) {
  /** Truncation repeats its operands, so nested ones could grow beyond any bound. */
  private static final int MAX_SIZE = 200_000;

  static boolean rounds(String function) {
    return Set.of("floor", "ceil", "round").contains(Labels.word(function));
  }

  static boolean isReal(String function) {
    return Set.of("Exp", "Log", "Sqrt").contains(function);
  }

  Expr call(String written, List<Expr> arguments, boolean integer) {
    String name = Labels.word(written);
    int wanted =
        switch (name) {
          case "abs", "floor", "ceil", "round", "sqrt", "exp", "log", "ln", "factorial", "sqr" -> 1;
          case "pow", "mod", "fract", "binomial", "eq", "neq", "lt", "leq", "gt", "geq" -> 2;
          case "if" -> 3;
          case "min", "max" -> Math.max(1, arguments.size());
          default -> throw at.error("the function '" + written + "' is not supported");
        };
    if (arguments.size() != wanted) {
      throw at.error(
          "'%s' takes %s, not %d"
              .formatted(written, Spelling.count(wanted, "argument"), arguments.size()));
    }
    Expr first = arguments.get(0);
    Expr last = arguments.get(wanted - 1);
    return switch (name) {
      case "round" -> Exprs.rounded(first);
      case "ln" -> Exprs.call("log", first);
      case "sqr" -> Exprs.of(Operator.POWER, first, Exprs.number(at, 2));
      case "factorial" -> factorial(first);
      case "pow" -> Exprs.of(Operator.POWER, first, last);
      case "mod" -> remainder(first, last);
      case "fract" -> quotient(first, last, integer);
      case "binomial" -> Exprs.call("binom", first, last);
      case "if" -> Exprs.joined(Operator.IF, arguments);
      case "eq" -> Exprs.of(Operator.EQUAL, first, last);
      case "neq" -> Exprs.of(Operator.UNEQUAL, first, last);
      case "lt" -> Exprs.of(Operator.LESS, first, last);
      case "leq" -> Exprs.of(Operator.AT_MOST, first, last);
      case "gt" -> Exprs.of(Operator.GREATER, first, last);
      case "geq" -> Exprs.of(Operator.AT_LEAST, first, last);
      default -> new Expr.Call(at, name, List.copyOf(arguments));
    };
  }

  private Expr factorial(Expr n) {
    Domain.Variable each = new Domain.Variable("i", new Expr.Range(at, Exprs.number(at, 1), n));
    return new Expr.Comprehension(
        at, "prod", new Domain(List.of(each), Optional.empty()), Exprs.name(at, "i"));
  }

  /** An integer quotient is cut off towards zero. */
  Expr quotient(Expr dividend, Expr divisor, boolean integer) {
    Expr exact = bounded(Exprs.of(Operator.DIVIDE, dividend, divisor));
    if (!integer) {
      return exact;
    }
    Expr down = Exprs.call("floor", exact);
    return mayBeNegative(exact)
        ? bounded(
            Exprs.of(
                Operator.IF,
                Exprs.of(Operator.LESS, exact, Exprs.number(at, 0)),
                Exprs.call("ceil", exact),
                down))
        : down;
  }

  /** The remainder has the sign of the dividend, as in C and Java. */
  Expr remainder(Expr dividend, Expr divisor) {
    Expr modulo = bounded(Exprs.of(Operator.MODULO, dividend, divisor));
    return mayBeNegative(modulo)
        ? bounded(
            Exprs.minus(
                dividend, Exprs.of(Operator.MULTIPLY, divisor, quotient(dividend, divisor, true))))
        : modulo;
  }

  private static boolean mayBeNegative(Expr expr) {
    return expr.parts()
        .anyMatch(
            part ->
                part instanceof Expr.Operation operation
                    && operation.operator() == Operator.NEGATE);
  }

  /** The expression, unless it is too large or too deep to work with. */
  Expr bounded(Expr expr) {

    List<Expr> level = List.of(expr);
    int size = 0;
    for (int depth = 0; !level.isEmpty(); depth++) {
      size += level.size();
      if (depth > Limits.NESTING) {
        throw Limits.nestedTooDeep(at);
      }
      if (size > MAX_SIZE) {
        throw at.error(
            "this expression has more than the limit of " + Spelling.count(MAX_SIZE, "operation"));
      }
      level = level.stream().flatMap(part -> part.children().stream()).limit(MAX_SIZE).toList();
    }
    return expr;
  }
}
