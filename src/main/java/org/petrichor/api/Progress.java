package org.petrichor.api;

/** Hears how long work is going. It is called on the thread that asked for the work. */
@FunctionalInterface
public interface Progress {
  /** Hears nothing. */
  Progress NONE = (stage, done, total) -> {};

  /** {@code done} of {@code total} units of the stage are finished; the total may grow. */
  void report(String stage, long done, long total);
}
