package org.petrichor.statespace;

import org.petrichor.api.SolveOptions;
import org.petrichor.markov.Chain;
import org.petrichor.markov.ClosedClasses;
import org.petrichor.net.FiringRule;
import org.petrichor.net.Net;

/** A net's tangible markings and the Markov chain on them. */
public final class ReachabilityGraph {
  final FiringRule rule;
  final Independence independence;
  final MarkingStore store;
  final Chain chain;

  /** The probability of starting in each of the first states. */
  final double[] initial;

  /** The relative error of the rates that pass through loops of vanishing markings. */
  final double rateError;

  private final long edges;
  private final int deadMarkings;

  ReachabilityGraph(
      FiringRule rule,
      Independence independence,
      MarkingStore store,
      Chain chain,
      double[] initial,
      long edges,
      int deadMarkings,
      double rateError) {
    this.rule = rule;
    this.independence = independence;
    this.store = store;
    this.chain = chain;
    this.initial = initial;
    this.edges = edges;
    this.deadMarkings = deadMarkings;
    this.rateError = rateError;
  }

  /** Explores the net, within the options' state limit. */
  public static ReachabilityGraph of(Net net, SolveOptions options) {
    FiringRule rule = new FiringRule(net);
    return new Explorer(rule, new Independence(rule), options).explore();
  }

  public int states() {
    return store.size();
  }

  /** The number of ways from one tangible marking to the next. */
  public long edges() {
    return edges;
  }

  public int deadMarkings() {
    return deadMarkings;
  }

  public ClosedClasses closedClasses() {
    return new ClosedClasses(chain);
  }

  /** The most tokens that each place holds in a tangible marking. */
  public int[] bounds() {
    return store.maxima(states());
  }
}
