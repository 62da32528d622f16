package org.petrichor.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.petrichor.analysis.batch.Bundle;
import org.petrichor.analysis.batch.Job;
import org.petrichor.analysis.batch.Site;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Parallel;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** Runs a partition's one job on a worker, and gives its rows by their numbers. */
final class SparkTask extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<Map<String, byte[]>> bundles;
  private final byte[] options;

  SparkTask(Broadcast<Map<String, byte[]>> bundles, byte[] options) {
    this.bundles = bundles;
    this.options = options;
  }

  @Override
  public byte[] apply(Iterator<byte[]> partition) {
    Job<?> job = Wire.read(partition.next(), Job.class);
    Bundle bundle =
        Wire.read(
            Objects.requireNonNull(bundles.value().get(job.net().file().toString())), Bundle.class);
    SolveOptions own = Wire.read(options, SolveOptions.class).withThreads(TaskContext.get().cpus());
    Map<Integer, Object> rows = new HashMap<>();
    // Spark's threads have too small a stack for deeply nested expressions.
    try (Parallel<byte[]> deep = new Parallel<>(1)) {
      deep.start(
          () -> {
            Site.runAmongOthers(
                job, bundle::read, own, own.threads(), (row, number) -> rows.put(number, row));
            return Wire.write(rows);
          });
      return deep.next();
    }
  }
}
