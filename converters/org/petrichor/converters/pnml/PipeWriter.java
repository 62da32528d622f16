package org.petrichor.converters.pnml;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.petrichor.converters.draft.Labels;
import org.petrichor.converters.export.FlatNet;
import org.petrichor.converters.export.Losses;
import org.petrichor.converters.export.Naming;
import org.petrichor.converters.export.Placement;
import org.petrichor.converters.export.Unfolding;
import org.petrichor.converters.export.Variable;
import org.petrichor.converters.xml.XmlWriter;
import org.petrichor.expr.Term;
import org.petrichor.expr.Terms;
import org.petrichor.model.Rates;
import org.petrichor.model.Sketch;
import org.petrichor.net.Transition;

/** Writes the XML of PIPE 4, which PIPE 5 also opens. */
public final class PipeWriter {
  private final XmlWriter xml = new XmlWriter();
  private final FlatNet net;
  private final Losses losses;
  private final Naming naming;
  private final PipeTranslation text;
  private final Placement placement;
  private final boolean untimed;

  private PipeWriter(FlatNet net, Losses losses) {
    this.net = net;
    this.losses = losses;
    naming = new Naming(net, losses, name -> Naming.text(name).replaceAll("[(),@]", "_"), true);
    text = new PipeTranslation(net, naming, losses);
    placement = new Placement(net);
    // PIPE saves a net without timing as all immediate.
    untimed =
        net.model.rates().open()
            && net.transitions.stream().allMatch(t -> !t.isImmediate() && isOpen(net, t.rate()));
  }

  public static String write(Unfolding unfolding, Losses losses) {
    return new PipeWriter(unfolding.keeping(PipeWriter::unwanted, false), losses).document();
  }

  /** Whether this is the default rate, and that has no value. */
  private static boolean isOpen(FlatNet net, Term rate) {
    return net.model.rates().open()
        && rate instanceof Term.Tokens parameter
        && net.variable(parameter.place()).name().equals(Rates.DEFAULT);
  }

  /** A parameter in PIPE is a number, and can only be the whole of a rate. */
  private static Set<String> unwanted(FlatNet net) {
    Set<Integer> fixed = new HashSet<>();
    Set<Term> rates = net.transitions.stream().map(Transition::rate).collect(Collectors.toSet());
    Stream.of(
            net.counts(),
            net.transitions.stream().map(Transition::guard),
            rates.stream().filter(rate -> !(rate instanceof Term.Tokens)))
        .flatMap(each -> each)
        .forEach(term -> fixed.addAll(term.places()));
    Set<String> names = new HashSet<>(net.infiniteParameters());
    for (int parameter : net.all(Variable.Kind.PARAMETER)) {
      Variable variable = net.variable(parameter);
      boolean stands =
          rates.contains(new Term.Tokens(parameter)) || variable.name().equals(Rates.DEFAULT);
      if (fixed.contains(parameter) || !stands) {
        names.add(variable.name());
      }
    }
    return names;
  }

  private String document() {
    net.report(losses);
    xml.open("pnml").open("net", "id", "Net-One", "type", "P/T net");
    xml.empty("token", "id", "Default", "enabled", "true", "red", "0", "green", "0", "blue", "0");
    List<Integer> parameters = untimed ? List.of() : net.all(Variable.Kind.PARAMETER);
    for (int i = 0; i < parameters.size(); i++) {
      String name = naming.of(parameters.get(i));
      xml.open(
          "definition",
          "id",
          name,
          "name",
          name,
          "expression",
          rate(new Term.Tokens(parameters.get(i)), name),
          "defType",
          "real",
          "type",
          "text");
      xml.open("graphics").point("position", placement.footnote(i)).close().close();
    }
    net.all(Variable.Kind.PLACE).forEach(this::place);
    net.transitions.forEach(this::transition);
    net.transitions.forEach(this::arcs);
    return xml.finish();
  }

  private String rate(Term rate, String element) {
    if (isOpen(net, rate)) {
      losses.lose(element, "a missing rate in a net that has others", "rate 1 is written");
      return "1";
    }
    return text.real(
        net.readsMarking(rate) ? rate : new Term.Constant(net.initially(rate)), element);
  }

  private void node(String kind, String name, Sketch.Point position) {
    xml.open(kind, "id", name).open("graphics").point("position", position).close();
    xml.label("name", "value", name);
  }

  private void place(int place) {
    String name = naming.of(place);
    node("place", name, placement.of(place));
    xml.label("initialMarking", "value", "Default," + text.whole(net.initialTokens(place), name));
    xml.label(
            "capacity",
            "value",
            text.whole(net.variable(place).capacity().orElse(Terms.ZERO), name))
        .close();
  }

