package org.petrichor.cli;

import java.math.BigDecimal;
import org.petrichor.api.SolveOptions;
import picocli.CommandLine.Option;

/** The option that limits enumeration. */
final class StateLimit {
  @Option(
      names = "--max-states",
      paramLabel = "N",
      description = "The most tangible markings to enumerate (default: 50000000).")
  private BigDecimal states = BigDecimal.valueOf(SolveOptions.defaults().maxStates());

  /** A decimal, so that 5e7 will do. */
  SolveOptions applyTo(SolveOptions options) {
    double limit = states.doubleValue();
    if (limit != Math.rint(limit)) {
      throw new IllegalArgumentException("--max-states must be a whole number");
    }
    return options.withMaxStates((long) Math.min(limit, SolveOptions.MAX_STATES));
  }
}
