package org.petrichor.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.petrichor.testing.Numbers.assertClose;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.petrichor.Sweeps;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.SolveOptions;
import org.petrichor.api.SweepRow;
import org.petrichor.testing.Run;

/** {@code spn sweep}, on queues whose values theory gives. */
class SweepCommandTest {
  private static final String QUEUE =
      """
      param lambda = 1
      param K = 3
      place Jobs capacity K
      timed arrive: -> Jobs rate lambda
      timed serve: Jobs -> rate 2
      """;

  private static final String OPEN =
      QUEUE.replace(" capacity K", "") + "measure jobs = mean(Jobs)\n";

  @TempDir Path folder;

  private Run sweep(String net, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("net.spn"), net);
    return Run.spn(
        Stream.concat(Stream.of("sweep", file), Stream.of(options.split(" "))).toArray());
  }

  private static List<List<String>> csv(Run run) throws IOException {
    return CSVFormat.DEFAULT.parse(new StringReader(run.out())).stream()
        .map(CSVRecord::toList)
        .toList();
  }

  @Test
  void csvHasTheParametersTheMeasuresAndTheStatus() throws IOException {
    Run run =
        sweep(
            QUEUE,
            "--vary K=1..3 --vary lambda=0.1..0.7:0.2 --measure loss=prob(Jobs==K) --format csv");
    List<List<String>> rows = csv(run);
    assertThat(run.status()).isZero();
    assertThat(rows.get(0)).containsExactly("K", "lambda", "loss", "status");
    assertThat(rows.stream().skip(1).map(row -> row.get(0) + "/" + row.get(1)))
        .hasSize(12)
        .startsWith("1/0.1", "1/0.3", "1/0.5", "1/0.7", "2/0.1");
    for (List<String> row : rows.subList(1, rows.size())) {
      int room = Integer.parseInt(row.get(0));
      double load = Double.parseDouble(row.get(1)) / 2;
      assertClose(
          Double.parseDouble(row.get(2)),
          (1 - load) * Math.pow(load, room) / (1 - Math.pow(load, room + 1)),
          1e-12);
    }
  }

  @Test
  void aFailedPointIsARowAndTheRestGoOn() throws IOException {
    Run run =
        sweep(OPEN + "assert jobs < 2", "--vary lambda=3,-1,1,1.5 --format csv --maximize jobs");
    assertThat(csv(run))
        .extracting(row -> row.get(2))
        .containsExactly("status", "unstable", "undefined", "ok", "assertion-failed");
    assertThat(csv(run).get(1)).containsExactly("3", "", "unstable");
    assertThat(run.err())
        .contains(
            "lambda=3: no answer",
            "lambda=1.5: assertion jobs < 2 FAILS",
            "Maximum of jobs: 3 at lambda=1.5, where an assertion fails");
    assertThat(run.status()).isEqualTo(3);
    assertThat(sweep(OPEN + "assert jobs < 2", "--vary lambda=1.5").status()).isEqualTo(1);
  }

  @Test
  void aMistakeAtTheFirstPointsOnlyIsTheirs() throws IOException {
    assertThat(csv(sweep(QUEUE, "--vary K=-1,1 --vary lambda=1,2 --show mean(Jobs) --format csv")))
        .extracting(row -> row.get(3))
        .containsExactly("status", "error", "error", "ok", "ok");
  }

  @Test
  void aUsedNetIsSolvedForEachPoint() throws IOException {
    Files.writeString(folder.resolve("open.spn"), OPEN);
    String net = "param x = 1\nuse open = \"open.spn\"\nmeasure jobs = open(lambda = x).jobs";
    List<List<String>> rows = csv(sweep(net, "--vary x=2,1.5 --format csv"));
    assertThat(rows.get(1)).containsExactly("2", "", "unstable");
    assertClose(Double.parseDouble(rows.get(2).get(1)), 3, 1e-12);
  }

  @Test
  void manyFailuresOfAKindAreCounted() throws IOException {
    Run run = sweep(OPEN, "--vary lambda=2..21 --minimize jobs");
    assertThat(run.err().lines())
        .hasSize(4)
        .last()
        .asString()
        .contains("17 more points with the status unstable");
    assertThat(run.out()).contains("no point has an answer");
  }

  @Test
  void theBestPointIsNamedAndATieIsNotHidden() throws IOException {
    // The power of M/M/1, throughput over response time, peaks at half load.
    JsonNode best =
        sweep(
                OPEN,
                "--vary lambda=0.25..2.5:0.25 --measure power=lambda^2/jobs --maximize power --format json")
            .json()
            .get("best");
    assertThat(best.get("parameters").toString()).isEqualTo("{\"lambda\":1}");
    assertClose(best.get("value").asDouble(), 1, 1e-12);
    assertThat(best.get("rival").isNull()).isTrue();
    assertThat(sweep(OPEN, "--vary lambda=1.5,1 --vary K=1,2 --minimize jobs").out())
        .contains("at lambda=1, K=1 (lambda=1, K=2 is as good");
  }

  @Test
  void aFamilyThatGrowsHasAColumnForEveryMember() throws IOException {
    String net = QUEUE + "let top = K\nmeasure p[n in 0..top] = prob(Jobs == n)\nmeasure last = 1";
    List<List<String>> rows = csv(sweep(net, "--vary K=1,2 --format csv"));
    assertThat(rows.get(0)).containsExactly("K", "p[0]", "p[1]", "p[2]", "last", "status");
    assertThat(rows.get(1).get(3)).isEmpty();
    assertClose(Double.parseDouble(rows.get(2).get(3)), 1 / 7.0, 1e-12);
    assertThat(csv(sweep(net, "--vary lambda=-1,1 --show last --show p[1] --format csv")).get(0))
        .containsExactly("lambda", "last", "p[1]", "status");
    assertThat(sweep(net, "--vary K=1,2 --maximize p").err()).contains("p[0], p[1], p[2]");
  }

  @Test
  void aNetWithoutMeasuresShowsItsMeansAndThroughputs() throws IOException {
    assertThat(csv(sweep(QUEUE, "--vary K=1 --format csv --errors")).get(0))
        .startsWith(
            "K",
            "mean(Jobs)",
            "throughput(arrive)",
            "throughput(serve)",
            "status",
            "method",
            "accuracy",
            "mean(Jobs) error");
  }

  @Test
  void namesStayText() throws IOException {
    String net = "param `=1+1` = 1\nmeasure `@a,\"b` = -`=1+1`";
    assertThat(csv(sweep(net, "--vary `=1+1`=-2 --format csv")))
        .containsExactly(List.of("'=1+1", "'@a,\"b", "status"), List.of("-2", "2.0", "ok"));
  }

  @Test
  void theOutputDoesNotDependOnTheThreads() throws IOException {
    String net =
        Files.readString(Path.of("nets/benchmarks/kanban.spn"))
            .replace("param N", "param speed = 1\nparam N")
            .replaceFirst("\\brate ([\\d.]+)", "rate speed * $1");
    String options = "--set N=2 --vary speed=1..2:0.25 --format json --threads ";
    Run one = sweep(net, options + 1);
    assertThat(one.json().at("/results/0/measures"))
        .isNotEqualTo(one.json().at("/results/1/measures"));
    assertThat(sweep(net, options + 3)).isEqualTo(one);
  }

  @Test
  void thePlotHasACurveForEachValueOfTheSecondParameter() throws IOException {
    Path plot = folder.resolve("plot.svg");
    sweep(
        OPEN + "measure other = 1",
        "--vary lambda=0.5..2.5:0.5 --vary K=1,2 --log --plot-measure jobs --plot " + plot);
    assertThat(Files.readString(plot))
        .contains("<svg", ">lambda<", "jobs", "K = 1", "K = 2")
        .doesNotContain(">other");
  }

  @Test
  void simulatedValuesHaveIntervalsOrAWarning() throws IOException {
    String options = "--vary K=1 --method simulation --show mean(Jobs) --format ";
    JsonNode mean = sweep(QUEUE, options + "json").json().at("/results/0/measures/mean(Jobs)");
    assertThat(mean.get("value").asDouble())
        .isStrictlyBetween(mean.get("low").asDouble(), mean.get("high").asDouble());
    assertThat(sweep(QUEUE, options + "csv").err()).contains("the values are statistical");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary lamda=1 | did you mean 'lambda'",
        "--vary K | NAME=VALUE",
        "--vary K=1 --set K=2 | varied too",
        "--vary K=1,2 --measure x=mean(Job) | did you mean 'Jobs'",
        "--vary K=1 --maximize job | did you mean 'jobs'",
        "--vary K=1 --maximize jobs --minimize jobs | not both",
        "--vary K=1 --log | need --plot",
        "--vary K=1,2 --certify --truncate | --certify",
        "--vary K=1 --plot no/such/folder.svg | does not exist",
        "--vary K=1 --plot plot.png | writes SVG"
      })
  void aMistakeThatEveryPointSharesGetsNoTable(String options, String message) throws IOException {
    Run run = sweep(OPEN, options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message);
  }

  @Test
  void theJavaApiGivesTheSameRows() throws IOException {
    Path file = Files.writeString(folder.resolve("net.spn"), OPEN);
    List<SweepRow> rows = new ArrayList<>();
    Sweeps.run(
        file,
        List.of(Map.entry("lambda", "1.5,2")),
        Map.of(),
        LoadOptions.defaults(),
        SolveOptions.defaults(),
        rows::add);
    assertClose(rows.get(0).measure("jobs").orElseThrow().value(), 3, 1e-12);
    assertThat(rows.get(1).outcome().status()).isEqualTo("unstable");
  }
}
