package org.petrichor.converters.draft;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Rates;

/** Brings the timing that a file gives its transitions into the form that a model needs. */
record Timings(List<TransitionDraft> transitions, Notes notes) {
  /**
   * Editors save a net drawn without timing as all immediate, so such a net counts as untimed
   * unless its format says otherwise.
   */
  void settle(boolean explicit) {
    if (!explicit && transitions.stream().noneMatch(TransitionDraft::isTimed)) {
      forget();
    }
    if (notes.obstacles.isEmpty() && transitions.stream().anyMatch(t -> t.rate.isPresent())) {
      transitions.stream()
          .filter(t -> t.rate.isEmpty())
          .forEach(
              t ->
                  notes.warn(
                      "the file gives no timing, though it does for other transitions", t.name()));
    }
    raisePriorities();
  }

  boolean needDefault() {
    return transitions.stream()
        .anyMatch(
            t ->
                t.rate
                    .map(rate -> rate instanceof Expr.Name use && use.name().equals(Rates.DEFAULT))
                    .orElse(true));
  }

  private void forget() {
    if (differ(t -> t.priority) || differ(t -> t.rate)) {
      notes.warn(
          "no transition is timed, so the net is read as untimed, without its priorities and weights");
    }
    for (TransitionDraft transition : transitions) {
      transition.rate = Optional.empty();
      transition.priority = Optional.empty();
    }
  }

  private boolean differ(Function<TransitionDraft, Optional<Expr>> label) {
    return transitions.stream()
            .flatMap(label.andThen(Optional::stream))
            .<Object>map(expr -> expr instanceof Expr.Literal literal ? literal.value() : expr)
            .distinct()
            .count()
        > 1;
  }

  /** Priority 0 is an ordinary level in most tools, and that of timed transitions here. */
  private void raisePriorities() {
    double lowest =
        transitions.stream()
            .flatMap(t -> t.priority.stream())
            .mapToDouble(expr -> expr instanceof Expr.Literal literal ? literal.value().value() : 1)
            .min()
            .orElse(1);
    if (lowest < 1) {
      Scalar step = Scalar.of((long) Math.ceil(1 - lowest));
      transitions.forEach(t -> t.priority = t.priority.map(priority -> raised(priority, step)));
    }
  }

  private static Expr raised(Expr priority, Scalar step) {
    return priority instanceof Expr.Literal literal
        ? new Expr.Literal(priority.at(), literal.value().plus(step))
        : Exprs.of(Operator.ADD, priority, new Expr.Literal(priority.at(), step));
  }
}
