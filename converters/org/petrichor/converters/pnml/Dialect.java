package org.petrichor.converters.pnml;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Declaration;
import org.petrichor.source.Location;

/** What the labels of a net mean in the tool that wrote it. */
interface Dialect {
  /** How a transition is timed; {@code priority} is present for an immediate one. */
  record Timing(Expr rate, Optional<Expr> servers, Optional<Expr> priority) {
    /** The stand-in for a transition of a net without rates. */
    static Timing none(Location at) {
      return new Timing(new Expr.Literal(at, Scalar.ONE), Optional.empty(), Optional.empty());
    }
  }

  /** The ways in which an arc can join a place to a transition. */
  enum Role {
    INPUT,
    OUTPUT,
    INHIBITOR,
    READ
  }

  boolean isRated();

  /** The parameters and places, in an order in which each follows what it uses. */
  List<Declaration> parametersAndPlaces();

  Expr multiplicity(Pnml.Arc arc, Role role);

  /** Whether an input arc of this multiplicity needs a token even when it comes to zero. */
  default boolean needsToken(Expr multiplicity) {
    return false;
  }

  Timing timing(Pnml.Transition transition);

  /** The choices made so far that the user should know of. */
  default Collection<String> warnings() {
    return List.of();
  }
}
