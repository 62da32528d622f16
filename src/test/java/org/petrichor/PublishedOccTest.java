package org.petrichor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.petrichor.testing.Numbers.assertClose;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Method;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.testing.Nets;
import org.petrichor.testing.Run;

/** The OCC nets against Sassen, van der Wal and Bodlaender, Memorandum COSOR 95-43 (1995). */
class PublishedOccTest {
  private static final String EXACT = "nets/occ/occ-exact.spn";

  @ParameterizedTest
  @CsvSource({
    "NUMERIC, 1, 1.000, 0.790, 1.266",
    "NUMERIC, 2, 0.918, 1.420, 1.408",
    "NUMERIC, 4, 0.803, 2.329, 1.717",
    "NUMERIC, 6, 0.722, 2.854, 2.103",
    "NUMERIC, 8, 0.658, 3.018, 2.651",
    "NUMERIC, 10, 0.603, 2.945, 3.396",
    "NUMERIC, 12, 0.558, 2.777, 4.322",
    "SIMULATION, 15, 0.504, 2.518, 5.957",
    "SIMULATION, 20, 0.438, 2.188, 9.142"
  })
  void theExactNetIsWithinOnePercentOfThePublishedSimulation(
      Method method, int k, double success, double commits, double boxtime) {
    Results results = Nets.load(EXACT, "k=" + k).solve(SolveOptions.defaults().withMethod(method));
    assertClose(results.measure("success"), success, 0.01);
    assertClose(results.measure("commits"), commits, 0.01);
    assertClose(results.measure("boxtime"), boxtime, 0.01);
    assertThat(results.assertions()).allMatch(AssertionResult::holds);
  }

  @ParameterizedTest
  @ValueSource(strings = {"k=1", "k=12 p=0 mu1=10", "k=5 p=1 mu2=15 mu3=5"})
  void theAssertionsSurviveASimulationWhereTheirBoundsAreTight(String settings) {
    Results results =
        Nets.load(EXACT, settings).solve(SolveOptions.defaults().withMethod(Method.SIMULATION));
    assertThat(results.assertions()).isNotEmpty().allMatch(AssertionResult::holds);
  }

  @Test
  void aSweepFindsThatEightTransactionsCommitTheMost() {
    Run run =
        Run.spn("sweep", EXACT, "--vary", "k=1..10", "--maximize", "commits", "--format", "json");
    assertThat(run.status()).isZero();
    assertThat(run.json().at("/best/parameters/k").asInt()).isEqualTo(8);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 8})
  void methodOneReachesOnlyTheStatesWithAGreenTransaction(int k) {
    long ways = (k + 4L) * (k + 3) * (k + 2) * (k + 1) / 24;
    assertThat(Nets.load("nets/occ/occ-counts.spn", "k=" + k).solve().states())
        .hasValue(ways - k - 1);
  }
}
