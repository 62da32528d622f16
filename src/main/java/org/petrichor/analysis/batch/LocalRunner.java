package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Parallel;
import org.petrichor.source.SourceText;

/** Runs jobs on this machine. If they are fewer than the threads, each gets several. */
public final class LocalRunner implements Runner {
  @Override
  public <T> Runnable start(
      List<? extends Job<T>> jobs,
      Function<Path, SourceText> files,
      SolveOptions options,
      Inbox<T> inbox) {
    int lanes = Math.max(1, Math.min(jobs.size(), options.threads()));
    AtomicInteger next = new AtomicInteger();
    Parallel<Boolean> pool = new Parallel<>(lanes);
    for (int lane = 0; lane < lanes; lane++) {
      int threads = (options.threads() + lane) / lanes;
      pool.start(
          () -> {
            try {
              for (int i = next.getAndIncrement(); i < jobs.size(); i = next.getAndIncrement()) {
                int job = i;
                ObjIntConsumer<T> rows = (row, number) -> inbox.put(job, number, row);
                if (lanes == 1) {
                  Site.runAlone(jobs.get(job), files, options, rows);
                } else {
                  Site.runAmongOthers(jobs.get(job), files, options, threads, rows);
                }
              }
            } catch (RuntimeException | Error e) {
              inbox.fail(e);
            }
            return true;
          });
    }
    return () -> {
      next.set(jobs.size());
      pool.close();
    };
  }
}
