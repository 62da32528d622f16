package org.petrichor.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.petrichor.api.SweepRow;
import org.petrichor.report.picture.Plot;

/**
 * Gathers a sweep's rows into a plot: the first parameter along the horizontal axis, a curve for
 * each combination of the others, and a panel for each measure.
 */
public final class SweepPlot {
  private final Map<String, List<SweepRow>> curves = new LinkedHashMap<>();
  private final String title;
  private final List<String> measures;
  private final Plot.Scale horizontal;
  private final Plot.Scale vertical;
  private String variable = "";

  public SweepPlot(
      String title, List<String> measures, Plot.Scale horizontal, Plot.Scale vertical) {
    this.title = title;
    this.measures = measures;
    this.horizontal = horizontal;
    this.vertical = vertical;
  }

  public void add(SweepRow row) {
    variable = row.point().get(0).parameter();
    String name =
        row.point().stream()
            .skip(1)
            .map(setting -> setting.parameter() + " = " + setting.text())
            .collect(Collectors.joining(", "));
    curves.computeIfAbsent(name, first -> new ArrayList<>()).add(row);
  }

  public String svg() {
    return new Plot(
            title, variable, measures.stream().map(this::panel).toList(), horizontal, vertical)
        .svg();
  }

  private Plot.Panel panel(String measure) {
    List<Plot.Curve> lines = new ArrayList<>();
    curves.forEach(
        (name, rows) ->
            lines.add(
                new Plot.Curve(name, rows.stream().map(row -> sample(row, measure)).toList())));
    return new Plot.Panel(measure, lines);
  }

  private static Plot.Sample sample(SweepRow row, String measure) {
    double x = row.point().get(0).value().doubleValue();
    boolean band =
        row.outcome().answer().filter(answer -> answer.accuracy().hasIntervals()).isPresent();
    return row.measure(measure)
        .map(
            y ->
                band
                    ? new Plot.Sample(x, y.value(), y.low(), y.high())
                    : Plot.Sample.of(x, y.value()))
        .orElse(Plot.Sample.gap(x));
  }
}
