package org.petrichor.statespace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some consecutive states, and then the arcs that leave them. It is used again for others. */
final class Slice {

  MarkingIndex markings;
  int first;
  int states;

  /** For each state that has been expanded, the number of arcs up to and including its own. */
  int[] ends = new int[0];

  int expanded;

  // For each arc: the number of its target, its rate and its timed transition.
  int arcs;
  int[] numbers = new int[64];
  double[] rates = new double[64];
  int[] transitions = new int[64];

  /** The targets, packed. After {@link #lookUp}, only those that were not found. */
  long[] targets = new long[0];

  /** The arcs whose targets were not found. */
  int[] unknown = new int[0];

  int unknowns;

  /** By arc, the targets that do not fit the layout. */
  final Map<Integer, int[]> oversized = new HashMap<>();

  /** The relative error of the rates. */
  double error;

  /** What stopped the expansion at the state after the last one expanded. */
  @Nullable RuntimeException failure;

  /** The timed transition that is being followed, or was then. */
  int following;

  Slice(MarkingIndex markings) {
    this.markings = markings;
  }

  Slice reset(MarkingIndex known, int firstState, int count) {
    markings = known;
    first = firstState;
    states = count;
    ends = ends.length < count ? new int[count] : ends;
    expanded = 0;
    arcs = 0;

    oversized.clear();
    return this;
  }

  /**
   * Adds an arc of the transition being followed, and returns the offset at which to write its
   * target.
   */
  int add(double rate) {
    int words = markings.layout.words;
    if (arcs == rates.length) {
      numbers = new int[2 * arcs];
      rates = Arrays.copyOf(rates, 2 * arcs);
      transitions = Arrays.copyOf(transitions, 2 * arcs);
    }
    if ((arcs + 1L) * words > targets.length) {
      targets = Arrays.copyOf(targets, Math.multiplyExact(rates.length, words));
    }
    // A probability that underflowed still marks an arc, or its target would seem unreachable.
    rates[arcs] = rate > Double.MIN_NORMAL ? rate : Double.MIN_NORMAL;
    transitions[arcs] = following;
    return arcs++ * words;
  }

  void add(int[] target, double rate) {
    int offset = add(rate);
    if (!markings.layout.pack(target, targets, offset)) {
      oversized.put(arcs - 1, target.clone());
    }
  }

  /** Numbers the targets that are among the markings, and lists the others. */
  void lookUp() {
    int words = markings.layout.words;
    int complete = expanded == 0 ? 0 : ends[expanded - 1];
    unknown = unknown.length < complete ? new int[rates.length] : unknown;
    unknowns = 0;
    for (int from = 0; from < complete; from += MarkingIndex.BATCH) {
      int end = Math.min(complete, from + MarkingIndex.BATCH);
      markings.prefetch(targets, from * words, end - from);
      for (int arc = from; arc != end; arc++) {
        numbers[arc] = oversized.isEmpty() ? markings.findPacked(targets, arc * words) : -1;
        unknown[unknowns] = arc;
        for (int word = 0; word != words; word++) {
          targets[unknowns * words + word] = targets[arc * words + word];
        }
        unknowns += numbers[arc] >>> 31;
      }
    }
  }
}
