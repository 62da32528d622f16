package org.petrichor.api;

/** A named kind of product-form net. A net may be of several. */
public enum Shape implements Labelled {
  /** Every transition puts a set of tokens in from outside, or takes such a set out. */
  BUILDING_BLOCK,
  /** Several blocks, in which the outputs of one are inputs of others. */
  BUILDING_BLOCKS,
  /** Stations whose groups conflict, recover together and retry. */
  CONFLICT_MODEL,
  /** Single tokens arrive, move between places and leave. */
  OPEN_NETWORK,
  /** A fixed number of single tokens move between places. */
  CLOSED_NETWORK,
  /** Every transition has one that undoes it. */
  REVERSIBLE
}
