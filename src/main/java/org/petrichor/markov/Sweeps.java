package org.petrichor.markov;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.petrichor.numerics.Parallel;

/**
 * Several forward Gauss-Seidel sweeps at once. Each trails the one before it by as far as the arcs
 * reach, so the result is that of running them in turn, on any number of threads.
 *
 * <p>Forwards is the faster direction because states are numbered breadth first: an arc leads at
 * most one level on but any number back, so most of the flow runs forwards.
 */
final class Sweeps {
  static final int COUNT = 4;

  /** Fewer blocks than this are swept before a second thread could start. */
  private static final int FEW_BLOCKS = 16;

  /** About the time that one block takes. */
  private static final long PAUSE_NANOS = 20_000;

  private final Chain chain;
  private final int threads;

  /** For each block of states, the last block that it has an arc to or from. */
  private final int[] reach;

  Sweeps(Chain chain, int threads) {
    this.chain = chain;
    reach = IntStream.rangeClosed(0, (chain.size() - 1) / SparseMatrix.BLOCK_ROWS).toArray();
    for (int b = 0; b < reach.length; b++) {
      for (int source : chain.incoming.block(b * SparseMatrix.BLOCK_ROWS).columns) {
        int other = source / SparseMatrix.BLOCK_ROWS;
        reach[b] = Math.max(reach[b], other);
        reach[other] = Math.max(reach[other], b);
      }
    }
    this.threads = reach.length < FEW_BLOCKS ? 1 : threads;
  }

  void apply(double[] x) {
    AtomicIntegerArray finished = new AtomicIntegerArray(COUNT);
    Parallel.forEach(
        COUNT,
        threads,
        sweep -> {
          for (int b = 0; b < reach.length; b++) {
            while (sweep > 0 && finished.get(sweep - 1) <= reach[b]) {
              if (Thread.currentThread().isInterrupted()) {
                return;
              }
              LockSupport.parkNanos(PAUSE_NANOS);
            }
            chain.sweepBlock(x, b * SparseMatrix.BLOCK_ROWS, true);
            finished.set(sweep, b + 1);
          }
        });
  }
}
