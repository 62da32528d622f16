package org.petrichor.converters.export;

import java.util.Optional;
import org.petrichor.expr.Term;

/**
 * What a {@link Term.Tokens} stands for in an unfolded net.
 *
 * @param value a place's initial tokens, or a parameter's value if it has one
 */
public record Variable(Kind kind, String name, Optional<Term> value, Optional<Term> capacity) {
  /** The kinds of name in an expression. */
  public enum Kind {
    PLACE,
    PARAMETER,
    MEASURE,
    /** The throughput of the transition of this name. */
    THROUGHPUT,
    /** A function such as {@code mean}, followed by its word for time if it has one. */
    STATISTIC,
    /** The condition {@code dead}, as a number. */
    DEAD
  }
}
