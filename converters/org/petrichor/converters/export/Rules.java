package org.petrichor.converters.export;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.net.Arc;
import org.petrichor.net.Transition;

/** The firing rule as terms, for the formats that have no servers or no capacities. */
public final class Rules {
  private Rules() {}

  /** What a firing adds to each place that it changes. */
  public static SortedMap<Integer, Term> change(Transition transition) {
    SortedMap<Integer, Term> change = new TreeMap<>();
    transition
        .inputs()
        .forEach(arc -> change.put(arc.place(), Term.of(Operator.NEGATE, arc.multiplicity())));
    transition
        .outputs()
        .forEach(
            arc ->
                change.merge(
                    arc.place(),
                    arc.multiplicity(),
                    (taken, given) -> Term.of(Operator.ADD, given, taken)));
    change.values().removeIf(Terms.ZERO::equals);
    return change;
  }

  /** Whether a change may add tokens. */
  public static boolean mayRise(Term change) {
    return !(change instanceof Term.Constant constant) || constant.value().signum() > 0;
  }

  /** The tokens in a place after a change. */
  public static Term after(int place, Term change) {
    return Term.of(Operator.ADD, new Term.Tokens(place), change);
  }

  /** The rate of all busy servers together. */
  public static Term totalRate(Transition transition) {
    Term servers = transition.servers();
    Term busy =
        servers.equals(Terms.ONE)
            ? servers
            : Term.of(Operator.MIN, servers, degree(transition.inputs()));
    return Term.of(Operator.MULTIPLY, transition.rate(), busy);
  }

  /** An arc of multiplicity 0 limits nothing, and a bag of such arcs fits once. */
  private static Term degree(List<Arc> inputs) {
    Term plenty =
        Term.of(
            Operator.ADD, inputs.stream().<Term>map(arc -> new Term.Tokens(arc.place())).toList());
    List<Term> fits = new ArrayList<>();
    List<Term> empty = new ArrayList<>();
    for (Arc arc : inputs) {
      Term none = Term.of(Operator.EQUAL, arc.multiplicity(), Terms.ZERO);
      Term fit = arc.timesAvailable();
      fits.add(inputs.size() == 1 ? fit : Term.of(Operator.IF, none, plenty, fit));
      empty.add(none);
    }
    return Term.of(
        Operator.IF, Term.of(Operator.AND, empty), Terms.ONE, Term.of(Operator.MIN, fits));
  }
}
