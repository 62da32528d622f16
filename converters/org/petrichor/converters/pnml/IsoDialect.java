package org.petrichor.converters.pnml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.petrichor.expr.Domain;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Declaration;
import org.petrichor.source.Location;
import org.petrichor.source.Problems;

/** ISO/IEC 15909-2 place/transition nets: whole numbers, and no timing. */
record IsoDialect(FlatNet net, Problems problems) implements Dialect {
  @Override
  public boolean isRated() {
    return false;
  }

  @Override
  public List<Declaration> parametersAndPlaces() {
    List<Declaration> places = new ArrayList<>();
    for (Pnml.Place place : net.all(Pnml.Place.class)) {
      Expr tokens = count(place.initialMarking, place, 0, "an initial marking");
      places.add(
          new Declaration.Places(
              net.at(place), net.nameOf(place), Domain.SINGLE, tokens, Optional.empty()));
    }
    return places;
  }

  @Override
  public Expr multiplicity(Pnml.Arc arc, Role role) {
    return count(arc.inscription, arc, 1, "an arc weight");
  }

  @Override
  public Timing timing(Pnml.Transition transition) {
    return Timing.none(net.at(transition));
  }

  /** The least value allowed is also the default. */
  private Expr count(Pnml.@Nullable Label label, Pnml.Element owner, int least, String what) {
    String text = Pnml.Label.content(label);
    Location at = net.at(label == null ? owner : label);
    Optional<Scalar> number = Scalar.parse(text).filter(n -> n.isWhole() && n.value() >= least);
    if (number.isEmpty() && !text.isEmpty()) {
      problems.add(
          at, "%s must be a whole number, %d or more, not '%s'".formatted(what, least, text));
    }
    return new Expr.Literal(at, number.orElse(Scalar.of(least)));
  }
}
