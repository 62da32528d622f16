package org.petrichor.numerics;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Runs tasks on several threads and hands their results back in the order that they started. */
public final class Parallel<T> implements AutoCloseable {
  /** As deep as the main thread's, for expressions that nest to the limit. */
  private static final long STACK_BYTES = 64L << 20;

  private final ExecutorService pool;
  private final Deque<Future<T>> running = new ArrayDeque<>();

  /** The threads are made as tasks are started. */
  public Parallel(int threads) {
    pool = Executors.newFixedThreadPool(threads, Parallel::worker);
  }

  /** Runs numbered tasks. The results are consumed on the calling thread. */
  public static <T> void inOrder(
      int tasks, int threads, IntFunction<T> task, ObjIntConsumer<T> consumer) {
    if (threads == 1 || tasks <= 1) {
      IntStream.range(0, tasks).forEach(i -> consumer.accept(task.apply(i), i));
      return;
    }
    try (Parallel<T> parallel = new Parallel<>(threads)) {
      int started = 0;
      for (int done = 0; done < tasks; done++) {
        // Only so far ahead, as each result takes memory until it is consumed.
        while (started < tasks && parallel.running() < 16 * threads) {
          int number = started++;
          parallel.start(() -> task.apply(number));
        }
        consumer.accept(parallel.next(), done);
      }
    }
  }

  /** Runs a task on a thread of its own, and waits for it. */
  public static <T> T onFreshStack(Callable<T> task) {
    try (Parallel<T> one = new Parallel<>(1)) {
      one.start(task);
      return one.next();
    }
  }

  public void start(Callable<T> task) {
    running.add(pool.submit(task));
  }

  /** The number of tasks whose results have not been taken. */
  public int running() {
    return running.size();
  }

  /** Waits for the oldest task, and returns its result or rethrows its failure. */
  public T next() {
    try {
      return running.remove().get();
    } catch (InterruptedException e) {
      throw rethrown(e);
    } catch (ExecutionException e) {
      throw rethrown(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Throws an error, and returns any other failure of a task or a wait in unchecked form. */
  public static RuntimeException rethrown(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure);
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static Thread worker(Runnable work) {
    Thread thread = new Thread(null, work, "petrichor-worker", STACK_BYTES);
    thread.setDaemon(true);
    // A task's failure reaches the caller through its result; an idle thread's must not print.
    thread.setUncaughtExceptionHandler((dead, failure) -> {});
    return thread;
  }
}
