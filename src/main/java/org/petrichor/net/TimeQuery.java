package org.petrichor.net;

import org.petrichor.expr.Term;

/**
 * A question about a net's course from its initial marking.
 *
 * @param term a function of the tangible marking; a condition for {@code REACH} and {@code TIME}
 * @param time infinite for {@code TIME}, and for {@code REACH} without a deadline
 */
public record TimeQuery(Kind kind, Term term, double time) {
  /** What is asked. */
  public enum Kind {
    /** The mean at the time. */
    AT,
    /** The mean of the integral up to the time. */
    UNTIL,
    /** The probability that the condition has held by the time. */
    REACH,
    /** The mean time until the condition first holds. */
    TIME
  }

  /** Whether the course after the condition first holds is of no interest. */
  public boolean isPassage() {
    return kind == Kind.REACH || kind == Kind.TIME;
  }
}
