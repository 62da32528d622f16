package org.petrichor.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.petrichor.PetriNet;
import org.petrichor.api.AssertionResult;
import org.petrichor.api.Method;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.report.CsvReport;
import org.petrichor.report.Failures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code spn solve}. */
@Command(
    name = "solve",
    description =
        "Gives a net's long-run means, throughputs and measures, and checks its assertions.",
    footer = {
      "  spn solve nets/queues/mm1k.spn --set K=8 --measure 'busy=prob(Jobs > 0)'",
      "  spn solve nets/queues/mm1k.spn --cross-check --format json",
      "  spn solve bench/kanban.spn --set N=2 --tolerance 1e-6"
    })
final class SolveCommand extends NetCommand {
  @Parameters(paramLabel = "FILE", description = "A .spn file, or a PNML file from PIPE.")
  private Path file = Path.of("");

  @Option(names = "--measure", paramLabel = "NAME=EXPR", description = "Add a measure. Repeats.")
  private List<String> measures = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "auto (the default), product-form, canonical or numeric.")
  private Method method = Method.AUTO;

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      description = "The relative error that an iteration must reach (default: 1e-8).")
  private double tolerance = SolveOptions.defaults().tolerance();

  @Mixin private StateLimit limit = new StateLimit();

  @Option(
      names = "--cross-check",
      description = "Solve a second way where there is one, and fail if they differ.")
  private boolean crossCheck;

  @Option(
      names = "--distribution",
      paramLabel = "FILE",
      description = "Write each marking's probability to a CSV file.")
  private @Nullable Path distribution;

  @Override
  public Integer call() throws IOException {
    Optional<OutputFile> output =
        Optional.ofNullable(distribution).map(target -> new OutputFile(target, file));
    Results results =
        analyse(
            options ->
                limit
                    .applyTo(options)
                    .withMethod(method)
                    .withTolerance(tolerance)
                    .withCrossCheck(crossCheck),
            options -> net().solve(options));
    output.ifPresent(target -> target.write(out -> new CsvReport(out).distribution(results)));
    report().solve(results);
    warn(results.warnings());
    for (AssertionResult assertion : results.assertions()) {
      if (!assertion.holds()) {
        say("assertion " + assertion.text() + " " + Failures.outcome(assertion));
      }
    }
    return results.assertionsHold() ? 0 : Main.FAILED;
  }

  private PetriNet net() {
    PetriNet net = load(file);
    for (String text : measures) {
      Map.Entry<String, String> measure = assignment("--measure", text);
      net = net.withMeasure(measure.getKey(), measure.getValue());
    }
    return net;
  }
}
