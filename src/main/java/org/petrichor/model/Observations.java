package org.petrichor.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.Estimate;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.net.Observer;
import org.petrichor.net.TimeQuery;

/**
 * What only measures may read: statistics, earlier measures and the condition {@code dead}. Without
 * an observer the statistics are unknowns, which lets measures be checked before any solving.
 */
final class Observations {
  /** Stands for a number that is not known yet. It reads no place and is no constant. */
  static final Term UNKNOWN = new Term.Opaque(List.of(), none -> Scalar.inexact(Double.NaN, 0));

  /** Errors below this share of a constant are rounding, which every mean allows for anyway. */
  private static final double NEGLIGIBLE = 1e-14;

  final Map<String, Value> measures = new HashMap<>();
  final Set<String> measureFamilies = new HashSet<>();
  final Questions questions = new Questions();
  private final Term dead;
  private final @Nullable Observer observer;

  Observations(Term dead, @Nullable Observer observer) {
    this.dead = dead;
    this.observer = observer;
  }

  boolean isSolved() {
    return observer != null;
  }

  boolean isCertified() {
    return observer != null && observer.isCertified();
  }

  Term dead() {
    return dead;
  }

  Term mean(Term term) {
    if (term instanceof Term.Constant) {
      return term;
    }
    if (observer == null) {
      questions.longRun = true;
      if (isKnown(term)) {
        questions.means.add(term);
      } else {
        questions.joints.add(List.copyOf(term.places()));
      }
      return UNKNOWN;
    }
    Estimate mean = observer.mean(term);
    // An earlier measure inside the term brings its own error, as in mean((A - m)^2).
    Term shifted = shifted(term);
    return constant(mean, shifted.equals(term) || isCertified() ? mean : observer.mean(shifted));
  }

  Term throughput(int transition) {
    if (observer == null) {
      questions.longRun = true;
      return UNKNOWN;
    }
    Estimate throughput = observer.throughput(transition);
    return constant(throughput, throughput);
  }

  Term overTime(TimeQuery.Kind kind, Term term, Term time) {
    if (kind == TimeQuery.Kind.AT
        && (term instanceof Term.Constant || time.equals(Terms.INFINITY))) {
      return mean(term);
    }
    if (observer == null) {
      questions.timed = true;
      if (isKnown(term) && time instanceof Term.Constant) {
        questions.overTime.add(query(kind, term, time));
      }
      return UNKNOWN;
    }
    TimeQuery query = query(kind, term, time);
    TimeQuery shifted = query(kind, shifted(term), shifted(time));
    Estimate answer = observer.answer(query);
    return constant(answer, shifted.equals(query) ? answer : observer.answer(shifted));
  }

  private static TimeQuery query(TimeQuery.Kind kind, Term term, Term time) {
    return new TimeQuery(kind, term, Evaluator.known(time).value());
  }

  /** The estimate, with its distance from what slightly other inputs give added to its error. */
  private static Term constant(Estimate estimate, Estimate nearby) {
    double inherited =
        nearby.value() == estimate.value() ? 0 : Math.abs(nearby.value() - estimate.value());
    return new Term.Constant(Scalar.inexact(estimate.value(), estimate.error() + inherited));
  }

  /** Whether the term will be the very same once there is a solution. */
  private boolean isKnown(Term term) {
    boolean closed = term instanceof Term.Opaque || term instanceof Term.Lookup;
    return closed ? term.equals(dead) : term.operands().stream().allMatch(this::isKnown);
  }

  private static Term shifted(Term term) {
    if (term instanceof Term.Constant constant) {
      Scalar number = constant.value();
      return number.error() > NEGLIGIBLE * Math.abs(number.value())
          ? new Term.Constant(Scalar.inexact(number.value() + number.error(), 0))
          : term;
    }
    if (term instanceof Term.Operation operation) {
      List<Term> operands = operation.operands().stream().map(Observations::shifted).toList();
      return new Term.Operation(operation.operator(), operands, operation.size());
    }
    return term;
  }
}
