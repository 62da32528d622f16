package org.petrichor.expr;

import java.util.ArrayList;
import java.util.List;

/** Builds operations with their constants folded and nested sums and products flattened. */
final class Folding {
  private Folding() {}

  static Term fold(Operator operator, List<Term> operands) {
    if (operator.isAssociative()) {
      return associative(operator, operands);
    }
    if (operator == Operator.AND || operator == Operator.OR) {
      return logical(operator, operands);
    }
    if (operands.get(0) instanceof Term.Constant first) {
      if (operator == Operator.IF) {
        Scalar condition = first.value();
        return Double.isNaN(condition.value()) ? first : chosen(condition, operands);
      }
      if (operands.size() == 1) {
        return new Term.Constant(first.value().apply(operator));
      }
      if (operands.get(1) instanceof Term.Constant second) {
        return new Term.Constant(first.value().apply(operator, second.value()));
      }
    }
    return operation(operator, operands);
  }

  /** If the condition lies within its error of going the other way, so does the value. */
  private static Term chosen(Scalar condition, List<Term> operands) {
    Term taken = operands.get(condition.isZero() ? 2 : 1);
    if (condition.error() > 0
        && taken instanceof Term.Constant value
        && operands.get(condition.isZero() ? 1 : 2) instanceof Term.Constant other) {
      return new Term.Constant(value.value().orPossibly(other.value()));
    }
    return taken;
  }

  private static Term associative(Operator operator, List<Term> operands) {
    Scalar neutral =
        switch (operator) {
          case ADD -> Scalar.ZERO;
          case MULTIPLY -> Scalar.ONE;
          case MIN -> Scalar.INFINITY;
          default -> Scalar.INFINITY.apply(Operator.NEGATE);
        };
    Scalar constant = null;
    List<Term> rest = new ArrayList<>();
    for (Term operand : operands) {
      for (Term part : parts(operator, operand)) {
        if (part instanceof Term.Constant known) {
          constant = constant == null ? known.value() : constant.apply(operator, known.value());
        } else {
          rest.add(part);
        }
      }
    }
    if (rest.isEmpty()) {
      return new Term.Constant(constant == null ? neutral : constant);
    }
    if (constant != null && !constant.equals(neutral)) {
      rest.add(0, new Term.Constant(constant));
    }
    return rest.size() == 1 ? rest.get(0) : operation(operator, rest);
  }

  /** Keeps the order, as an earlier operand may shield a later one that is undefined. */
  private static Term logical(Operator operator, List<Term> operands) {
    double deciding = operator == Operator.AND ? 0 : 1;
    List<Term> rest = new ArrayList<>();
    Scalar known = Scalar.of(operator == Operator.AND);
    for (Term operand : operands) {
      if (!(operand instanceof Term.Constant constant) || Double.isNaN(constant.value().value())) {
        rest.addAll(parts(operator, operand));
      } else if (constant.value().value() == deciding && constant.value().error() == 0) {
        return constant;
      } else if (constant.value().error() > 0 && known.value() != deciding) {
        known = constant.value();
      }
    }
    if (rest.isEmpty() || known.value() == deciding) {
      return new Term.Constant(known);
    }
    return rest.size() == 1 || rest.get(0) instanceof Term.Constant
        ? rest.get(0)
        : operation(operator, rest);
  }

  private static List<Term> parts(Operator operator, Term operand) {
    return operand instanceof Term.Operation inner && inner.operator() == operator
        ? inner.operands()
        : List.of(operand);
  }

  private static Term operation(Operator operator, List<Term> operands) {
    long size = 1;
    for (Term operand : operands) {
      size += operand.size();
    }
    return new Term.Operation(operator, List.copyOf(operands), size);
  }
}
