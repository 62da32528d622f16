package org.petrichor.api;

import java.util.List;

/** The long-run distribution of each place's tokens, computed on demand. */
@FunctionalInterface
public interface Marginals {
  /**
   * The probability that a place's tokens lie in each range between neighbouring cuts: at least
   * {@code cuts[i]} and fewer than {@code cuts[i + 1]}.
   *
   * @param place a position in {@link Results#places}
   * @throws NoAnswerException if the method cannot give them
   */
  List<Estimate> of(int place, long... cuts);
}
