package org.petrichor.net;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Decides which transitions fire in a marking: those of the highest priority that can. */
public final class FiringRule {
  private final Net net;
  private final Firing[] timed;

  /** Highest priority first. */
  private final Firing[] immediate;

  private final int[] priorities;

  public FiringRule(Net net) {
    this.net = net;
    List<Firing> all =
        IntStream.range(0, net.transitions().size())
            .filter(t -> !net.transitions().get(t).isSwitchedOff())
            .mapToObj(t -> new Firing(net, t))
            .sorted(Comparator.comparingInt(firing -> -firing.transition().priority()))
            .toList();
    timed = all.stream().filter(f -> !f.transition().isImmediate()).toArray(Firing[]::new);
    immediate = all.stream().filter(f -> f.transition().isImmediate()).toArray(Firing[]::new);
    priorities = Arrays.stream(immediate).mapToInt(f -> f.transition().priority()).toArray();
  }

  public Net net() {
    return net;
  }

  public List<Firing> timed() {
    return List.of(timed);
  }

  public List<Firing> immediate() {
    return List.of(immediate);
  }

  /** Finds the immediate transitions that compete in a marking; none if it is tangible. */
  public void enabledImmediates(int[] marking, Choices choices) {
    choices.clear();
    for (int i = 0; i < immediate.length; i++) {
      if (choices.size() > 0 && priorities[i] < priorities[i - 1]) {
        return;
      }
      choices.offer(immediate[i], immediate[i].intensity(marking));
    }
  }

  /** Finds the timed transitions that race in a tangible marking. */
  public void enabledTimed(int[] marking, Choices choices) {
    choices.clear();
    for (Firing firing : timed) {
      choices.offer(firing, firing.intensity(marking));
    }
  }

  /** Whether nothing can fire in the marking. */
  public boolean isDead(int[] marking) {
    return noneCanFire(immediate, marking) && noneCanFire(timed, marking);
  }

  private static boolean noneCanFire(Firing[] firings, int[] marking) {
    for (Firing firing : firings) {
      if (firing.intensity(marking) > 0) {
        return false;
      }
    }
    return true;
  }
}
