package org.petrichor.net;

import java.util.List;
import java.util.stream.IntStream;
import org.petrichor.source.Spelling;

/**
 * A generalised stochastic Petri net. Places and transitions are numbered by their positions.
 *
 * @param rated false if the file gave no rates; every transition then stands as timed with rate 1
 */
public record Net(String name, List<Place> places, List<Transition> transitions, boolean rated) {
  public Net {
    places = List.copyOf(places);
    transitions = List.copyOf(transitions);
  }

  public int[] initialMarking() {
    return places.stream().mapToInt(Place::tokens).toArray();
  }

  public String placeName(int place) {
    return places.get(place).name();
  }

  public String transitionName(int transition) {
    return transitions.get(transition).name();
  }

  /** The marking as the places that hold tokens, such as {@code A = 1, B = 2}. */
  public String describe(int[] marking) {
    List<String> held =
        IntStream.range(0, places.size())
            .filter(p -> marking[p] != 0)
            .mapToObj(p -> placeName(p) + " = " + marking[p])
            .toList();
    return held.isEmpty() ? "with every place empty" : Spelling.list(held);
  }
}
