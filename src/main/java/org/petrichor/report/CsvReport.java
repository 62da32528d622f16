package org.petrichor.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Estimate;
import org.petrichor.api.Labelled;
import org.petrichor.api.NetInfo;
import org.petrichor.api.PlaceResult;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.RateCondition;
import org.petrichor.api.Results;
import org.petrichor.api.Shape;
import org.petrichor.source.Spelling;

/** Reports for spreadsheets: a heading row, then one value to a row. */
public final class CsvReport implements Report {
  /** What a spreadsheet would take for a formula or a number. */
  private static final Pattern ACTIVE = Pattern.compile("(?s)\\s*[=+\\-@].*|[\\t\\r].*");

  private final Writer out;
  private final CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  public CsvReport(Writer out) {
    this.out = out;
  }

  @Override
  public void solve(Results results) throws IOException {
    row("kind", "name", "quantity", "value", "error", "method", "accuracy");
    for (Map.Entry<String, Estimate> measure : results.measures().entrySet()) {
      value(results, "measure", measure.getKey(), "value", measure.getValue());
    }
    for (Map.Entry<String, PlaceResult> place : results.places().entrySet()) {
      value(results, "place", place.getKey(), "mean", place.getValue().mean());
      value(results, "place", place.getKey(), "nonEmpty", place.getValue().nonEmpty());
    }
    for (Map.Entry<String, Estimate> transition : results.throughputs().entrySet()) {
      value(results, "transition", transition.getKey(), "throughput", transition.getValue());
    }
    for (AssertionResult assertion : results.assertions()) {
      row(
          "assertion",
          assertion.text(),
          "holds",
          assertion.holds(),
          "",
          results.method(),
          results.accuracy());
    }
  }

  private void value(Results results, String kind, String name, String quantity, Estimate estimate)
      throws IOException {
    row(
        kind,
        name,
        quantity,
        estimate.value(),
        estimate.error(),
        results.method(),
        results.accuracy());
  }

  /** One column for each place, then the marking's probability. */
  public void distribution(Results results) throws IOException {
    row(Stream.concat(results.places().keySet().stream(), Stream.of("probability")).toArray());
    StringBuilder line = new StringBuilder();
    try {
      results
          .distribution()
          .forEach(
              (marking, probability) -> {
                line.setLength(0);
                for (int tokens : marking) {
                  line.append(tokens).append(',');
                }
                try {
                  out.append(line.append(probability).append('\n'));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }

  @Override
  public void check(List<ProductFormReport> reports) throws IOException {
    row("file", "verdict", "structure", "deficiency", "conditions", "stable", "reason");
    for (ProductFormReport report : reports) {
      row(
          report.file(),
          report.verdict(),
          report.shapes().stream().map(Shape::label).collect(Collectors.joining(" ")),
          report.deficiency().isPresent() ? report.deficiency().getAsInt() : "",
          report.conditions().stream().map(RateCondition::text).collect(Collectors.joining("; ")),
          report.stable().map(String::valueOf).orElse(""),
          report.reason().lines().findFirst().orElse(""));
    }
  }

  @Override
  public void info(NetInfo info) throws IOException {
    row("kind", "name", "quantity", "value");
    row("net", info.net(), "places", info.places());
    row("net", info.net(), "transitions", info.transitions());
    row("net", info.net(), "arcs", info.arcs());
    row("net", info.net(), "tokens", info.tokens());
    invariants(info, "placeInvariant", info.placeInvariants());
    invariants(info, "transitionInvariant", info.transitionInvariants());
    for (Map.Entry<String, OptionalLong> bound : info.bounds().entrySet()) {
      row(
          "place",
          bound.getKey(),
          "structuralBound",
          bound.getValue().isPresent() ? bound.getValue().getAsLong() : "");
    }
    if (info.graph().isPresent()) {
      NetInfo.Graph graph = info.graph().get();
      row("net", info.net(), "states", graph.states());
      row("net", info.net(), "edges", graph.edges());
      row("net", info.net(), "deadMarkings", graph.deadMarkings());
      row("net", info.net(), "closedClasses", graph.closedClasses());
      row("net", info.net(), "transientStates", graph.transientStates());
      for (Map.Entry<String, Integer> bound : graph.bounds().entrySet()) {
        row("place", bound.getKey(), "bound", bound.getValue());
      }
    }
  }

  private void invariants(NetInfo info, String kind, NetInfo.Invariants invariants)
      throws IOException {
    row("net", info.net(), kind + "sComplete", invariants.complete());
    for (int i = 0; i < invariants.list().size(); i++) {
      NetInfo.Invariant invariant = invariants.list().get(i);
      for (Map.Entry<String, BigInteger> weight : invariant.weights().entrySet()) {
        row(kind + " " + (i + 1), weight.getKey(), "weight", weight.getValue());
      }
      if (invariant.total().isPresent()) {
        row(kind + " " + (i + 1), "", "total", invariant.total().get());
      }
    }
  }

  private void row(Object... cells) throws IOException {
    format.printRecord(out, Arrays.stream(cells).map(CsvReport::cell).toArray());
  }

  private static String cell(Object value) {
    if (value instanceof String text) {
      return ACTIVE.matcher(text).matches() ? "'" + text : text;
    }
    if (value instanceof Double number && number.isInfinite()) {
      return Spelling.number(number);
    }
    return value instanceof Labelled constant ? constant.label() : value.toString();
  }
}
