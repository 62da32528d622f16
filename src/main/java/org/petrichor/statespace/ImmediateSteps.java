package org.petrichor.statespace;

import java.util.Arrays;
import org.petrichor.net.Choices;
import org.petrichor.net.FiringRule;

/**
 * The markings met in runs of immediate firings, each with the steps that leave it. Runs from
 * neighbouring markings share most of theirs, so they are kept from one run to the next.
 */
final class ImmediateSteps {
  /** Past this many markings, all are forgotten before the next run. */
  private static final int KEPT = 1_000_000;

  private static final int UNKNOWN = -1;

  private final FiringRule rule;
  private final Independence independence;
  private final MarkingStore store;
  private final Choices choices = new Choices();
  private final int[] marking;
  private final int[] next;
  private int[] starts = new int[0];
  private int[] ends = new int[0];
  private int[] targets = new int[64];
  private int[] transitions = new int[64];
  private double[] probabilities = new double[64];
  private int steps;

  ImmediateSteps(FiringRule rule, Independence independence) {
    this.rule = rule;
    this.independence = independence;
    marking = new int[rule.net().places().size()];
    next = new int[marking.length];
    store = new MarkingStore(marking.length);
  }

  /** Begins a run, and returns the number of its first marking. */
  int begin(int[] first) {
    if (store.size() > KEPT) {
      store.clear();
      steps = 0;
    }
    return number(first);
  }

  /** One more than the largest number given out. */
  int size() {
    return store.size();
  }

  void read(int number, int[] into) {
    store.read(number, into);
  }

  /** The first of a marking's steps, which are found at the first call. A tangible one has none. */
  int start(int number) {
    if (starts[number] == UNKNOWN) {
      expand(number);
    }
    return starts[number];
  }

  int end(int number) {
    return ends[number];
  }

  int target(int step) {
    return targets[step];
  }

  int transition(int step) {
    return transitions[step];
  }

  double probability(int step) {
    return probabilities[step];
  }

  private void expand(int number) {
    store.read(number, marking);
    rule.enabledImmediates(marking, choices);
    independence.narrow(marking, choices);
    if (steps + choices.size() > targets.length) {
      int length = 2 * (steps + choices.size());
      targets = Arrays.copyOf(targets, length);
      transitions = Arrays.copyOf(transitions, length);
      probabilities = Arrays.copyOf(probabilities, length);
    }
    int first = steps;
    double total = choices.total();
    for (int i = 0; i < choices.size(); i++) {
      choices.firing(i).fire(marking, next);
      targets[steps] = number(next);
      transitions[steps] = choices.firing(i).index();
      probabilities[steps++] = choices.intensity(i) / total;
    }
    starts[number] = first;
    ends[number] = steps;
  }

  private int number(int[] tokens) {
    int known = store.size();
    int number = store.add(tokens);
    if (number == starts.length) {
      starts = Arrays.copyOf(starts, 2 * number + 64);
      ends = Arrays.copyOf(ends, starts.length);
    }
    starts[number] = number == known ? UNKNOWN : starts[number];
    return number;
  }
}
