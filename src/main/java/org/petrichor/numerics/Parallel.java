package org.petrichor.numerics;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Runs numbered tasks on several threads and hands their results back in order. */
public final class Parallel {
  /** As deep as the main thread's, for expressions that nest to the limit. */
  private static final long STACK_BYTES = 64L << 20;

  private Parallel() {}

  /** The results are consumed on the calling thread. The first failure in order is rethrown. */
  public static <T> void inOrder(
      int tasks, int threads, IntFunction<T> task, ObjIntConsumer<T> consumer) {
    if (threads == 1 || tasks <= 1) {
      IntStream.range(0, tasks).forEach(i -> consumer.accept(task.apply(i), i));
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, tasks), Parallel::worker);
    try {
      Deque<Future<T>> running = new ArrayDeque<>();
      int started = 0;
      for (int done = 0; done < tasks; done++) {
        // Only so far ahead, as each result takes memory until it is consumed.
        while (started < tasks && running.size() < 16 * threads) {
          int number = started++;
          running.add(pool.submit(() -> task.apply(number)));
        }
        consumer.accept(await(running.remove()), done);
      }
    } finally {
      pool.shutdownNow();
    }
  }

  /** Runs tasks that have no result. They start in order. */
  public static void forEach(int tasks, int threads, IntConsumer task) {
    IntFunction<Boolean> run =
        i -> {
          task.accept(i);
          return true;
        };
    inOrder(tasks, threads, run, (done, i) -> {});
  }

  private static Thread worker(Runnable work) {
    Thread thread = new Thread(null, work, "petrichor-worker", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  private static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
