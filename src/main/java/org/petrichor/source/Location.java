package org.petrichor.source;

import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;

/** A position in a source text. Line and column count from 1; 0 means not known. */
public record Location(SourceText source, int line, int column) {
  /** A mistake at this position. */
  public Diagnostic diagnostic(String message) {
    return new Diagnostic(source.name(), line, column, message, source.line(line));
  }

  /** An exception for a mistake at this position. */
  public BadInputException error(String message) {
    return new BadInputException(diagnostic(message));
  }
}
