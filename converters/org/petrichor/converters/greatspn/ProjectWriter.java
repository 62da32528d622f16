package org.petrichor.converters.greatspn;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.petrichor.converters.draft.Labels;
import org.petrichor.converters.export.FlatNet;
import org.petrichor.converters.export.Losses;
import org.petrichor.converters.export.Naming;
import org.petrichor.converters.export.Placement;
import org.petrichor.converters.export.Rules;
import org.petrichor.converters.export.Unfolding;
import org.petrichor.converters.export.Variable;
import org.petrichor.converters.xml.XmlWriter;
import org.petrichor.expr.Operator;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.model.Sketch;
import org.petrichor.net.Arc;
import org.petrichor.net.Transition;

/** Writes a GreatSPN project that means the same to GreatSPN's solvers and to Storm. */
public final class ProjectWriter {
  private final XmlWriter xml = new XmlWriter();
  private final FlatNet net;
  private final Losses losses;
  private final Naming naming;
  private final GreatSpnTranslation text;
  private final Placement placement;

  private ProjectWriter(FlatNet net, Losses losses) {
    this.net = net;
    this.losses = losses;
    naming =
        new Naming(
            net, losses, name -> Naming.identifier(name, GreatSpnTranslation.RESERVED), true);
    text = new GreatSpnTranslation(net, naming, losses);
    placement = new Placement(net);
  }

  public static String write(Unfolding unfolding, Losses losses) {
    return new ProjectWriter(unfolding.keeping(FlatNet::infiniteParameters, true), losses)
        .document();
  }

  private String document() {
    net.report(losses);
    String name = Naming.text(net.model.name());
    xml.open("project", "name", "Petrichor export", "version", "121")
        .open("gspn", "name", name)
        .open("nodes");
    List<Integer> parameters = net.all(Variable.Kind.PARAMETER);
    IntStream.range(0, parameters.size())
        .forEach(i -> parameter(parameters.get(i), placement.footnote(i)));
    net.all(Variable.Kind.PLACE).forEach(this::place);
    List<Transition> transitions = net.transitions.stream().map(this::withoutCapacities).toList();
    transitions.forEach(this::transition);
    xml.close().open("edges");
    for (Transition transition : transitions) {
      transition.inputs().forEach(arc -> arc(transition, arc, Sketch.Kind.INPUT));
      transition.outputs().forEach(arc -> arc(transition, arc, Sketch.Kind.OUTPUT));
      transition.inhibitors().forEach(arc -> arc(transition, arc, Sketch.Kind.INHIBITOR));
    }
    xml.close().close();
    measures(name);
    return xml.finish();
  }

  private static Sketch.Point corner(Sketch.Point centre, double halfWidth, double halfHeight) {
    return Labels.moved(
        centre, -halfWidth * Project.SCALE, -halfHeight * Project.SCALE, 1 / Project.SCALE);
  }

  private void parameter(int parameter, Sketch.Point position) {
    String name = naming.of(parameter);
    String type = text.isWhole(new Term.Tokens(parameter)) ? "INTEGER" : "REAL";
    Optional<String> value = text.valueOf(parameter);
    if (value.isPresent()) {
      xml.point(
          "constant",
          corner(position, 0, 0),
          "name",
          name,
          "consttype",
          type,
          "value",
          value.get());
      noteIfComputed(!isNumber(value.get()), name);
    } else {
      xml.point("template", corner(position, 0, 0), "name", name, "type", type);
    }
  }

  private static boolean isNumber(String text) {
    return text.matches("[0-9.]+");
  }

  private void noteIfComputed(boolean computed, String element) {
    if (computed) {
      losses.note(
          "the GreatSPN editor reads this expression, but its export to the solvers needs a number there",
          element);
    }
  }

  private void place(int place) {
    Term tokens = net.initialTokens(place);
    xml.point("place", corner(placement.of(place), 1, 1), "name", naming.of(place));
    if (!tokens.equals(Terms.ZERO)) {
      xml.attribute("marking", text.whole(tokens, naming.of(place)));
      noteIfComputed(tokens instanceof Term.Operation, naming.of(place));
    }
  }

