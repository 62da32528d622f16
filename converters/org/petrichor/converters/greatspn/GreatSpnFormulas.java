package org.petrichor.converters.greatspn;

import java.util.Optional;
import org.petrichor.converters.draft.Formulas;
import org.petrichor.converters.draft.NetDraft;
import org.petrichor.converters.draft.Node;
import org.petrichor.converters.draft.Role;
import org.petrichor.converters.draft.TransitionDraft;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Scalar;
import org.petrichor.source.Location;

/** GreatSPN's expressions, and what its servers mean in both of its formats. */
final class GreatSpnFormulas extends Formulas {
  GreatSpnFormulas(NetDraft draft) {
    super(draft);
  }

  @Override
  protected Expr name(String name, Location at) {
    return draft.find(Node.Constant.class, "parameter", name, at).use(at);
  }

  @Override
  protected boolean truncates() {
    return true;
  }

  /** Notes a rate or weight that is computed outside the file, and says whether this is one. */
  boolean refuseExternal(TransitionDraft transition, String text) {
    Optional<String> function = external(text);
    function.ifPresent(
        name ->
            draft.notes.unsupportedDelay(transition, "a rate from the external function " + name));
    return function.isPresent();
  }

  /** Times a transition whose arcs have been read. */
  void timed(TransitionDraft transition, Expr rate, Expr servers) {
    boolean infinite =
        servers instanceof Expr.Literal literal && literal.value().equals(Scalar.INFINITY);
    if (infinite && transition.links(Role.INPUT).isEmpty()) {
      draft.notes.obstacle(
          transition.at(),
          "the transition '%s' has infinite servers and no input arc, so GreatSPN gives it no rate; give it one server"
              .formatted(transition.name()));
      transition.timed(rate);
    } else {
      transition.timed(rate, servers);
    }
  }
}
