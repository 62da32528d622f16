package org.petrichor.statespace;

import java.util.Arrays;
import java.util.BitSet;

/** For numbered markings, how often each transition fires per unit of time spent there. */
final class FiringLog {
  /** The transitions that have fired anywhere. */
  final BitSet fired = new BitSet();

  private int[] starts = new int[0];
  private int[] ends = new int[0];
  private int[] transitions = new int[64];
  private double[] frequencies = new double[64];
  private int entries;

  /** Files the sums under a marking, and clears them. */
  void file(int number, FiringSums sums) {
    if (number >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * number + 64);
      ends = Arrays.copyOf(ends, starts.length);
    }
    int[] added = sums.transitions();
    if (entries + added.length > transitions.length) {
      transitions = Arrays.copyOf(transitions, 2 * (entries + added.length));
      frequencies = Arrays.copyOf(frequencies, transitions.length);
    }
    System.arraycopy(added, 0, transitions, entries, added.length);
    System.arraycopy(sums.frequencies(), 0, frequencies, entries, added.length);
    starts[number] = entries;
    entries += added.length;
    ends[number] = entries;
    for (int transition : added) {
      fired.set(transition);
    }
    sums.clear();
  }

  void replay(int number, double probability, Outcomes outcomes) {
    for (int entry = starts[number]; entry < ends[number]; entry++) {
      outcomes.fired(transitions[entry], probability * frequencies[entry]);
    }
  }
}
