package org.petrichor.converters.pnml;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.BadInputException;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Declaration;
import org.petrichor.source.Location;
import org.petrichor.source.Problems;

/**
 * PIPE 2 to 5. The file does not state its version, and the versions disagree in places; each
 * choice between them that could change a result gives a warning.
 */
final class PipeDialect implements Dialect {
  private final FlatNet net;
  private final Problems problems;
  private final PipeExpressions expressions;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** PIPE 5 leaves out the net's type, which every earlier version writes. */
  private final boolean five;

  private final boolean rated;

  PipeDialect(FlatNet net, Problems problems) {
    this.net = net;
    this.problems = problems;
    five = net.net.type.isEmpty();
    expressions = new PipeExpressions(net, five, warnings);
    List<Pnml.Transition> transitions = net.all(Pnml.Transition.class);
    rated = transitions.stream().anyMatch(transition -> flag(transition.timed));
    List<String> priorities =
        transitions.stream()
            .filter(transition -> !flag(transition.timed))
            .map(transition -> Pnml.Label.content(transition.priority))
            .distinct()
            .toList();
    if (priorities.size() > 1 && !rated) {
      warnings.add("no transition is timed, so the net is read as untimed, without its priorities");
    } else if (priorities.size() > 1 && priorities.contains("")) {
      warnings.add(
          "a missing priority is read as " + (five ? "0, as in PIPE 5" : "1, as in PIPE 4"));
    }
  }

  /** Whether the net has any of the labels that only PIPE, and Storm after it, write. */
  static boolean recognises(FlatNet net) {
    return net.net.token != null
        || net.all(Pnml.Transition.class).stream().anyMatch(t -> t.timed != null || t.rate != null)
        || net.all(Pnml.Place.class).stream()
            .anyMatch(
                p ->
                    p.capacity != null
                        || (p.initialMarking != null && p.initialMarking.value != null));
  }

  @Override
  public boolean isRated() {
    return rated;
  }

  @Override
  public List<Declaration> parametersAndPlaces() {
    List<Declaration> declarations = new ArrayList<>();
    List<Declaration> markingDependent = new ArrayList<>();
    for (Pnml.Definition definition : net.all(Pnml.Definition.class)) {
      Location at = net.at(definition);
      String name = net.nameOf(definition);
      Expr value = attempt(at, () -> expressions.parse(definition.expression, at));
      if (definition.expression.contains("#")) {
        markingDependent.add(new Declaration.Definition(at, name, List.of(), value));
      } else {
        declarations.add(new Declaration.Parameter(at, name, value));
      }
    }
    net.all(Pnml.Place.class).forEach(place -> declarations.add(place(place)));
    declarations.addAll(markingDependent);
    return declarations;
  }

  private Declaration place(Pnml.Place place) {
    Location at = net.at(place);
    Expr tokens =
        defined(place, tool -> tool.markingDefinition)
            .orElseGet(() -> tokens(place.initialMarking, at, Scalar.ZERO));
    if (place.capacity != null && Pnml.Label.content(place.capacity).contains(",") && isStorm()) {
      problems.add(
          net.at(place.capacity), "Storm's capacities, which block no firing, are not supported");
    }
    Expr capacity = tokens(place.capacity, at, Scalar.ZERO);
    Optional<Expr> limit =
        isLiteral(capacity, Scalar.ZERO) ? Optional.empty() : Optional.of(capacity);
    return new Declaration.Places(at, net.nameOf(place), Domain.SINGLE, tokens, limit);
  }

  @Override
  public Expr multiplicity(Pnml.Arc arc, Role role) {
    Location at = net.at(arc);
    Expr weight = tokens(arc.inscription, at, Scalar.ONE);
    if (role == Role.INHIBITOR && isLiteral(weight, Scalar.ZERO)) {
      warnings.add("an inhibitor arc of weight 0 blocks on any token, as in PIPE 5");
      return new Expr.Literal(at, Scalar.ONE);
    }
    if (role == Role.INHIBITOR && !isLiteral(weight, Scalar.ONE) && !isStorm()) {
      warnings.add(
          "an inhibitor arc blocks at or above its weight, as in PIPE 4; PIPE 5 blocks on any token");
    }
    if (weight instanceof Expr.Literal) {
      return weight;
    }
    warnings.add(
        five
            ? "arc weights that are expressions are read as in PIPE 5: rounded down, and an input needs a token even at weight 0"
            : "arc weights that are expressions are read as in PIPE 4: rounded to the nearest whole number");
    Expr half = new Expr.Literal(at, Scalar.ONE.over(Scalar.of(2)));
    Expr raised = five ? weight : new Expr.Operation(at, Operator.ADD, List.of(weight, half));
    return new Expr.Call(at, "floor", List.of(raised));
  }