  private void transition(Transition transition) {
    String name = naming.ofTransition(transition.name());
    Term servers = transition.servers();
    // With no input arc there is one server, however many are offered.
    boolean single =
        servers.equals(Terms.ONE) || (transition.inputs().isEmpty() && !net.readsMarking(servers));
    boolean infinite = !single && servers.equals(Terms.INFINITY);
    boolean off = isOff(transition);
    if (infinite) {
      losses.note("infinite servers need PIPE 5; PIPE 4.3 ignores their rate", name);
    } else if (!single && !off) {
      losses.lose(name, "a number of servers other than one or infinite", "one server is written");
    }
    node("transition", name, placement.of(transition));
    xml.label("orientation", "value", "0");
    xml.label("rate", "value", untimed ? "1" : off ? "0" : rate(transition.rate(), name));
    xml.label("timed", "value", String.valueOf(!untimed && (off || !transition.isImmediate())));
    xml.label("infiniteServer", "value", String.valueOf(infinite));
    xml.label("priority", "value", String.valueOf(Math.max(1, transition.priority())));
    if (!untimed
        && !off
        && transition.rate() instanceof Term.Tokens rate
        && !net.readsMarking(rate)) {
      xml.empty(
          "toolspecific",
          "tool",
          "PIPE",
          "version",
          "2.5",
          "rateDefinition",
          naming.of(rate.place()));
    }
    xml.close();
  }

  /**
   * A capacity or an inhibitor of 0 means something else in PIPE, so what it blocks gets rate 0.
   */
  private boolean isOff(Transition transition) {
    return transition.isSwitchedOff()
        || transition.inhibitors().stream().anyMatch(arc -> arc.multiplicity().equals(Terms.ZERO))
        || transition.constantChange().entrySet().stream()
            .anyMatch(change -> change.getValue() > 0 && isClosed(change.getKey()));
  }

  private boolean isClosed(int place) {
    return net.variable(place).capacity().equals(Optional.of(Terms.ZERO));
  }

  private void arcs(Transition transition) {
    String name = naming.ofTransition(transition.name());
    if (transition.varyingPlaces().stream().anyMatch(this::isClosed)) {
      losses.lose(name, "a capacity of 0 under a variable arc", "the place is unlimited");
    }
    PipeArcs arcs = new PipeArcs(transition);
    if (!arcs.absorb(transition.guard()) && !isOff(transition)) {
      losses.lose(
          name,
          "a guard that is no test of a place against a number",
          "that part of the guard is dropped");
    }
    arcs.inputs.forEach((place, count) -> arc(transition, Sketch.Kind.INPUT, place, count));
    arcs.outputs.forEach((place, count) -> arc(transition, Sketch.Kind.OUTPUT, place, count));
    arcs.inhibitors.forEach((place, count) -> arc(transition, Sketch.Kind.INHIBITOR, place, count));
  }

  private void arc(Transition transition, Sketch.Kind kind, int place, Term count) {
    String name = naming.ofTransition(transition.name());
    if (!(count instanceof Term.Constant)
        || (kind == Sketch.Kind.INHIBITOR && !count.equals(Terms.ONE))) {
      losses.note(
          "variable arcs and inhibitors with a weight need PIPE 4; PIPE 5 reads them otherwise",
          name);
    }
    List<Sketch.Point> path = new ArrayList<>(placement.bends(place, transition, kind));
    boolean out = kind == Sketch.Kind.OUTPUT;
    path.add(0, out ? placement.of(transition) : placement.of(place));
    path.add(out ? placement.of(place) : placement.of(transition));
    String source = out ? name : naming.of(place);
    String target = out ? naming.of(place) : name;
    boolean inhibitor = kind == Sketch.Kind.INHIBITOR;
    xml.open(
        "arc",
        "id",
        source + (inhibitor ? " inhibits " : " to ") + target,
        "source",
        source,
        "target",
        target);
    xml.label("inscription", "value", "Default," + text.whole(count, name));
    for (int i = 0; i < path.size(); i++) {
      xml.point(
          "arcpath",
          Labels.moved(path.get(i), PipeDialect.CORNER, PipeDialect.CORNER, 1),
          "id",
          String.format(Locale.ROOT, "%03d", i),
          "curvePoint",
          "false");
    }
    xml.empty("type", "value", inhibitor ? "inhibitor" : "normal").close();
  }
}
