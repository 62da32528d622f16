package org.petrichor.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.model.Value.Members;
import org.petrichor.model.Value.Numeric;
import org.petrichor.net.TimeQuery;

/** Evaluates the built-in functions, and those that range over a set. */
final class Calls {
  private final Evaluator evaluator;

  Calls(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Value builtIn(Expr.Call call, Scope scope) {
    BuiltIn function = BuiltIn.named(call.function());
    if (function == null || call.arguments().isEmpty()) {
      throw new Symbols.Broken();
    }
    Expr first = call.arguments().get(0);
    if (function.operator != null) {
      return new Numeric(Evaluator.sized(arithmetic(function.operator, call, scope), call));
    }
    return switch (function) {
      case SIZE -> Numeric.of(size(set(first, scope)));
      case SUBSETS -> new Value.Subsets(set(first, scope));
      case CONTAINS -> {
        Value wanted = evaluator.index(call.arguments().get(1), scope);
        List<Value> members = Domains.listable(set(first, scope), first).list();
        boolean found = Collections.binarySearch(members, wanted, Value::compare) >= 0;
        yield new Value.Truth(found ? Terms.ONE : Terms.ZERO);
      }
      default -> new Numeric(statistic(function, call, scope));
    };
  }

  private Term arithmetic(Operator operator, Expr.Call call, Scope scope) {
    List<Term> operands = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      Value value = evaluator.evaluate(argument, scope);
      List<Value> values =
          value instanceof Members && operator.isAssociative()
              ? Domains.listable(value, argument).list()
              : List.of(value);
      values.forEach(each -> operands.add(evaluator.number(each, argument)));
    }
    return Term.of(operator, operands);
  }

  private Term statistic(BuiltIn function, Expr.Call call, Scope scope) {
    Observations observed = evaluator.observations(call, call.function() + "(...)");
    Expr argument = call.arguments().get(0);
    if (function == BuiltIn.THROUGHPUT) {
      if (!(argument instanceof Expr.Name name)
          || !evaluator.symbols.transitionFamilies.contains(name.name())) {
        throw new Symbols.Broken();
      }
      return observed.throughput(evaluator.member(name, scope, evaluator.symbols.transitions));
    }
    Term term = observed(function, argument, scope);
    return switch (function) {
      case REACH -> observed.overTime(TimeQuery.Kind.REACH, term, Terms.INFINITY);
      case TIME -> observed.overTime(TimeQuery.Kind.TIME, term, Terms.INFINITY);
      default -> observed.mean(term);
    };
  }

  Term timed(Expr.Timed call, Scope scope) {
    Observations observed = evaluator.observations(call, call.function() + "(...)");
    TimeQuery.Kind kind =
        switch (call.word()) {
          case "at" -> TimeQuery.Kind.AT;
          case "until" -> TimeQuery.Kind.UNTIL;
          default -> TimeQuery.Kind.REACH;
        };
    Term time = evaluator.number(call.time(), scope);
    if (!time.places().isEmpty()) {
      throw call.time().at().error("a time must not depend on the marking");
    }
    if (time instanceof Term.Constant constant) {
      double value = constant.value().value();
      if (!(value >= 0) || (kind == TimeQuery.Kind.UNTIL && Double.isInfinite(value))) {
        throw call.time()
            .at()
            .error("this time must be finite and not negative, but is " + constant.value());
      }
    }
    return observed.overTime(
        kind,
        observed(Objects.requireNonNull(BuiltIn.named(call.function())), call.body(), scope),
        time);
  }

  private Term observed(BuiltIn function, Expr argument, Scope scope) {
    return function == BuiltIn.MEAN
        ? evaluator.function(argument, scope)
        : evaluator.predicate(argument, scope);
  }

  private Members set(Expr expr, Scope scope) {
    return Domains.set(evaluator.evaluate(expr, scope), expr);
  }

  private static Scalar size(Members set) {
    return set instanceof Value.Subsets subsets
        ? Scalar.of(2).apply(Operator.POWER, size(subsets.of())).minus(Scalar.ONE)
        : Scalar.of((long) set.size());
  }

  Value comprehension(Expr.Comprehension expr, Scope scope) {
    Operator operator = BuiltIn.FOLDS.get(expr.function());
    if (operator == null) {
      return Numeric.of(root(expr, scope));
    }
    // The constants are folded as they come, so that a long sum of them takes no memory.
    List<Term> terms = new ArrayList<>(List.of(Term.of(operator)));
    long[] size = {0};
    Domains.forEach(
        evaluator,
        expr.domain(),
        scope,
        (inner, indices) -> {
          Term term = evaluator.number(expr.body(), inner);
          if (term instanceof Term.Constant) {
            terms.set(0, Term.of(operator, terms.get(0), term));
          } else {
            terms.add(term);
            size[0] += term.size();
          }
          if (size[0] > Limits.TERM_SIZE) {
            throw Evaluator.tooLarge(expr);
          }
        });
    return new Numeric(Term.of(operator, terms));
  }

  private Scalar root(Expr.Comprehension expr, Scope scope) {
    Domain.Variable variable = expr.domain().variables().get(0);
    if (!(evaluator.evaluate(variable.set(), scope) instanceof Value.Interval bounds)) {
      throw variable.set().at().error("root needs two bounds, as in 0..1");
    }
    Function<Scalar, Scalar> function =
        x -> {
          Scope inner = scope.with(variable.name(), new Scope.Known(Numeric.of(x)));
          return Evaluator.known(evaluator.number(expr.body(), inner));
        };
    return new Root(expr.at(), function).between(bounds.low(), bounds.high());
  }
}
