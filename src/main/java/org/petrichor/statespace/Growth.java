package org.petrichor.statespace;

import java.util.List;
import java.util.stream.IntStream;
import org.petrichor.api.NoAnswerException;
import org.petrichor.net.Arc;
import org.petrichor.net.Firing;
import org.petrichor.net.FiringRule;
import org.petrichor.net.Net;
import org.petrichor.net.Place;
import org.petrichor.net.Transition;
import org.petrichor.source.Spelling;

/** Tells the user which places keep a search from ending. */
final class Growth {
  private final FiringRule rule;
  private final Net net;

  /**
   * For each place, the count from which on more tokens enable and disable nothing; -1 if there is
   * none, as it has a capacity or some expression or inhibitor reads it.
   */
  private final int[] saturation;

  Growth(FiringRule rule) {
    this.rule = rule;
    net = rule.net();
    saturation = new int[net.places().size()];
    for (Transition transition : net.transitions()) {
      transition.inputs().stream()
          .filter(Arc::isConstant)
          .forEach(arc -> saturation[arc.place()] = Math.max(saturation[arc.place()], arc.count()));
    }
    for (Transition transition : net.transitions()) {
      transition.placesInConditions().forEach(place -> saturation[place] = -1);
      transition.varyingPlaces().forEach(place -> saturation[place] = -1);
    }
    IntStream.range(0, saturation.length)
        .filter(p -> net.places().get(p).capacity().isPresent())
        .forEach(p -> saturation[p] = -1);
  }

  /** Throws if, from this tangible marking, one transition is sure to add tokens for ever. */
  void refuseIfEndless(int[] marking) {
    for (Firing firing : rule.timed()) {
      if (onlyAdds(firing, marking) && firing.intensity(marking) > 0) {
        List<String> places =
            IntStream.range(0, firing.changeCount())
                .mapToObj(i -> net.placeName(firing.changedPlace(i)))
                .toList();
        throw new NoAnswerException(
            NoAnswerException.Reason.LIMIT,
            "the net is unbounded, as %s can add tokens to %s for ever, so no --max-states is enough; the numeric method needs a capacity there"
                .formatted(firing.transition().name(), Spelling.list(places)));
      }
    }
  }

  private boolean onlyAdds(Firing firing, int[] marking) {
    for (int i = 0; i < firing.changeCount(); i++) {
      int place = firing.changedPlace(i);
      if (firing.change(i) < 0 || saturation[place] < 0 || marking[place] < saturation[place]) {
        return false;
      }
    }
    return firing.hasConstantChange() && firing.changeCount() > 0;
  }

  /** The error for a store that has just passed the limit. */
  NoAnswerException limitReached(MarkingStore store, int limit) {
    int[] halfway = store.maxima(store.size() / 2);
    int[] last = store.maxima(store.size());
    long initialTokens = net.places().stream().mapToLong(Place::tokens).sum();
    List<String> growing =
        IntStream.range(0, last.length)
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
}
