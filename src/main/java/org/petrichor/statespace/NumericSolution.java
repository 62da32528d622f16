package org.petrichor.statespace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.petrichor.api.Accuracy;
import org.petrichor.api.Distribution;
import org.petrichor.api.Estimate;
import org.petrichor.api.Method;
import org.petrichor.api.PlaceResult;
import org.petrichor.api.SolveOptions;
import org.petrichor.expr.Term;
import org.petrichor.markov.ClosedClasses;
import org.petrichor.markov.LongRunSolver;
import org.petrichor.markov.Stationary;
import org.petrichor.net.Net;
import org.petrichor.net.Solution;
import org.petrichor.source.Spelling;

/** Solves a net through the Markov chain on its reachability graph. */
public final class NumericSolution implements Solution {
  private final Net net;
  private final MarkingStore store;
  private final Stationary stationary;
  private final Totals totals;
  private final double relativeError;
  private final List<String> warnings = new ArrayList<>();
  private final Map<Term, Estimate> means = new HashMap<>();

  private NumericSolution(ReachabilityGraph graph, SolveOptions options) {
    net = graph.rule.net();
    store = graph.store;
    ClosedClasses classes = graph.closedClasses();
    stationary = LongRunSolver.solve(graph.chain, classes, graph.initial, options);
    totals = Totals.of(graph, stationary.probabilities(), options);
    relativeError = stationary.relativeError() + graph.rateError + 4 * Math.ulp(1.0);
    if (graph.deadMarkings() > 0) {
      warnings.add(
          "the net can deadlock (%s); the long run is that of where it ends"
              .formatted(Spelling.count(graph.deadMarkings(), "dead marking")));
    } else if (classes.count() > 1) {
      warnings.add(
          "the net ends in one of %s closed classes of markings; results average over them"
              .formatted(Spelling.count(classes.count())));
    }
  }

  /** Explores and solves the net. */
  public static NumericSolution of(Net net, SolveOptions options) {
    return new NumericSolution(ReachabilityGraph.of(net, options), options);
  }

  @Override
  public Method method() {
    return Method.NUMERIC;
  }

  @Override
  public Accuracy accuracy() {
    return stationary.direct() ? Accuracy.EXACT : Accuracy.CONVERGED;
  }

  @Override
  public String detail() {
    return stationary.algorithm();
  }

  @Override
  public OptionalLong states() {
    return OptionalLong.of(store.size());
  }

  @Override
  public PlaceResult place(int place) {
    Estimate nonEmpty = estimate(Math.min(1, totals.nonEmpty[place]));
    return new PlaceResult(estimate(totals.tokens[place]), nonEmpty);
  }

  @Override
  public Estimate throughput(int transition) {
    return estimate(totals.firings[transition]);
  }

  @Override
  public Estimate mean(Term term) {
    if (term instanceof Term.Tokens tokens) {
      return place(tokens.place()).mean();
    }
    Estimate mean = means.get(term);
    if (mean == null) {
      Estimate sum = Average.of(term, net, store, stationary.probabilities(), relativeError);
      mean = new Estimate(sum.value(), sum.error() + lostToUnderflow());
      means.put(term, mean);
    }
    return mean;
  }

  @Override
  public Distribution distribution() {
    return visitor -> {
      int[] marking = new int[net.places().size()];
      for (int state = 0; state < store.size(); state++) {
        store.read(state, marking);
        visitor.accept(marking, stationary.probabilities()[state]);
      }
    };
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  private Estimate estimate(double sum) {
    return new Estimate(sum, sum * relativeError + lostToUnderflow());
  }

  private double lostToUnderflow() {
    return stationary.absoluteError() * store.size();
  }
}
