package org.petrichor.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.petrichor.api.NetInfo;
import org.petrichor.testing.Nets;

/** Invariants and bounds. */
class StructureTest {
  private static List<String> spelled(NetInfo.Invariants invariants) {
    return invariants.list().stream()
        .map(invariant -> invariant.weights() + invariant.total().map(t -> "=" + t).orElse(""))
        .toList();
  }

  @Test
  void weightedInvariantsAreExactAtAnySize() {
    NetInfo info =
        Nets.net(
                "place P[i in 0..3] = i timed t[i in 0..2]: P[i + 1] -> 1000000000*P[i] rate 1 timed u: 2000000000*P[0] -> 2*P[1] rate 1")
            .info();
    assertThat(spelled(info.placeInvariants()))
        .containsExactly(
            "{P[0]=1, P[1]=1000000000, P[2]=1000000000000000000, P[3]=1000000000000000000000000000}=3000000002000000001000000000");
    assertThat(spelled(info.transitionInvariants())).containsExactly("{t[0]=2, u=1}");
  }

  @Test
  void kanbanHasItsSixPlaceAndFiveTransitionInvariants() {
    NetInfo info = Nets.load("nets/benchmarks/kanban.spn", "N=2").info();
    assertThat(info.placeInvariants().list()).hasSize(6);
    assertThat(info.transitionInvariants().list()).hasSize(5);
    assertThat(info.bounds().values()).containsOnly(OptionalLong.of(2));
  }

  @Test
  void arcsThatReadTheMarkingKeepTheirInvariants() {
    NetInfo info = Nets.load("nets/occ/occ-counts.spn", "k=5").info();
    assertThat(info.placeInvariants().list())
        .singleElement()
        .satisfies(invariant -> assertThat(invariant.total()).contains(BigInteger.valueOf(5)));
  }

  @Test
  void aSumThatOnlyFallsGivesABound() {
    NetInfo info =
        Nets.net(
                "place A = 7, B, C timed t: 2*A -> B rate 1 timed u: B -> rate 1 timed v: -> C rate 1")
            .info();
    assertThat(info.bounds().values())
        .containsExactly(OptionalLong.of(7), OptionalLong.of(3), OptionalLong.empty());
  }

  @Test
  void exponentiallyManyInvariantsStopAtTheLimit() {
    NetInfo info =
        Nets.net(
                "place A[i in 1..40], B[i in 1..40] timed t[i in 1..40]: A[i] + B[i] -> A[i % 40 + 1] + B[i % 40 + 1] rate 1")
            .info();
    assertThat(info.placeInvariants().complete()).isFalse();
    assertThat(info.transitionInvariants().complete()).isTrue();
  }

  /**
   * Every 0/1/2 vector that annihilates the matrix must contain the support of one that was found.
   */
  @Property(seed = "5", tries = 200)
  void semiflowsAreSoundMinimalAndComplete(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[][] matrix =
        Stream.generate(() -> random.ints(3, -1, 2).toArray()).limit(6).toArray(int[][]::new);
    List<IntVector> rows =
        Arrays.stream(matrix)
            .map(
                row ->
                    IntVector.of(
                        new TreeMap<>(
                            Map.of(0, (long) row[0], 1, (long) row[1], 2, (long) row[2]))))
            .toList();
    Predicate<int[]> annihilates =
        y ->
            IntStream.range(0, 3)
                .allMatch(c -> IntStream.range(0, 6).map(r -> y[r] * matrix[r][c]).sum() == 0);
    List<int[]> found =
        Semiflows.of(rows, 3).vectors().stream()
            .map(v -> IntStream.range(0, 6).map(r -> v.get(r).intValueExact()).toArray())
            .toList();
    assertThat(found)
        .allMatch(annihilates)
        .allMatch(y -> found.stream().filter(other -> covers(y, other)).count() == 1);
    for (int code = 1; code < 729; code++) {
      int[] y = IntStream.iterate(code, rest -> rest / 3).limit(6).map(rest -> rest % 3).toArray();
      if (annihilates.test(y)) {
        assertThat(found).anyMatch(minimal -> covers(y, minimal));
      }
    }
  }

  private static boolean covers(int[] large, int[] small) {
    return IntStream.range(0, large.length).allMatch(i -> small[i] == 0 || large[i] > 0);
  }
}
