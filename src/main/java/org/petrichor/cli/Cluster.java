package org.petrichor.cli;

import org.petrichor.analysis.batch.LocalRunner;
import org.petrichor.analysis.batch.Runner;

/** Where {@code sweep}, {@code test} and {@code check} run their jobs: by default, this machine. */
public final class Cluster {
  private static Runner runner = new LocalRunner();

  private Cluster() {}

  /** For the entry point of a cluster's adapter, before it hands over to {@link Main}. */
  public static void use(Runner other) {
    runner = other;
  }

  static Runner runner() {
    return runner;
  }
}
