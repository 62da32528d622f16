package org.petrichor.api;

import java.util.List;
import java.util.stream.Collectors;

/** The net, a parameter or an option is wrong, or uses something that is not supported. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  /** Reports several mistakes at once. */
  public BadInputException(List<Diagnostic> diagnostics) {
    super(diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n")));
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** Reports one mistake. */
  public BadInputException(Diagnostic diagnostic) {
    this(List.of(diagnostic));
  }

  /** Every mistake found, in the order of the file. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
