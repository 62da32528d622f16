package org.petrichor.api;

import java.util.List;

/**
 * A net written in another format.
 *
 * @param text the whole file, to be saved as UTF-8
 * @param warnings the choices made in reading the net, and what the new file leaves out or changes
 */
public record Converted(String text, List<String> warnings) {
  /** Copies the warnings. */
  public Converted {
    warnings = List.copyOf(warnings);
  }
}
