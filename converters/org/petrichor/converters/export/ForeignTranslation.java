package org.petrichor.converters.export;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.petrichor.converters.draft.Exprs;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;

/** What the languages of other tools have in common: typed numbers, and no infinity. */
public abstract class ForeignTranslation extends Translation {
  private final Set<Integer> wholeParameters = new HashSet<>();

  /** A parameter is an integer if it counts tokens or servers and has no fraction. */
  protected ForeignTranslation(FlatNet net, Naming naming, Losses losses) {
    super(net, naming, losses);
    net.counts().forEach(term -> wholeParameters.addAll(term.places()));
    wholeParameters.removeIf(
        v ->
            net.variable(v).kind() != Variable.Kind.PARAMETER
                || (net.isKnown(new Term.Tokens(v))
                    && !isInteger(net.initially(new Term.Tokens(v)))));
  }

  private static boolean isInteger(Scalar value) {
    return value.isExact() && value.isWhole() && Math.abs(value.value()) <= Integer.MAX_VALUE;
  }

  /** Whether a term has the language's integer type. */
  public final boolean isWhole(Term term) {
    if (term instanceof Term.Operation operation) {
      return switch (operation.operator()) {
        case ADD, MULTIPLY, NEGATE, MIN, MAX, ABS ->
            term.operands().stream().allMatch(this::isWhole);
        case IF -> term.operands().stream().skip(1).allMatch(this::isWhole);
        case FLOOR, CEIL -> true;
        default -> term.isCondition();
      };
    }
    return term instanceof Term.Tokens tokens
        ? wholeParameters.contains(tokens.place())
            || net.variable(tokens.place()).kind() == Variable.Kind.PLACE
        : term instanceof Term.Constant constant && isInteger(constant.value());
  }

  /** A parameter's value in its own type; empty if it has none. */
  public final Optional<String> valueOf(int parameter) {
    Variable variable = net.variable(parameter);
    return variable
        .value()
        .map(
            value ->
                wholeParameters.contains(parameter)
                    ? whole(value, variable.name())
                    : real(value, variable.name()));
  }

  @Override
  protected Expr count(Term term) {
    return number(
        isWhole(term)
            ? term
            : Term.of(
                Operator.FLOOR,
                Term.of(Operator.ADD, term, new Term.Constant(Scalar.ONE.over(Scalar.of(2))))));
  }

  @Override
  protected Expr constant(Scalar value) {
    if (!Double.isFinite(value.value())) {
      throw new Inexpressible("an infinite or undefined number");
    }
    return value.signum() < 0
        ? Exprs.minus(Exprs.number(at, 0), constant(value.apply(Operator.NEGATE)))
        : super.constant(value);
  }

  @Override
  protected Expr indicator(Expr condition) {
    return operation(Operator.IF, List.of(condition, Exprs.number(at, 1), Exprs.number(at, 0)));
  }

  @Override
  protected Expr statistic(FlatNet.Statistic statistic) {
    throw new Inexpressible("a statistic");
  }

  /** The net language's remainder, which has the sign of the divisor. */
  protected final Expr modulo(Expr dividend, Expr divisor) {
    Expr times =
        operation(Operator.FLOOR, List.of(operation(Operator.DIVIDE, List.of(dividend, divisor))));
    return Exprs.minus(dividend, Exprs.of(Operator.MULTIPLY, divisor, times));
  }

  /** The refusal of an operator that the language lacks. */
  protected static Inexpressible lacking(Operator operator) {
    return new Inexpressible("'" + operator.symbol() + "' in an expression");
  }

  /** Names are made legal beforehand. */
  @Override
  public final String name(String name) {
    return name;
  }

  /**
   * Without an exponent, which not every tool reads, and as a real if it is too large for an int.
   */
  @Override
  protected String decimal(BigDecimal value) {
    boolean large =
        value.scale() <= 0 && value.compareTo(BigDecimal.valueOf(Integer.MAX_VALUE)) > 0;
    return value.toPlainString() + (large ? ".0" : "");
  }

  @Override
  protected String fraction(BigInteger numerator, BigInteger denominator) {
    return numerator + ".0/" + decimal(new BigDecimal(denominator));
  }
}
