package org.petrichor.converters.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.petrichor.api.BadInputException;
import org.petrichor.api.NoAnswerException;
import org.petrichor.converters.draft.Exprs;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.lang.Notation;
import org.petrichor.source.Location;

/**
 * Writes the terms of a flat net. As it stands it writes the net language; a subclass says which
 * operations another language has, and how it spells them.
 */
public class Translation extends Notation {
  /** Thrown at something that the language has no words for. */
  protected static final class Inexpressible extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Inexpressible(String feature) {
      super(feature, null, false, false);
    }
  }

  protected final FlatNet net;
  protected final Naming naming;
  protected final Location at;
  private final Losses losses;

  public Translation(FlatNet net, Naming naming, Losses losses) {
    this.net = net;
    this.naming = naming;
    this.losses = losses;
    at = net.model.source().at(0, 0);
  }

  /** A number in an element; one that cannot be written is a loss, and has its initial value. */
  public final String real(Term term, String element) {
    return written(term, element, this::number);
  }

  /** Like {@link #real}, for a number of tokens. */
  public final String whole(Term term, String element) {
    return written(term, element, this::count);
  }

  /** Like {@link #real}, for a guard. */
  public final String guard(Term term, String element) {
    return written(term, element, this::condition);
  }

  /** A measure or an assertion; one that cannot be written is left out with a note. */
  public final Optional<String> result(String name, Supplier<Expr> translation) {
    try {
      return Optional.of(write(translation.get()));
    } catch (Inexpressible e) {
      losses.leaveOut(name);
      return Optional.empty();
    }
  }

  private String written(Term term, String element, Function<Term, Expr> translation) {
    try {
      return write(translation.apply(term));
    } catch (Inexpressible e) {
      losses.lose(
          element,
          String.valueOf(e.getMessage()),
          "its value in the initial marking is written, or 1 if it has none");
      return losses.areAllowed() ? write(translation.apply(standIn(term))) : "";
    }
  }

  /** A rate need not be defined where its transition is disabled, as it may be at the start. */
  private Term standIn(Term term) {
    try {
      Scalar value = net.initially(term);
      return Double.isFinite(value.value()) ? new Term.Constant(value) : Terms.ONE;
    } catch (BadInputException | NoAnswerException undefined) {
      return Terms.ONE;
    }
  }

  public final Expr number(Term term) {
    if (term instanceof Term.Constant constant) {
      return constant(constant.value());
    } else if (term instanceof Term.Tokens tokens) {
      return variable(tokens.place());
    } else if (term instanceof Term.Operation operation) {
      return net.statistic(term)
          .map(this::statistic)
          .orElseGet(() -> term.isCondition() ? indicator(condition(term)) : arithmetic(operation));
    }
    throw new Inexpressible(
        "a sum, an index, a recursion or another net's measure that depends on the marking");
  }

  public final Expr condition(Term term) {
    if (term instanceof Term.Operation operation && term.isCondition()) {
      Operator operator = operation.operator();
      return operation(
          operator,
          term.operands().stream()
              .map(operator.isLogical() ? this::condition : this::number)
              .toList());
    }
    return term instanceof Term.Constant constant
        ? truth(!constant.value().isZero())
        : operation(Operator.UNEQUAL, List.of(number(term), Exprs.number(at, 0)));
  }

  private Expr arithmetic(Term.Operation operation) {
    List<Term> operands = operation.operands();
    return switch (operation.operator()) {
      case IF ->
          operation(
              Operator.IF,
              List.of(
                  condition(operands.get(0)), number(operands.get(1)), number(operands.get(2))));
      case ADD -> sum(operands);
      case NEGATE -> sum(List.of(operation));
      default -> operation(operation.operator(), operands.stream().map(this::number).toList());
    };
  }

  /** A sum never starts with a minus sign, which some tools lack or bind loosely. */
  private Expr sum(List<Term> terms) {
    List<Expr> added = new ArrayList<>();
    List<Expr> taken = new ArrayList<>();
    for (Term term :
        terms.stream().sorted(Comparator.comparing(Term.Constant.class::isInstance)).toList()) {
      if (term instanceof Term.Operation operation && operation.operator() == Operator.NEGATE) {
        taken.add(number(operation.operands().get(0)));
      } else if (term instanceof Term.Constant constant && constant.value().signum() < 0) {
        taken.add(constant(constant.value().apply(Operator.NEGATE)));
      } else {
        added.add(number(term));
      }
    }
    if (added.isEmpty()) {
      added.add(Exprs.number(at, 0));
    }
    taken.forEach(each -> added.add(Exprs.of(Operator.NEGATE, each)));
    return Exprs.joined(Operator.ADD, added);
  }

  /** A number where the language wants an integer. */
  protected Expr count(Term term) {
    return number(term);
  }

  protected Expr constant(Scalar value) {
    return new Expr.Literal(at, value);
  }

  protected Expr truth(boolean value) {
    return Exprs.truth(at, value);
  }

  /** A condition as the number 1 or 0. */
  protected Expr indicator(Expr condition) {
    return condition;
  }

  protected Expr operation(Operator operator, List<Expr> operands) {
    return new Expr.Operation(at, operator, operands);
  }

  protected Expr variable(int number) {
    Variable variable = net.variable(number);
    return switch (variable.kind()) {
      case THROUGHPUT ->
          Exprs.call("throughput", Exprs.name(at, naming.ofTransition(variable.name())));
      case DEAD -> Exprs.name(at, "dead");
      default -> Exprs.name(at, naming.of(number));
    };
  }

  protected Expr statistic(FlatNet.Statistic statistic) {
    String function = statistic.function();
    Expr body = function.equals("mean") ? number(statistic.body()) : condition(statistic.body());
    return statistic
        .time()
        .<Expr>map(time -> new Expr.Timed(at, function, body, statistic.word(), number(time)))
        .orElseGet(() -> Exprs.call(function, body));
  }
}
