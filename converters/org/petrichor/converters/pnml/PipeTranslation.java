package org.petrichor.converters.pnml;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.petrichor.converters.draft.Exprs;
import org.petrichor.converters.export.FlatNet;
import org.petrichor.converters.export.ForeignTranslation;
import org.petrichor.converters.export.Losses;
import org.petrichor.converters.export.Naming;
import org.petrichor.converters.export.Variable;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;

/** The expressions that both PIPE 4 and PIPE 5 read: four operators, floor, ceil and places. */
final class PipeTranslation extends ForeignTranslation {
  private final Losses losses;
  private final Map<String, Long> namesakes;

  PipeTranslation(FlatNet net, Naming naming, Losses losses) {
    super(net, naming, losses);
    this.losses = losses;
    namesakes =
        net.all(Variable.Kind.PLACE).stream()
            .collect(
                Collectors.groupingBy(
                    place -> PipeFormulas.loosely(naming.of(place)), Collectors.counting()));
  }

  @Override
  protected Expr variable(int number) {
    String name = naming.of(number);
    if (!name.matches("[a-zA-Z][a-zA-Z0-9]*")) {
      losses.note("PIPE 5 reads only letters and digits in #(...), so this needs PIPE 4", name);
    }
    if (namesakes.getOrDefault(PipeFormulas.loosely(name), 0L) > 1) {
      losses.note(
          "PIPE 4 confuses names that differ only in case or blanks, so this needs PIPE 5", name);
    }
    return Exprs.name(at, "#(" + name + ")");
  }

  /** PIPE rounds a weight by itself. */
  @Override
  protected Expr count(Term term) {
    return number(term);
  }

  @Override
  protected Expr operation(Operator operator, List<Expr> operands) {
    return switch (operator) {
      case MULTIPLY, DIVIDE, FLOOR, CEIL -> super.operation(operator, operands);
      case MODULO -> modulo(operands.get(0), operands.get(1));
      default -> throw lacking(operator);
    };
  }
}
