package org.petrichor.api;

import java.util.List;

/**
 * A picture of a net or of its reachability graph.
 *
 * @param text the whole file, to be saved as UTF-8
 * @param warnings choices that were made in reading or drawing the net
 */
public record Picture(String text, List<String> warnings) {
  /** Copies the list. */
  public Picture {
    warnings = List.copyOf(warnings);
  }

  /** The kinds of file. */
  public enum Format implements Labelled {
    /** A finished picture, which any browser shows. */
    SVG,
    /** Graphviz's language, for pictures that are larger or that need another style. */
    DOT
  }
}
