package org.petrichor.structure;

import java.util.List;

/**
 * The combinations of a matrix's rows that have no negative weight, sum to zero and contain no
 * smaller one. They can be exponentially many, so the search has limits.
 *
 * @param complete false if a limit was reached; those listed are still minimal semiflows
 */
public record Semiflows(List<IntVector> vectors, boolean complete) {
  /** Searches by the method of Farkas, as Martinez and Silva (1982) applied it to nets. */
  static Semiflows of(List<IntVector> rows, int columns) {
    return new Farkas(rows, columns).solve();
  }
}
