package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.petrichor.api.SolveOptions;
import org.petrichor.source.SourceText;

/** Runs jobs somewhere: on this machine's threads, or on a cluster. */
public interface Runner {
  /** Takes what the jobs give, in any order and on any thread. A row may come more than once. */
  interface Inbox<T> {
    void put(int job, int number, T row);

    /** Says that the remaining rows will never come. */
    void fail(Throwable cause);
  }

  /** Starts the jobs, and returns at once with a way to stop them and free what they hold. */
  <T> Runnable start(
      List<? extends Job<T>> jobs,
      Function<Path, SourceText> files,
      SolveOptions options,
      Inbox<T> inbox);
}
