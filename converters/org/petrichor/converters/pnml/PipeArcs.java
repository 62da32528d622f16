package org.petrichor.converters.pnml;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.net.Transition;

/** A transition's arcs, with more of them in place of its guard, which PIPE does not have. */
final class PipeArcs {
  final SortedMap<Integer, Term> inputs = new TreeMap<>();
  final SortedMap<Integer, Term> outputs = new TreeMap<>();
  final SortedMap<Integer, Term> inhibitors = new TreeMap<>();

  /** A loop through a place would change the enabling degree. */
  private final boolean degreeMatters;

  PipeArcs(Transition transition) {
    transition.inputs().forEach(arc -> inputs.put(arc.place(), arc.multiplicity()));
    transition.outputs().forEach(arc -> outputs.put(arc.place(), arc.multiplicity()));
    transition.inhibitors().forEach(arc -> inhibitors.put(arc.place(), arc.multiplicity()));
    degreeMatters = transition.servers().equals(Terms.INFINITY) && !inputs.isEmpty();
  }

  /** Adds the arcs that test what a guard does, and says whether they test all of it. */
  boolean absorb(Term guard) {
    if (!(guard instanceof Term.Operation test)) {
      return guard.equals(Terms.ONE);
    }
    List<Term> sides = test.operands();
    if (test.operator() == Operator.AND) {
      return !sides.stream().map(this::absorb).toList().contains(false);
    }
    if (sides.size() != 2
        || !(sides.get(0) instanceof Term.Tokens tokens)
        || !(sides.get(1) instanceof Term.Constant bound)
        || Math.abs(bound.value().value()) >= Integer.MAX_VALUE) {
      return false;
    }
    int place = tokens.place();
    long atLeast = (long) Math.ceil(bound.value().value());
    long above = (long) Math.floor(bound.value().value()) + 1;
    return switch (test.operator()) {
      case AT_LEAST -> require(place, atLeast);
      case GREATER -> require(place, above);
      case LESS -> forbid(place, atLeast);
      case AT_MOST -> forbid(place, above);
      case EQUAL -> require(place, atLeast) && forbid(place, above);
      case UNEQUAL -> bound.value().isZero() && require(place, 1);
      default -> false;
    };
  }

  /** Takes the tokens that are needed, and gives back those that were not to be taken. */
  private boolean require(int place, long tokens) {
    if (!(inputs.getOrDefault(place, Terms.ZERO) instanceof Term.Constant taken)) {
      return false;
    }
    long more = tokens - Math.round(taken.value().value());
    if (more > 0 && !degreeMatters) {
      inputs.put(place, Term.of(tokens));
      outputs.merge(place, Term.of(more), (given, back) -> Term.of(Operator.ADD, given, back));
    }
    return more <= 0 || !degreeMatters;
  }

  private boolean forbid(int place, long tokens) {
    if (tokens > 0) {
      inhibitors.merge(place, Term.of(tokens), (one, other) -> Term.of(Operator.MIN, one, other));
    }
    return tokens > 0;
  }
}
