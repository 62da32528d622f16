package org.petrichor.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;

class ScreenTest {
  private static final int PLACES = 7;
  private static final int CAPACITY = 3;

  /** Transition t takes t mod 3 tokens from one place, and puts t mod 2 in the next. */
  private static Transition transition(int t) {
    return new Transition(
        "t" + t,
        0,
        arcs(t % PLACES, t % 3),
        arcs((t + 1) % PLACES, t % 2),
        List.of(),
        Terms.ONE,
        Terms.ONE,
        Terms.ONE);
  }

  private static List<Arc> arcs(int place, int count) {
    return count == 0 ? List.of() : List.of(new Arc(place, Term.of(count)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 63, 64, 65, 128, 200})
  void itPassesThoseWithTokensAndRoom(int transitions) {
    Net net =
        new Net(
            "n",
            IntStream.range(0, PLACES)
                .mapToObj(p -> new Place("P" + p, 0, OptionalInt.of(CAPACITY)))
                .toList(),
            IntStream.range(0, transitions).mapToObj(ScreenTest::transition).toList(),
            true);
    Screen screen = new Screen(new FiringRule(net).timed());
    SplittableRandom random = new SplittableRandom(transitions);
    for (int round = 0; round < 50; round++) {
      int[] marking = random.ints(PLACES, 0, CAPACITY + 1).toArray();
      int count = screen.apply(marking);
      assertThat(Arrays.copyOf(screen.passed, count))
          .isEqualTo(
              IntStream.range(0, transitions)
                  .filter(
                      t ->
                          marking[t % PLACES] >= t % 3
                              && marking[(t + 1) % PLACES] + t % 2 <= CAPACITY)
                  .toArray());
    }
  }
}
