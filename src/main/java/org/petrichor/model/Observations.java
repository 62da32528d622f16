package org.petrichor.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.Estimate;
import org.petrichor.expr.Scalar;
import org.petrichor.expr.Term;
import org.petrichor.net.FiringRule;
import org.petrichor.net.Net;
import org.petrichor.net.Solution;

/**
 * What only measures may read: statistics, earlier measures and the condition {@code dead}. Without
 * a solution the statistics are unknowns, which lets measures be checked before any solving.
 */
final class Observations {
  /** Stands for a number that is not known yet. It reads no place and is no constant. */
  static final Term UNKNOWN = new Term.Opaque(List.of(), none -> Scalar.inexact(Double.NaN, 0));

  /** Errors below this share of a constant are rounding, which every mean allows for anyway. */
  private static final double NEGLIGIBLE = 1e-14;

  final Map<String, Value> measures = new HashMap<>();
  final Set<String> measureFamilies = new HashSet<>();

  private final Net net;
  private final @Nullable Solution solution;
  private @Nullable Term dead;

  Observations(Net net, @Nullable Solution solution) {
    this.net = net;
    this.solution = solution;
  }

  boolean isSolved() {
    return solution != null;
  }

  Term dead() {
    if (dead == null) {
      FiringRule rule = new FiringRule(net);
      List<Term> all =
          IntStream.range(0, net.places().size()).<Term>mapToObj(Term.Tokens::new).toList();
      dead = new Term.Opaque(all, marking -> Scalar.of(rule.isDead(marking)));
    }
    return dead;
  }

  Term mean(Term term) {
    if (term instanceof Term.Constant) {
      return term;
    }
    if (solution == null) {
      return UNKNOWN;
    }
    Estimate mean = solution.mean(term);
    // An earlier measure inside the term brings its own error, as in mean((A - m)^2).
    Term shifted = shifted(term);
    double inherited =
        shifted.equals(term) ? 0 : Math.abs(solution.mean(shifted).value() - mean.value());
    return new Term.Constant(Scalar.inexact(mean.value(), mean.error() + inherited));
  }

  Term throughput(int transition) {
    if (solution == null) {
      return UNKNOWN;
    }
    Estimate throughput = solution.throughput(transition);
    return new Term.Constant(Scalar.inexact(throughput.value(), throughput.error()));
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
