package org.petrichor.statespace;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.petrichor.api.SolveOptions;
import org.petrichor.expr.Term;
import org.petrichor.net.Choices;
import org.petrichor.net.FiringRule;

/**
 * The markings met so far in a net too large to list, each with its arcs once they are asked for.
 */
final class Frontier implements Outcomes {
  private static final int UNKNOWN = -1;

  /** Of up to so many outcomes of one firing, even the least likely is followed. */
  private static final int FEW_OUTCOMES = 8;

  final MarkingStore markings;

  /** The probability of starting in each of the first markings. */
  final double[] initial;

  final FiringLog log = new FiringLog();
  private final FiringSums sums;

  private final FiringRule rule;
  private final Term stop;
  private final Resolver resolver;
  private final Choices choices = new Choices();
  private final int[] marking;
  private final int[] next;
  private int[] starts = new int[0];
  private int[] ends = new int[0];

  // The marking from which each was first reached, and by which timed transition.
  private int[] parents = new int[0];
  private int[] transitions = new int[0];

  private int[] targets = new int[64];
  private double[] rates = new double[64];
  private int[] labels = new int[64];
  private float[] importances = new float[64];
  private int arcs;
  private int source = UNKNOWN;
  private int following = UNKNOWN;

  /** Nothing fires in a marking where {@code stop} holds. */
  Frontier(FiringRule rule, Independence independence, Term stop, SolveOptions options) {
    this.rule = rule;
    this.stop = stop;
    resolver = new Resolver(rule, independence, options);
    marking = rule.net().initialMarking();
    next = new int[marking.length];
    markings = new MarkingStore(marking.length);
    sums = new FiringSums(rule.net());
    resolve(marking, 1);
    // The firings before the first marking are no part of it, and it is filed again when expanded.
    log.file(0, sums);
    initial = new double[markings.size()];
    for (int arc = 0; arc < arcs; arc++) {
      initial[targets[arc]] += rates[arc];
    }
  }

  /** The first of a marking's arcs, which are found at the first call. */
  int start(int number) {
    if (starts[number] == UNKNOWN) {
      expand(number);
    }
    return starts[number];
  }

  /** One past the last, once {@link #start} has been called. */
  int end(int number) {
    return ends[number];
  }

  int target(int arc) {
    return targets[arc];
  }

  double rate(int arc) {
    return rates[arc];
  }

  /** The timed transition of an arc. */
  int transition(int arc) {
    return labels[arc];
  }

  /**
   * How much it matters to follow an arc, from 0 to 1. Its rate does not count, as a slow firing
   * may matter most of all; but the unlikely ones among many outcomes of one firing matter less.
   */
  double importance(int arc) {
    return importances[arc];
  }

  double rateError() {
    return resolver.error();
  }

  private void expand(int number) {
    int first = arcs;
    source = number;
    markings.read(number, marking);
    if (!Average.holds(stop, marking, rule.net())) {
      rule.enabledTimed(marking, choices);
      for (int i = 0; i < choices.size(); i++) {
        following = choices.firing(i).index();
        sums.add(following, choices.intensity(i));
        choices.firing(i).fire(marking, next);
        int branches = arcs;
        resolve(next, choices.intensity(i));
        weigh(branches, choices.intensity(i));
      }
    }
    log.file(number, sums);
    starts[number] = first;
    ends[number] = arcs;
  }

  private void weigh(int firstArc, double rate) {
    for (int arc = firstArc; arc < arcs; arc++) {
      importances[arc] =
          arcs - firstArc <= FEW_OUTCOMES
              ? 1
              : (float) Math.max(Float.MIN_NORMAL, Math.min(1, FEW_OUTCOMES * rates[arc] / rate));
    }
  }

  private void resolve(int[] from, double rate) {
    try {
      resolver.resolve(from, rate, this);
    } catch (TimelessTrap trap) {
      Deque<String> path = new ArrayDeque<>();
      for (int at = source, by = following; at != UNKNOWN; by = transitions[at], at = parents[at]) {
        path.push(rule.net().transitionName(by));
      }
      throw trap.after(List.copyOf(path));
    }
  }

  @Override
  public void fired(int transition, double times) {
    sums.add(transition, times);
  }

  @Override
  public void tangible(int[] target, double rate) {
    int known = markings.size();
    int number = markings.add(target);
    if (number == known) {
      note(number);
    }
    if (arcs == targets.length) {
      targets = Arrays.copyOf(targets, Math.addExact(arcs, arcs / 2));
      rates = Arrays.copyOf(rates, targets.length);
      labels = Arrays.copyOf(labels, targets.length);
      importances = Arrays.copyOf(importances, targets.length);
    }
    targets[arcs] = number;
    labels[arcs] = following;
    rates[arcs++] = Math.max(rate, Double.MIN_NORMAL);
  }

  private void note(int number) {
    if (number == starts.length) {
      int length = 64 + number + number / 2;
      starts = Arrays.copyOf(starts, length);
      ends = Arrays.copyOf(ends, length);
      parents = Arrays.copyOf(parents, length);
      transitions = Arrays.copyOf(transitions, length);
    }
    starts[number] = UNKNOWN;
    parents[number] = source;
    transitions[number] = following;
  }
}