  @Override
  public boolean needsToken(Expr multiplicity) {
    return five && !(multiplicity instanceof Expr.Literal);
  }

  @Override
  public Timing timing(Pnml.Transition transition) {
    Location at = net.at(transition);
    if (!rated) {
      return Timing.none(at);
    }
    Expr rate =
        defined(transition, tool -> tool.rateDefinition)
            .orElseGet(() -> number(transition.rate, at, Scalar.ONE));
    if (flag(transition.timed)) {
      boolean infinite = flag(transition.infiniteServer);
      if (infinite && !five) {
        warnings.add(
            "infinite servers fire at the rate times the enabling degree, as in PIPE 5; PIPE 4.3"
                + " ignores the rate and PIPE 2.5 the servers");
      }
      Expr servers = new Expr.Literal(at, infinite ? Scalar.INFINITY : Scalar.ONE);
      return new Timing(rate, Optional.of(servers), Optional.empty());
    }
    if (isStorm() && isLiteral(rate, Scalar.ZERO)) {
      problems.add(
          at, "in Storm a weight of 0 is a nondeterministic choice, which is not supported");
    }
    // PIPE's priorities start at 0, which here belongs to timed transitions.
    Expr given = number(transition.priority, at, five ? Scalar.ZERO : Scalar.ONE);
    Expr priority =
        new Expr.Operation(
            given.at(), Operator.ADD, List.of(given, new Expr.Literal(at, Scalar.ONE)));
    return new Timing(rate, Optional.empty(), Optional.of(priority));
  }

  @Override
  public Collection<String> warnings() {
    return warnings;
  }

  /** Storm writes PIPE's layout, but neither a type nor token classes. */
  private boolean isStorm() {
    return five && net.net.token == null;
  }

  /** The parameter that a node points to, which overrides its own label. */
  private Optional<Expr> defined(
      Pnml.Element node, Function<Pnml.ToolSpecific, @Nullable String> pointer) {
    for (Pnml.ToolSpecific tool : node.tools) {
      String id = pointer.apply(tool);
      if (id != null && !id.isBlank()) {
        return Optional.of(attempt(net.at(tool), () -> expressions.parameter(id, net.at(tool))));
      }
    }
    return Optional.empty();
  }

  private Expr number(Pnml.@Nullable Label label, Location owner, Scalar absent) {
    return read(label, owner, absent, expressions::parse);
  }

  private Expr tokens(Pnml.@Nullable Label label, Location owner, Scalar absent) {
    return read(label, owner, absent, expressions::parseTokens);
  }

  private Expr read(
      Pnml.@Nullable Label label,
      Location owner,
      Scalar absent,
      BiFunction<String, Location, Expr> parser) {
    String text = Pnml.Label.content(label);
    if (label == null || text.isEmpty()) {
      return new Expr.Literal(owner, absent);
    }
    return attempt(owner, () -> parser.apply(text, net.at(label)));
  }

  /** Notes a mistake and goes on with a stand-in, so that the file's others are found too. */
  private Expr attempt(Location at, Supplier<Expr> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      problems.add(e);
      return new Expr.Literal(at, Scalar.ONE);
    }
  }

  private boolean flag(Pnml.@Nullable Label label) {
    String text = Pnml.Label.content(label).toLowerCase(Locale.ROOT);
    if (label != null && !Set.of("", "true", "false").contains(text)) {
      problems.add(net.at(label), "expected true or false, not '" + text + "'");
    }
    return text.equals("true");
  }

  private static boolean isLiteral(Expr expr, Scalar value) {
    return expr instanceof Expr.Literal literal && literal.value().equals(value);
  }
}
