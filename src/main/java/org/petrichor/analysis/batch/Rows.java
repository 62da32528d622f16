package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.Progress;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Parallel;
import org.petrichor.source.SourceText;

/** The rows of running jobs, in order, each as soon as it and those before it are ready. */
final class Rows<T> implements Iterator<T>, AutoCloseable {
  private static final long PROGRESS_MILLIS = 200;

  private final String stage;
  private final Progress progress;
  private final Arrivals<T> arrivals;
  private final Runnable stop;

  /** Starts the jobs. The stage names them in reports of progress. */
  Rows(
      String stage,
      List<? extends Job<T>> jobs,
      Function<Path, SourceText> files,
      SolveOptions options,
      Runner runner) {
    this.stage = stage;
    progress = options.progress();
    arrivals = new Arrivals<>(jobs);
    stop = runner.start(jobs, files, options, arrivals);
  }

  @Override
  public boolean hasNext() {
    return arrivals.remain();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    T row = null;
    while (row == null) {
      row = arrivals.poll();
      progress.report(stage, arrivals.count(), arrivals.total);
    }
    return row;
  }

  @Override
  public void close() {
    stop.run();
  }

  private static final class Arrivals<T> implements Runner.Inbox<T> {
    private final int[] firstRows;
    private final int total;
    private final Map<Integer, T> waiting = new HashMap<>();
    private int taken;
    private @Nullable Throwable failure;

    Arrivals(List<? extends Job<T>> jobs) {
      firstRows = new int[jobs.size() + 1];
      for (int job = 0; job < jobs.size(); job++) {
        firstRows[job + 1] = firstRows[job] + jobs.get(job).size();
      }
      total = firstRows[jobs.size()];
    }

    @Override
    public synchronized void put(int job, int number, T row) {
      int index = firstRows[job] + number;
      if (index >= taken) {
        waiting.put(index, row);
        notifyAll();
      }
    }

    @Override
    public synchronized void fail(Throwable cause) {
      failure = cause;
      notifyAll();
    }

    synchronized boolean remain() {
      return taken < total;
    }

    synchronized int count() {
      return taken + waiting.size();
    }

    /** The next row, or null if a short wait does not bring it. */
    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's, which reports progress in it.
    synchronized @Nullable T poll() {
      if (!waiting.containsKey(taken)) {
        if (failure != null) {
          throw Parallel.rethrown(failure);
        }
        try {
          wait(PROGRESS_MILLIS);
        } catch (InterruptedException e) {
          throw Parallel.rethrown(e);
        }
      }
      return waiting.containsKey(taken) ? waiting.remove(taken++) : null;
    }
  }
}
