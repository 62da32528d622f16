package org.petrichor.api;

/** A way to solve a net. */
public enum Method implements Labelled {
  /** The product form if there is one within reach, else the best other way. Never in a result. */
  AUTO,
  /** The closed-form solution of a net that has a product form. */
  PRODUCT_FORM,
  /** The approximation of a product form for very large populations. */
  CANONICAL,
  /** The Markov chain on the reachability graph. */
  NUMERIC,
  /** Independent discrete-event runs, with 95% confidence intervals. Never chosen unasked. */
  SIMULATION,
  /** Arithmetic alone, for a file without places. Cannot be asked for. */
  FORMULA
}
