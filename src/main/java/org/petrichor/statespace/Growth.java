package org.petrichor.statespace;

import java.util.List;
import java.util.stream.IntStream;
import org.petrichor.api.NoAnswerException;
import org.petrichor.net.Net;
import org.petrichor.net.Place;
import org.petrichor.source.Spelling;

/** Explains a state limit, naming the places that were still growing when it was reached. */
public final class Growth {
  private Growth() {}

  /** The error for a store that has just passed the limit. */
  public static NoAnswerException limitReached(Net net, MarkingStore store, int limit) {
    int places = net.places().size();
    int[] halfway = maxima(store, places, store.size() / 2);
    int[] last = maxima(store, places, store.size());
    long initialTokens = net.places().stream().mapToLong(Place::tokens).sum();
    List<String> growing =
        IntStream.range(0, places)
            .filter(p -> last[p] > Math.max(halfway[p], initialTokens))
            .filter(p -> net.places().get(p).capacity().isEmpty())
            .mapToObj(p -> net.placeName(p) + " (" + Spelling.count(last[p], "token") + ")")
            .toList();
    String advice =
        growing.isEmpty()
            ? ""
            : ". Still growing: %s. If the net is unbounded, no limit is enough: give those places a capacity"
                .formatted(Spelling.list(growing));
    return new NoAnswerException(
        NoAnswerException.Reason.LIMIT,
        "the net has more than %s; raise --max-states or make the net smaller%s"
            .formatted(Spelling.count(limit, "tangible marking"), advice));
  }

  /** The most tokens in each place among the first markings of a store. */
  static int[] maxima(MarkingStore store, int places, int markings) {
    int[] maxima = new int[places];
    int[] marking = new int[places];
    for (int state = 0; state < markings; state++) {
      store.read(state, marking);
      for (int place = 0; place < places; place++) {
        maxima[place] = Math.max(maxima[place], marking[place]);
      }
    }
    return maxima;
  }
}
