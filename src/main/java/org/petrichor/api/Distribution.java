package org.petrichor.api;

import java.util.function.ObjDoubleConsumer;

/** The long-run probability of each tangible marking. */
@FunctionalInterface
public interface Distribution {
  /**
   * Gives each marking, as token counts in the order of {@link Results#places}, with its
   * probability. The array is reused between calls.
   *
   * @throws NoAnswerException if the markings are too many to list
   */
  void forEach(ObjDoubleConsumer<int[]> visitor);
}
