package org.petrichor.statespace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some consecutive states, copied out of the store, and then the arcs that leave them. */
final class Slice {
  final Layout layout;
  final int states;
  final long[] sources;

  /** For each state that has been expanded, the number of arcs up to and including its own. */
  final int[] ends;

  int expanded;
  int arcs;
  long[] targets;
  double[] rates;

  /** The timed transition of each arc. */
  int[] transitions;

  /** By arc, the targets that do not fit the layout. */
  final Map<Integer, int[]> oversized = new HashMap<>();

  /** The relative error of the rates. */
  double error;

  /** What stopped the expansion at the state after the last one expanded. */
  @Nullable RuntimeException failure;

  /** The timed transition that is being followed, or was then. */
  int following;

  Slice(MarkingStore store, int first, int states) {
    layout = store.layout();
    this.states = states;
    sources = new long[states * layout.words];
    for (int i = 0; i < states; i++) {
      System.arraycopy(
          store.page(first + i), store.offset(first + i), sources, i * layout.words, layout.words);
    }
    ends = new int[states];
    rates = new double[12 * states];
    transitions = new int[rates.length];
    targets = new long[rates.length * layout.words];
  }

  /** Adds an arc, and returns the offset at which its target is to be written. */
  int add(double rate) {
    if (arcs == rates.length) {
      rates = Arrays.copyOf(rates, 2 * arcs);
      transitions = Arrays.copyOf(transitions, 2 * arcs);
      targets = Arrays.copyOf(targets, Math.multiplyExact(rates.length, layout.words));
    }
    rates[arcs] = rate;
    transitions[arcs] = following;
    return arcs++ * layout.words;
  }

  void add(int[] target, double rate) {
    int offset = add(rate);
    if (!layout.pack(target, targets, offset)) {
      oversized.put(arcs - 1, target.clone());
    }
  }
}
