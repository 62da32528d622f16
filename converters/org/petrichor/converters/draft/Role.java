package org.petrichor.converters.draft;

import org.petrichor.model.Sketch;

/** The ways in which an arc can join a place to a transition. */
public enum Role {
  INPUT(Sketch.Kind.INPUT),
  OUTPUT(Sketch.Kind.OUTPUT),
  INHIBITOR(Sketch.Kind.INHIBITOR),
  /** Needs as many tokens as its multiplicity, and takes none. */
  READ(Sketch.Kind.INPUT),
  /** Needs exactly as many tokens as its multiplicity, and takes none. */
  EQUAL(Sketch.Kind.INPUT),
  /** Empties the place, and then puts in as many tokens as its multiplicity. */
  RESET(Sketch.Kind.INPUT);

  final Sketch.Kind drawn;

  Role(Sketch.Kind drawn) {
    this.drawn = drawn;
  }

  /** The role of an ordinary arc that starts at this node. */
  public static Role ordinary(Node from) {
    return from instanceof Node.Place ? INPUT : OUTPUT;
  }
}
