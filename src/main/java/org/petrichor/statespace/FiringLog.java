package org.petrichor.statespace;

import java.util.Arrays;
import java.util.BitSet;

/** For numbered markings, how often each transition fires per unit of time spent there. */
final class FiringLog {
  /** The transitions that have fired anywhere. */
  final BitSet fired = new BitSet();

  private final BitSet open = new BitSet();
  private final double[] sums;
  private int[] starts = new int[0];
  private int[] ends = new int[0];
  private int[] transitions = new int[64];
  private double[] frequencies = new double[64];
  private int entries;

  FiringLog(int transitions) {
    sums = new double[transitions];
  }

  void add(int transition, double frequency) {
    open.set(transition);
    sums[transition] += frequency;
  }

  /** Files what has been added since the last call under a marking. */
  void close(int number) {
    if (number >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * number + 64);
      ends = Arrays.copyOf(ends, starts.length);
    }
    starts[number] = entries;
    for (int t = open.nextSetBit(0); t >= 0; t = open.nextSetBit(t + 1)) {
      if (entries == transitions.length) {
        transitions = Arrays.copyOf(transitions, 2 * entries);
        frequencies = Arrays.copyOf(frequencies, 2 * entries);
      }
      transitions[entries] = t;
      frequencies[entries++] = sums[t];
      sums[t] = 0;
    }
    ends[number] = entries;
    fired.or(open);
    open.clear();
  }

  void replay(int number, double probability, Outcomes outcomes) {
    for (int entry = starts[number]; entry < ends[number]; entry++) {
      outcomes.fired(transitions[entry], probability * frequencies[entry]);
    }
  }
}
