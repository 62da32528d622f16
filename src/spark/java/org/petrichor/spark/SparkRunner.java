package org.petrichor.spark;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.petrichor.analysis.batch.Bundle;
import org.petrichor.analysis.batch.Job;
import org.petrichor.analysis.batch.NetRequest;
import org.petrichor.analysis.batch.Runner;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.Progress;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Parallel;
import org.petrichor.source.SourceText;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Makes each job a Spark task. The driver reads the files, so the workers need no disk. */
record SparkRunner(SparkConf conf) implements Runner {
  @Override
  public <T> Runnable start(
      List<? extends Job<T>> jobs,
      Function<Path, SourceText> files,
      SolveOptions options,
      Inbox<T> inbox) {
    Map<String, byte[]> bundles = bundles(jobs, files, options.threads());
    JavaSparkContext spark = connect();
    Parallel<Boolean> waiter = new Parallel<>(1);
    waiter.start(
        () -> {
          try {
            RDD<byte[]> work =
                spark.parallelize(jobs.stream().map(Wire::write).toList(), jobs.size()).rdd();
            SparkTask task =
                new SparkTask(
                    spark.broadcast(bundles), Wire.write(options.withProgress(new Unheard())));
            spark
                .sc()
                .runJob(
                    work,
                    task,
                    new Delivery<>(inbox),
                    ClassTag$.MODULE$.<byte[]>apply(byte[].class));
          } catch (Exception | Error e) {
            inbox.fail(
                new NoAnswerException(
                    NoAnswerException.Reason.LIMIT, "Spark gave up: " + firstLine(e)));
          }
          return true;
        });
    return () -> {
      spark.close();
      waiter.close();
    };
  }

  private static Map<String, byte[]> bundles(
      List<? extends Job<?>> jobs, Function<Path, SourceText> files, int threads) {
    List<NetRequest> nets = jobs.stream().<NetRequest>map(Job::net).distinct().toList();
    Map<String, byte[]> bundles = new HashMap<>();
    Parallel.inOrder(
        nets.size(),
        threads,
        i -> Wire.write(Bundle.gather(nets.get(i).file(), nets.get(i).reading(), files)),
        (bundle, i) -> bundles.put(nets.get(i).file().toString(), bundle));
    return bundles;
  }

  private JavaSparkContext connect() {
    try {
      return new JavaSparkContext(conf.setIfMissing("spark.app.name", "Petrichor"));
    } catch (Exception e) {
      throw new BadInputException(Diagnostic.of("Spark", "cannot start: " + firstLine(e)));
    }
  }

  private static String firstLine(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
        .lines()
        .findFirst()
        .orElse("");
  }

  /** Stands in for the driver's listener, which cannot travel. */
  private record Unheard() implements Progress {
    @Override
    public void report(String stage, long done, long total) {}
  }

  /** Hands over a task's rows as soon as it is done, whichever tasks are still running. */
  private static final class Delivery<T> extends AbstractFunction2<Object, byte[], BoxedUnit> {
    private final Inbox<T> inbox;

    Delivery(Inbox<T> inbox) {
      this.inbox = inbox;
    }

    @Override
    @SuppressWarnings("unchecked") // The task wrote the rows of a Job<T>.
    public BoxedUnit apply(Object partition, byte[] result) {
      Map<Integer, T> rows = Wire.read(result, Map.class);
      rows.forEach((number, row) -> inbox.put((Integer) partition, number, row));
      return BoxedUnit.UNIT;
    }
  }
}
