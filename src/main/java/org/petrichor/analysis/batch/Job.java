package org.petrichor.analysis.batch;

import java.util.function.ObjIntConsumer;

/**
 * Work on one net that gives a known number of rows. A job is plain data, and gives the same rows
 * wherever it runs, and however often.
 */
public interface Job<T> {
  NetRequest net();

  /** The number of rows. */
  int size();

  /** Hands over each row, with its number in this job, as soon as it is ready. */
  void run(Site site, ObjIntConsumer<T> rows);
}
