package org.petrichor.net;

import org.petrichor.api.Estimate;
import org.petrichor.api.NoAnswerException;
import org.petrichor.expr.Term;

/** Answers the questions that measures ask of a net. */
public interface Observer {
  /** The long-run average over time of a function of the tangible marking. */
  Estimate mean(Term term);

  /** The long-run firings of a transition per unit of time. */
  Estimate throughput(int transition);

  Estimate answer(TimeQuery query);

  /** The error for an expression that has no value somewhere. */
  static NoAnswerException undefined(String where) {
    return new NoAnswerException(
        NoAnswerException.Reason.UNDEFINED,
        "an expression inside mean(...) or prob(...) is undefined "
            + where
            + "; guard it with 'if'");
  }

  /** Whether the errors are proved, so that nothing may be decided within them. */
  default boolean isCertified() {
    return false;
  }
}