  /** GreatSPN has no capacities. An inhibitor does their work where it can, and else the guard. */
  private Transition withoutCapacities(Transition old) {
    List<Arc> inhibitors = new ArrayList<>(old.inhibitors());
    List<Term> guards = new ArrayList<>(List.of(old.guard()));
    Rules.change(old)
        .forEach(
            (place, change) ->
                net.variable(place)
                    .capacity()
                    .filter(unused -> Rules.mayRise(change))
                    .ifPresent(
                        most -> {
                          boolean simple =
                              change.equals(Terms.ONE)
                                  || (change instanceof Term.Constant
                                      && most instanceof Term.Constant);
                          if (simple
                              && inhibitors.stream().noneMatch(arc -> arc.place() == place)) {
                            inhibitors.add(
                                new Arc(
                                    place,
                                    Term.of(
                                        Operator.ADD,
                                        most,
                                        Term.of(
                                            Operator.ADD,
                                            Terms.ONE,
                                            Term.of(Operator.NEGATE, change)))));
                          } else {
                            guards.add(Term.of(Operator.AT_MOST, Rules.after(place, change), most));
                          }
                        }));
    // GreatSPN takes no inhibitor of 0, and lets a transition of weight 0 block the others.
    if (inhibitors.removeIf(arc -> arc.isConstant() && arc.count() <= 0) || old.isSwitchedOff()) {
      guards.add(Terms.ZERO);
    }
    if (old.isImmediate() && net.readsMarking(old.rate())) {
      guards.add(Term.of(Operator.GREATER, old.rate(), Terms.ZERO));
    }
    return new Transition(
        old.name(),
        old.priority(),
        old.inputs(),
        old.outputs(),
        inhibitors,
        Term.of(Operator.AND, guards),
        old.rate(),
        old.servers());
  }

  private void transition(Transition transition) {
    String name = naming.ofTransition(transition.name());
    boolean immediate = transition.isImmediate();
    xml.point(
        "transition",
        corner(placement.of(transition), Project.halfWidth(immediate), 1),
        "name",
        name,
        "type",
        immediate ? "IMM" : "EXP");
    if (immediate) {
      xml.attribute("weight", text.real(transition.rate(), name))
          .attribute("priority", String.valueOf(transition.priority()));
    } else {
      timing(transition, name);
    }
    if (!transition.guard().equals(Terms.ONE)) {
      xml.attribute("guard", text.guard(transition.guard(), name));
    }
  }

  /** Servers count only under a plain rate; any other is written with the servers multiplied in. */
  private void timing(Transition transition, String name) {
    Term rate = transition.rate();
    Term servers = transition.servers();
    boolean plain =
        rate instanceof Term.Tokens
            ? !text.isWhole(rate)
            : rate instanceof Term.Constant && isNumber(text.real(rate, name));
    boolean counted =
        servers instanceof Term.Constant
            && !servers.equals(Terms.ZERO)
            && transition.inputs().stream().anyMatch(Arc::isConstant);
    if (plain && counted) {
      xml.attribute("delay", text.real(rate, name))
          .attribute(
              "nservers", servers.equals(Terms.INFINITY) ? "Infinite" : text.whole(servers, name));
    } else {
      xml.attribute("delay", text.real(Rules.totalRate(transition), name))
          .attribute("nservers", "1");
    }
  }

  private void arc(Transition transition, Arc arc, Sketch.Kind kind) {
    String name = naming.ofTransition(transition.name());
    String place = naming.of(arc.place());
    boolean out = kind == Sketch.Kind.OUTPUT;
    String[] attributes = {
      "tail",
      out ? name : place,
      "head",
      out ? place : name,
      "kind",
      kind.name(),
      "mult",
      text.whole(arc.multiplicity(), name)
    };
    List<Sketch.Point> bends = placement.bends(arc.place(), transition, kind);
    if (bends.isEmpty()) {
      xml.empty("arc", attributes);
    } else {
      xml.open("arc", attributes);
      bends.forEach(bend -> xml.point("point", corner(bend, 0, 0)));
      xml.close();
    }
  }

  private void measures(String page) {
    xml.open("measures", "gspn-name", page, "name", page + " measures")
        .empty("assignments")
        .empty("greatspn")
        .open("formulas");
    xml.empty("formula", "language", "ALL");
    for (FlatNet.Result measure : net.measures) {
      text.result(measure.name(), () -> text.measure(measure.value()))
          .ifPresent(
              formula ->
                  xml.empty(
                      "formula",
                      "language",
                      "PERFORMANCE_INDEX",
                      "comment",
                      Naming.text(measure.name()),
                      "expr",
                      formula));
    }
    net.assertions.forEach(assertion -> losses.leaveOut(assertion.name()));
  }
}
