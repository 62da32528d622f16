package org.petrichor.converters.timenet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.petrichor.converters.draft.Exprs;
import org.petrichor.converters.draft.Formulas;
import org.petrichor.converters.draft.Labels;
import org.petrichor.converters.draft.NetDraft;
import org.petrichor.converters.draft.Node;
import org.petrichor.converters.draft.Notes;
import org.petrichor.converters.draft.Role;
import org.petrichor.converters.draft.TransitionDraft;
import org.petrichor.converters.xml.Coordinates;
import org.petrichor.converters.xml.XmlReader;
import org.petrichor.expr.Expr;
import org.petrichor.model.Model;
import org.petrichor.source.Location;

/** Reads a TimeNET eDSPN. It follows the published schema; no file saved by TimeNET was at hand. */
public final class TimeNetReader {
  private final NetDraft draft;
  private final Formulas formulas;

  /** Values may name any node, so they are read once all nodes are known. */
  private final List<Runnable> values = new ArrayList<>();

  private TimeNetReader(NetDraft draft) {
    this.draft = draft;
    formulas = new Formulas(draft);
  }

  public static Model read(NetDraft draft) {
    Edspn net = XmlReader.read(draft.source(), "net", Edspn.class);
    String netClass = Labels.word(net.netclass);
    if (netClass.equals("scpn")) {
      throw Notes.coloured(net.at(), "its class is SCPN");
    }
    if (!netClass.equals("edspn")) {
      throw net.at().error("TimeNET's net class must be eDSPN, not '" + net.netclass + "'");
    }
    return new TimeNetReader(draft).model(net);
  }

  private Model model(Edspn net) {
    net.definitions.forEach(this::definition);
    net.places.forEach(this::place);
    net.exponential.forEach(each -> transition(each, transition -> exponential(each, transition)));
    net.immediate.forEach(
        each ->
            transition(
                each,
                transition ->
                    transition.immediate(
                        formulas.real(each.at(), Formulas.of("weight", transition), each.weight, 1),
                        formulas.whole(
                            each.at(), Formulas.of("priority", transition), each.priority, 1))));
    net.deterministic.forEach(
        each ->
            transition(
                each,
                transition -> draft.notes.unsupportedDelay(transition, "a deterministic delay")));
    net.general.forEach(
        each ->
            transition(
                each, transition -> draft.notes.unsupportedDelay(transition, "a general delay")));
    net.arcs.forEach(arc -> values.add(() -> arc(arc, false)));
    net.inhibitors.forEach(arc -> values.add(() -> arc(arc, true)));
    values.forEach(draft.notes::attempt);
    net.measures.forEach(
        measure -> formulas.measure(measure.at(), measure.name, measure.expression));
    return draft.model("");
  }

  private void definition(Edspn.Formula element) {
    Node.Constant constant = draft.constant(element.at(), element.name, false);
    if (!element.expression.isBlank()) {
      values.add(
          () ->
              constant.define(
                  formulas.real(
                      element.at(), Formulas.of("value", constant), element.expression, 0)));
    }
  }

  private void place(Edspn.Element element) {
    Node.Place place = draft.place(element.at(), element.id, element.label.text);
    place.drawAt(element.graphics.point());
    values.add(
        () ->
            place.mark(
                formulas.whole(
                    element.at(), Formulas.of("initial marking", place), element.marking, 0)));
  }

  private void transition(Edspn.Element element, Consumer<TransitionDraft> timing) {
    TransitionDraft transition = draft.transition(element.at(), element.id, element.label.text);
    transition.drawAt(element.graphics.point());
    values.add(() -> formulas.guard(transition, element.guard));
    values.add(() -> timing.accept(transition));
  }

  /** The delay is a mean. */
  private void exponential(Edspn.Element element, TransitionDraft transition) {
    Location at = element.at();
    Expr mean = formulas.real(at, Formulas.of("delay", transition), element.delay, 1);
    if (mean instanceof Expr.Literal literal && literal.value().signum() <= 0) {
      throw at.error(
          Formulas.of("mean delay", transition) + " must be positive, not " + literal.value());
    }
    transition.timed(
        Exprs.reciprocal(mean),
        switch (Labels.word(element.servers)) {
          case "", "exclusiveserver" -> Exprs.number(at, 1);
          case "infiniteserver" -> Exprs.infinity(at);
          default ->
              throw at.error(
                  "%s must be ExclusiveServer or InfiniteServer, not '%s'"
                      .formatted(Formulas.of("server type", transition), element.servers));
        });
  }

  private void arc(Edspn.Arc arc, boolean inhibitor) {
    Node from = draft.end(arc.from, arc.at());
    Node to = draft.end(arc.to, arc.at());
    Expr multiplicity =
        formulas.whole(arc.at(), Formulas.between(from, to), arc.inscription.text, 1);
    draft.arc(
        arc.at(),
        from,
        to,
        inhibitor ? Role.INHIBITOR : Role.ordinary(from),
        multiplicity,
        Coordinates.points(arc.handles));
  }
}
