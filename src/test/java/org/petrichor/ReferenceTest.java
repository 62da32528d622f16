package org.petrichor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.petrichor.testing.Numbers.assertClose;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.testing.Nets;
import org.petrichor.testing.Tables;

/** The bundled nets against values that were computed independently. */
class ReferenceTest {
  /** The rows of the reference file, gathered so that each setting of a net is solved once. */
  static Stream<Arguments> settings() throws IOException {
    Map<List<String>, Map<String, Double>> values = new LinkedHashMap<>();
    for (List<String> row : Tables.rows("reference.tsv")) {
      values
          .computeIfAbsent(row.subList(0, 3), unused -> new LinkedHashMap<>())
          .put(row.get(3), Double.valueOf(row.get(4)));
    }
    return values.entrySet().stream()
        .map(
            e ->
                Arguments.of(
                    e.getKey().get(0), e.getKey().get(1), e.getKey().get(2), e.getValue()));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("settings")
  void libraryMatchesItsReferenceValues(
      String file, String settings, String method, Map<String, Double> values) {
    Results results = Nets.load(file, settings).solve();
    values.forEach((measure, value) -> assertClose(results.measure(measure), value, 1e-9));
    assertThat(results.method().label()).isEqualTo(method);
    assertThat(results.assertions()).allMatch(AssertionResult::holds);
  }

  /** The state counts are those published with PRISM's versions of the models. */
  @ParameterizedTest
  @CsvSource({
    "kanban, 1, 160, 0.0925846346334",
    "kanban, 3, 58400, 0.233071166010",
    "fms, 2, 810, 29.1546987997",
    "fms, 5, 152712, 74.3734869239",
    "tandem, 31, 2016, 31.8150038852",
    "tandem, 255, 130816, 255.828096980"
  })
  void benchmarksMatch(String name, int size, long states, double result) {
    Results results = Nets.load("nets/benchmarks/" + name + ".spn", "N=" + size).solve();
    assertThat(results.states()).hasValue(states);
    assertClose(results.measure("result"), result, 1e-8);
    assertThat(results.assertions()).allMatch(AssertionResult::holds);
  }

  @Test
  void finiteQueueMatchesItsFormulaBothWays() {
    double rho = 0.6;
    double idle = (1 - rho) / (1 - Math.pow(rho, 5));
    for (SolveOptions options : List.of(Nets.NUMERIC, Nets.PRODUCT_FORM)) {
      Results results = Nets.load("nets/queues/mm1k.spn", "").solve(options);
      assertClose(results.measure("idle"), idle, 1e-13);
      assertClose(results.measure("loss"), idle * Math.pow(rho, 4), 1e-13);
      assertClose(
          results.mean("Jobs"),
          rho / (1 - rho) - 5 * Math.pow(rho, 5) / (1 - Math.pow(rho, 5)),
          1e-13);
      assertThat(results.states()).hasValue(5);
    }
  }

  @Test
  void twoServersMatchErlangsDelayFormula() {
    Results results = Nets.load("nets/queues/mmm.spn", "").solve();
    double rho = 0.75;
    assertClose(results.measure("waits"), 2 * rho * rho / (1 + rho), 1e-13);
    assertClose(results.mean("Jobs"), 2 * rho / (1 - rho * rho), 1e-13);
  }

  @Test
  void feedbackNetworkMatchesJacksonsTheorem() {
    Results results = Nets.load("nets/queues/feedback.spn", "").solve();
    assertClose(results.measure("response"), 5.0 / (10 - 5) + 4.0 / (6 - 4), 1e-13);
    assertClose(results.throughput("fetch"), 4, 1e-13);
    assertThat(results.mean("Choice")).isZero();
  }

  @Test
  void resultsDoNotDependOnTheThreads() {
    PetriNet net = Nets.load("nets/benchmarks/fms.spn", "N=5");
    Results alone = net.solve(SolveOptions.defaults().withThreads(1));
    Results shared = net.solve(SolveOptions.defaults().withThreads(3));
    assertThat(shared.places()).isEqualTo(alone.places());
    assertThat(shared.throughputs()).isEqualTo(alone.throughputs());
  }
}
