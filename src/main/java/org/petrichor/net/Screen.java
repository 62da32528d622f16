package org.petrichor.net;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks out the transitions whose constant arcs find tokens and room. Which ones do is as good as
 * random from marking to marking, so all their tests are made in one loop without a branch. For one
 * thread.
 */
public final class Screen {
  /** The positions of those that passed last, in ascending order. */
  public final int[] passed;

  // For each test: its transition's position, and the least and most tokens allowed in its place.
  private final int[] owners;
  private final int[] places;
  private final int[] least;
  private final int[] most;

  /** For each 64 transitions, whose outcomes share a word, the end of their tests. */
  private final int[] ends;

  public Screen(List<Firing> firings) {
    passed = new int[firings.size()];
    owners =
        IntStream.range(0, passed.length)
            .flatMap(t -> Arrays.stream(firings.get(t).testedPlaces).map(place -> t))
            .toArray();
    places = firings.stream().flatMapToInt(firing -> Arrays.stream(firing.testedPlaces)).toArray();
    least = firings.stream().flatMapToInt(firing -> Arrays.stream(firing.leastTokens)).toArray();
    most = firings.stream().flatMapToInt(firing -> Arrays.stream(firing.mostTokens)).toArray();
    ends = new int[(passed.length + Long.SIZE - 1) / Long.SIZE];
    Arrays.stream(owners).forEach(t -> ends[t / Long.SIZE]++);
    for (int word = 1; word < ends.length; word++) {
      ends[word] += ends[word - 1];
    }
  }

  /** Fills {@link #passed}, and returns how many there are. */
  public int apply(int[] marking) {
    int count = 0;
    for (int word = 0, i = 0; word != ends.length; word++) {
      long failed = 0;
      for (int end = ends[word]; i != end; i++) {
        failed |= (long) (Firing.slack(marking[places[i]], least[i], most[i]) >>> 31) << owners[i];
      }
      int first = word * Long.SIZE;
      long present = -1L >>> Math.max(0, first + Long.SIZE - passed.length);
      for (long left = present & ~failed; left != 0; left &= left - 1) {
        passed[count++] = first + Long.numberOfTrailingZeros(left);
      }
    }
    return count;
  }
}
