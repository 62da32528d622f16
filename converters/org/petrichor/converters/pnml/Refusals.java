package org.petrichor.converters.pnml;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.BadInputException;
import org.petrichor.source.Location;

/** Refuses the PNML features that would be misread as a plain place/transition net. */
final class Refusals {
  private static final Pattern COLOURED_TYPE =
      Pattern.compile("(?i)(symmetricnet|highlevelnet|pt-hlpng)/?$");

  private final FlatNet net;

  private Refusals(FlatNet net) {
    this.net = net;
  }

  static void check(FlatNet net) {
    Refusals refusals = new Refusals(net);
    if (COLOURED_TYPE.matcher(net.net.type).find()) {
      throw coloured(net.at(net.net));
    }
    net.elements.forEach(refusals::check);
  }

  static BadInputException coloured(Location at) {
    return at.error("this is a coloured net, which is not supported; unfold it first");
  }

  private void check(Pnml.Element element) {
    for (Pnml.ToolSpecific tool : element.tools) {
      if (tool.tool.equals("StochasticPetriNet")) {
        refuse(tool, "the timing that ProM and pm4py write is");
      }
    }
    if (element instanceof Pnml.Page page) {
      Stream.of(page.inputArc, page.outputArc, page.inhibitorArc)
          .forEach(arc -> refuse(arc, "TAPAAL's own kinds of arc are"));
    } else if (element instanceof Pnml.Place place) {
      refuseColour(place.hlinitialMarking);
      refuse(place.markingAttribute == null ? null : place, "TAPAAL's own format is");
    } else if (element instanceof Pnml.Arc arc) {
      refuseColour(arc.hlinscription);
      refuse(arc.weightAttribute == null ? null : arc, "TAPAAL's own format is");
    } else if (element instanceof Pnml.Transition transition) {
      refuse(transition.delay, "a firing window is no exponential delay, and is");
      boolean guarded = transition.guard != null && !transition.guard.isBlank();
      refuse(guarded ? transition : null, "a guard on data is");
    }
  }

  private void refuseColour(Pnml.@Nullable Located label) {
    if (label != null) {
      throw coloured(net.at(label));
    }
  }

  private void refuse(Pnml.@Nullable Located found, String what) {
    if (found != null) {
      throw net.at(found).error(what + " not supported");
    }
  }
}
