package org.petrichor.cli;

import org.petrichor.api.Outcome;
import org.petrichor.report.Report;
import picocli.CommandLine.Option;

/** A command that prints its outcome as text, JSON or CSV. */
abstract class ReportingCommand extends NetCommand {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), json or csv.")
  private Report.Format format = Report.Format.TEXT;

  @Option(names = "--all", description = "Do not abridge long tables in text.")
  private boolean complete;

  Report.Format format() {
    return format;
  }

  Report report() {
    return format.to(out(), complete);
  }

  /** The exit status that solving this net alone would have given. */
  static int status(Outcome outcome) {
    if (outcome instanceof Outcome.Answer answer) {
      return answer.failures().isEmpty() ? 0 : Main.FAILED;
    }
    return outcome instanceof Outcome.NoAnswer ? Main.NO_ANSWER : Main.BAD_INPUT;
  }
}
