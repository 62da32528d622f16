package org.petrichor.converters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.petrichor.testing.Numbers.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.petrichor.PetriNet;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Estimate;
import org.petrichor.api.NetInfo;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.api.Verdict;

/** Real files from other tools. They are third-party data, so these tests skip without them. */
class CorpusTest {
  private static final Path CORPUS = Path.of(System.getProperty("corpus", "../shared/corpus"));

  private static List<Map<String, String>> manifest() throws IOException {
    assumeTrue(Files.isDirectory(CORPUS), "no corpus");
    List<String> lines = Files.readAllLines(CORPUS.resolve("manifest.tsv"));
    String[] heading = lines.get(0).split("\t", -1);
    return lines.stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(
            cells ->
                IntStream.range(0, heading.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> heading[i], i -> cells[i])))
        .toList();
  }

  @Test
  void pipeFilesMatchTheirStatesMeansAndThroughput() throws IOException {
    List<Map<String, String>> rows =
        manifest().stream()
            .filter(row -> row.get("file").startsWith("pipe/") && !row.get("states").isEmpty())
            .toList();
    assertThat(rows).hasSizeGreaterThan(5);
    for (Map<String, String> row : rows) {
      Results results = PetriNet.load(CORPUS.resolve(row.get("file"))).solve();
      assertThat(results.states()).as(row.get("file")).hasValue(Long.parseLong(row.get("states")));
      assertClose(
          results.throughputs().values().stream().mapToDouble(Estimate::value).sum(),
          Double.parseDouble(row.get("throughput")),
          1e-8);
      double[] means =
          results.places().values().stream()
              .mapToDouble(place -> place.mean().value())
              .sorted()
              .toArray();
      String[] expected = row.get("means").split(" ", -1);
      assertThat(means).hasSameSizeAs(expected);
      IntStream.range(0, means.length)
          .forEach(i -> assertClose(means[i], Double.parseDouble(expected[i]), 1e-8));
    }
  }

  /** A file in a format that has no reader may be refused, but never misread. */
  @Test
  void everyFileIsReadWithItsCountsOrRefused() throws IOException {
    for (Map<String, String> row : manifest()) {
      String file = row.get("file");
      boolean loadable = row.get("expect").equals("load");
      NetInfo info;
      try {
        info = PetriNet.load(CORPUS.resolve(file)).info();
      } catch (BadInputException e) {
        assertThat(loadable && file.matches("(pipe|pnml-iso)/.*"))
            .as("%s", e.getMessage())
            .isFalse();
        continue;
      }
      assertThat(loadable).as(file).isTrue();
      assertThat(
              info.places()
                  + " "
                  + info.transitions()
                  + " "
                  + info.arcs()
                  + " "
                  + info.tokens()
                  + (info.rated() ? " yes" : " no"))
          .as(file)
          .isEqualTo(
              Stream.of("places", "transitions", "arcs", "initial_tokens", "stochastic")
                  .map(row::get)
                  .collect(Collectors.joining(" ")));
      assertThat(PetriNet.load(CORPUS.resolve(file)).check().verdict()).isNotEqualTo(Verdict.ERROR);
    }
  }

  /** The figures are LTSmin's. */
  @Test
  void fivePhilosophersHaveThePublishedGraph() {
    assumeTrue(Files.isDirectory(CORPUS), "no corpus");
    NetInfo.Graph graph =
        PetriNet.load(CORPUS.resolve("pnml-iso/Philosophers-5.pnml"))
            .infoWithStates(SolveOptions.defaults())
            .graph()
            .orElseThrow();
    assertThat(List.of(graph.states(), graph.edges())).containsExactly(243L, 945L);
  }
}
