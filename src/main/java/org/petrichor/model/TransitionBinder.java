package org.petrichor.model;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.net.Arc;
import org.petrichor.net.Transition;
import org.petrichor.source.Spelling;

/** Binds one transition: its bags, guard, rate, servers and priority. */
final class TransitionBinder {
  private final Evaluator evaluator;
  private long arcCount;

  TransitionBinder(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  Transition bind(Declaration.Transitions declared, String name, Scope scope) {
    int priority = declared.priority().map(expr -> priority(expr, name, scope)).orElse(0);
    Term guard = declared.guard().map(expr -> evaluator.predicate(expr, scope)).orElse(Terms.ONE);
    if (guard instanceof Term.Constant constant && constant.value().isZero()) {
      // The guard is read first, so the rest may name members that do not exist.
      List<Arc> none = List.of();
      return new Transition(name, priority, none, none, none, Terms.ZERO, Terms.ZERO, Terms.ONE);
    }
    return new Transition(
        name,
        priority,
        withoutZeros(bag(declared.inputs(), name, scope)),
        withoutZeros(bag(declared.outputs(), name, scope)),
        bag(declared.inhibitors(), name, scope),
        guard,
        withoutRounding(evaluator.function(declared.rate(), scope)),
        declared.servers().map(expr -> servers(expr, name, scope)).orElse(Terms.ONE));
  }

  /**
   * A rate that is negative by less than its own error, such as 1 less a computed probability of 1,
   * is zero.
   */
  private static Term withoutRounding(Term rate) {
    return rate instanceof Term.Constant constant
            && constant.value().signum() < 0
            && -constant.value().value() <= constant.value().error()
        ? Terms.ZERO
        : rate;
  }

  private int priority(Expr expr, String name, Scope scope) {
    int priority = Binder.count(evaluator.function(expr, scope), expr, "the priority of " + name);
    if (priority == 0) {
      throw expr.at()
          .error("the priority of " + name + " must be 1 or more; 0 is that of timed transitions");
    }
    return priority;
  }

  private Term servers(Expr expr, String name, Scope scope) {
    Term servers = evaluator.function(expr, scope);
    if (!(servers instanceof Term.Constant constant)) {
      return servers;
    }
    // No degree can exceed the tokens that a place may hold.
    return constant.value().value() >= Integer.MAX_VALUE
        ? Terms.INFINITY
        : Term.of(Binder.count(servers, expr, "the number of servers of " + name));
  }

  private static List<Arc> withoutZeros(List<Arc> arcs) {
    return arcs.stream().filter(arc -> !arc.multiplicity().equals(Terms.ZERO)).toList();
  }

  private List<Arc> bag(List<Expr> terms, String name, Scope scope) {
    Bag bag = new Bag("a multiplicity of " + name);
    terms.forEach(term -> bag.add(term, Terms.ONE, term, scope));
    List<Arc> arcs = new ArrayList<>();
    bag.multiplicities.forEach((place, multiplicity) -> arcs.add(new Arc(place, multiplicity)));
    return List.copyOf(arcs);
  }

  /** Adds up the terms of one bag, place by place. */
  private final class Bag {
    private final String what;
    private final SortedMap<Integer, Term> multiplicities = new TreeMap<>();

    Bag(String what) {
      this.what = what;
    }

    void add(Expr term, Term times, Expr source, Scope scope) {
      if (term instanceof Expr.Name place) {
        int number = evaluator.place(place, scope);
        Term multiplicity = whole(times, source);
        Term earlier = multiplicities.get(number);
        if (earlier != null) {
          multiplicity = Evaluator.sized(Term.of(Operator.ADD, earlier, multiplicity), source);
        } else if (++arcCount > Limits.ARCS) {
          throw source
              .at()
              .error("the net has more than the limit of " + Spelling.count(Limits.ARCS, "arc"));
        }
        multiplicities.put(number, whole(multiplicity, source));
      } else if (term instanceof Expr.Comprehension sum) {
        Domains.forEach(
            evaluator,
            sum.domain(),
            scope,
            (inner, unused) -> add(sum.body(), times, source, inner));
      } else if (((Expr.Operation) term).operator() == Operator.ADD) {
        term.children().forEach(part -> add(part, times, part, scope));
      } else {
        List<Expr> factors = term.children();
        Term product = times;
        for (Expr factor : factors.subList(0, factors.size() - 1)) {
          product = Term.of(Operator.MULTIPLY, product, evaluator.function(factor, scope));
        }
        add(factors.get(factors.size() - 1), product, term, scope);
      }
    }

    private Term whole(Term multiplicity, Expr source) {
      return multiplicity instanceof Term.Constant && !multiplicity.equals(Terms.ONE)
          ? Term.of(Binder.count(multiplicity, source, what))
          : multiplicity;
    }
  }
}
