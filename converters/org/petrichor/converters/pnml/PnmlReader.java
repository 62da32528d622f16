package org.petrichor.converters.pnml;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.converters.pnml.Dialect.Role;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Declaration;
import org.petrichor.model.Model;
import org.petrichor.model.Sketch;
import org.petrichor.source.Location;
import org.petrichor.source.Problems;
import org.petrichor.source.SourceText;

/** Reads the first net of a PNML file. */
public final class PnmlReader {
  /** One arc, seen from its transition. */
  private record Link(Role role, Expr.Name place, Expr multiplicity) {}

  private final Problems problems = new Problems();
  private final FlatNet net;
  private final Dialect dialect;
  private final Map<Pnml.Element, List<Link>> links = new HashMap<>();

  private PnmlReader(SourceText source, Pnml.Net first) {
    net = new FlatNet(source, first, problems);
    Refusals.check(net);
    dialect =
        PipeDialect.recognises(net)
            ? new PipeDialect(net, problems)
            : new IsoDialect(net, problems);
  }

  public static Model read(SourceText source) {
    Pnml document = PnmlParser.parse(source);
    if (!document.sharedPlaces.isEmpty()) {
      throw source
          .at(document.sharedPlaces.get(0).line, 0)
          .error("TAPAAL's components, joined by shared places, are not supported");
    }
    List<Pnml.Net> nets = new ArrayList<>(document.nets);
    document.modules.forEach(module -> nets.addAll(module.nets));
    if (nets.isEmpty()) {
      throw new BadInputException(Diagnostic.of(source.name(), "the PNML file holds no net"));
    }
    return new PnmlReader(source, nets.get(0)).model(source, nets.size());
  }

  /** False only for XML that is plainly something other than a net. */
  public static boolean mayHoldNet(SourceText source) {
    return PnmlParser.mayHoldNet(source);
  }

  /** The message for a file in a format that has no reader. */
  public static String unsupported(String what) {
    return "this is "
        + what
        + ", which is not supported; the formats read are .spn, ISO PNML and PIPE";
  }

  private Model model(SourceText source, int nets) {
    List<Declaration> declarations = new ArrayList<>(dialect.parametersAndPlaces());
    for (Pnml.Arc arc : net.all(Pnml.Arc.class)) {
      try {
        link(arc);
      } catch (BadInputException e) {
        problems.add(e);
      }
    }
    net.all(Pnml.Transition.class).forEach(transition -> declarations.add(transition(transition)));
    problems.throwIfAny();
    List<String> warnings = new ArrayList<>(dialect.warnings());
    if (nets > 1) {
      warnings.add("the file holds " + nets + " nets; only the first is read");
    }
    String name =
        Pnml.Label.content(net.net.name).isEmpty() ? source.stem() : FlatNet.given(net.net);
    long readArcs =
        links.values().stream()
            .flatMap(List::stream)
            .filter(link -> link.role() == Role.READ)
            .count();
    return new Model(
        name, source, declarations, dialect.isRated(), (int) readArcs, warnings, Sketch.NONE);
  }

  private void link(Pnml.Arc arc) {
    Pnml.Element from = net.node(arc.source, arc);
    Pnml.Element to = net.node(arc.target, arc);
    boolean inwards = from instanceof Pnml.Place;
    if (inwards == (to instanceof Pnml.Place)) {
      throw net.at(arc).error("this arc joins two " + (inwards ? "places" : "transitions"));
    }
    Role role = role(arc, inwards);
    Expr.Name place = new Expr.Name(net.at(arc), net.nameOf(inwards ? from : to), List.of());
    links
        .computeIfAbsent(inwards ? to : from, transition -> new ArrayList<>())
        .add(new Link(role, place, dialect.multiplicity(arc, role)));
  }

  private Role role(Pnml.Arc arc, boolean inwards) {
    String type =
        Stream.of(Pnml.Label.content(arc.type), Pnml.Label.content(arc.arctype), arc.typeAttribute)
            .filter(given -> !given.isEmpty() && !given.equalsIgnoreCase("normal"))
            .findFirst()
            .orElse("");
    Role role =
        switch (type.toLowerCase(Locale.ROOT)) {
          case "" -> inwards ? Role.INPUT : Role.OUTPUT;
          case "inhibitor", "inhibition" -> Role.INHIBITOR;
          case "test", "read" -> Role.READ;
          default -> throw net.at(arc).error("arcs of the type '" + type + "' are not supported");
        };
    if (!inwards && role != Role.OUTPUT) {
      throw net.at(arc).error("an arc of the type '" + type + "' must start at a place");
    }
    return role;
  }

  private Declaration transition(Pnml.Transition transition) {
    Location at = net.at(transition);
    List<Link> own = links.getOrDefault(transition, List.of());
    List<Expr> conditions = new ArrayList<>();
    Map<String, Link> inhibitors = new LinkedHashMap<>();
    for (Link link : own) {
      if (link.role() == Role.READ) {
        conditions.add(atLeast(link.place(), link.multiplicity()));
      } else if (link.role() == Role.INPUT && dialect.needsToken(link.multiplicity())) {
        conditions.add(atLeast(link.place(), new Expr.Literal(at, Scalar.ONE)));
      } else if (link.role() == Role.INHIBITOR) {
        inhibitors.merge(link.place().name(), link, PnmlReader::stricter);
      }
    }
    Dialect.Timing timing = dialect.timing(transition);
    return new Declaration.Transitions(
        at,
        net.nameOf(transition),
        Domain.SINGLE,
        bag(own, Role.INPUT),
        bag(own, Role.OUTPUT),
        bag(inhibitors.values(), Role.INHIBITOR),
        conditions.isEmpty()
            ? Optional.empty()
            : Optional.of(new Expr.Operation(at, Operator.AND, conditions)),
        timing.rate(),
        timing.servers(),
        timing.priority());
  }

  /** Two inhibitors from one place must not add up, as the terms of a bag would. */
  private static Link stricter(Link a, Link b) {
    Expr least = new Expr.Call(a.place().at(), "min", List.of(a.multiplicity(), b.multiplicity()));
    return new Link(Role.INHIBITOR, a.place(), least);
  }

  private static Expr atLeast(Expr.Name place, Expr tokens) {
    return new Expr.Operation(place.at(), Operator.AT_LEAST, List.of(place, tokens));
  }

  private static List<Expr> bag(Collection<Link> links, Role role) {
    return links.stream()
        .filter(link -> link.role() == role)
        .<Expr>map(
            link ->
                new Expr.Operation(
                    link.place().at(),
                    Operator.MULTIPLY,
                    List.of(link.multiplicity(), link.place())))
        .toList();
  }
}
