package org.petrichor.statespace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.petrichor.api.SolveOptions;
import org.petrichor.markov.Chain;
import org.petrichor.markov.SparseMatrix;
import org.petrichor.net.Choices;
import org.petrichor.net.Firing;
import org.petrichor.net.FiringRule;

/** Finds a net's tangible markings breadth first, and the rates between them. */
final class Explorer {
  private final FiringRule rule;
  private final Independence independence;
  private final SolveOptions options;
  private final Resolver resolver;
  private final MarkingStore store;
  private final SparseMatrix.Builder rows = new SparseMatrix.Builder();
  private final Choices choices = new Choices();
  private final int[] marking;
  private final int[] next;

  /** For each transition, whether it is sure to lead to a tangible marking by a constant change. */
  private final boolean[] ordinary;

  private final Outcomes arcs = (target, rate) -> addArc(numberOf(target), rate);
  private Layout layout;
  private long[][] differences = {};
  private long[] successors = {};

  private long edges;
  private int deadMarkings;

  Explorer(FiringRule rule, Independence independence, SolveOptions options) {
    this.rule = rule;
    this.independence = independence;
    this.options = options;
    resolver = new Resolver(rule, independence, options.maxStates());
    marking = rule.net().initialMarking();
    next = new int[marking.length];
    store = new MarkingStore(marking.length);
    layout = store.layout();
    ordinary = new boolean[rule.net().transitions().size()];
    for (Firing firing : rule.timed()) {
      ordinary[firing.index()] = firing.hasConstantChange() && !independence.mayEnable(firing);
    }
  }

  ReachabilityGraph explore() {
    Map<Integer, Double> start = new HashMap<>();
    try {
      resolver.resolve(marking, 1, (target, p) -> start.merge(numberOf(target), p, Double::sum));
    } catch (TimelessTrap trap) {
      throw trap.after(List.of());
    }
    double[] initial = new double[store.size()];
    start.forEach((state, probability) -> initial[state] = probability);
    packDifferences();
    for (int state = 0; state < store.size(); state++) {
      if (state % 4096 == 4095) {
        options.progress().report("Exploring", state, store.size());
      }
      expand(state, initial.length);
    }
    store.freeze();
    Chain chain = new Chain(rows.build().transpose());
    return new ReachabilityGraph(
        rule, independence, store, chain, initial, edges, deadMarkings, resolver.error());
  }

  private void expand(int state, int initialStates) {
    store.read(state, marking);
    rule.enabledTimed(marking, choices);
    int count = choices.size();
    deadMarkings += count == 0 ? 1 : 0;
    if (!layout.equals(store.layout())) {
      packDifferences();
    }
    packSuccessors(state);
    for (int i = 0; i < count; i++) {
      Firing firing = choices.firing(i);
      if (ordinary[firing.index()] && layout.equals(store.layout()) && fits(firing)) {
        addArc(withinLimit(store.addPacked(successors, i * layout.words)), choices.intensity(i));
        continue;
      }
      firing.fire(marking, next);
      try {
        resolver.resolve(next, choices.intensity(i), arcs);
      } catch (TimelessTrap trap) {
        rows.endRow();
        throw trap.after(
            new Trace(rule, resolver, store, rows.build(), initialStates).to(state, firing));
      }
    }
    rows.endRow();
  }

  /** Adds the packed differences, and starts all the lookups' memory reads before the first. */
  private void packSuccessors(int state) {
    long[] page = store.page(state);
    int offset = store.offset(state);
    int words = layout.words;
    for (int i = 0; i < choices.size(); i++) {
      long[] difference = differences[choices.firing(i).index()];
      if (difference.length > 0) {
        for (int word = 0; word < words; word++) {
          successors[i * words + word] = page[offset + word] + difference[word];
        }
        store.prefetch(successors, i * words);
      }
    }
  }

  private boolean fits(Firing firing) {
    for (int i = 0; i < firing.changeCount(); i++) {
      int place = firing.changedPlace(i);
      if (firing.change(i) > layout.maximum(place) - marking[place]) {
        return false;
      }
    }
    return true;
  }

  private void packDifferences() {
    layout = store.layout();
    differences = new long[ordinary.length][];
    for (Firing firing : rule.timed()) {
      long[] difference = new long[ordinary[firing.index()] ? layout.words : 0];
      for (int i = 0; difference.length > 0 && i < firing.changeCount(); i++) {
        int place = firing.changedPlace(i);
        difference[layout.word(place)] += layout.shifted(place, firing.change(i));
      }
      differences[firing.index()] = difference;
    }
    successors = new long[Math.multiplyExact(ordinary.length, layout.words)];
  }

  private void addArc(int target, double rate) {
    edges++;
    if (target != rows.rows()) {
      // A probability that underflowed still marks an arc, or its target would seem unreachable.
      rows.add(target, rate > Double.MIN_NORMAL ? rate : Double.MIN_NORMAL);
    }
  }

  private int numberOf(int[] tangible) {
    return withinLimit(store.add(tangible));
  }

  private int withinLimit(int state) {
    if (state >= options.maxStates()) {
      throw Growth.limitReached(rule.net(), store, options.maxStates());
    }
    return state;
  }
}
