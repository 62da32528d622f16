package org.petrichor.statespace;

import org.petrichor.api.SolveOptions;
import org.petrichor.expr.Term;
import org.petrichor.net.Choices;
import org.petrichor.net.Firing;
import org.petrichor.net.FiringRule;

/** Finds the arcs that leave a slice of states, without touching the store. One for each thread. */
final class Expander {
  private final FiringRule rule;
  private final Independence independence;
  private final Resolver resolver;
  private final Choices choices = new Choices();
  private final int[] marking;
  private final int[] next;

  private final Term stop;

  Expander(FiringRule rule, Independence independence, Term stop, SolveOptions options) {
    this.stop = stop;
    this.rule = rule;
    this.independence = independence;
    resolver = new Resolver(rule, independence, options);
    marking = new int[rule.net().places().size()];
    next = new int[marking.length];
  }

  /** A failure is kept in the slice, so that it is reported in the order of the states. */
  Slice expand(Slice slice) {
    Outcomes arcs = slice::add;
    try {
      while (slice.expanded < slice.states) {
        expand(slice, slice.expanded * slice.layout.words, arcs);
        slice.ends[slice.expanded++] = slice.arcs;
      }
    } catch (RuntimeException e) {
      slice.failure = e;
    }
    slice.error = resolver.error();
    return slice;
  }

  private void expand(Slice slice, int source, Outcomes arcs) {
    slice.layout.unpack(slice.sources, source, marking);
    if (Average.holds(stop, marking, rule.net())) {
      return;
    }
    rule.enabledTimed(marking, choices);
    for (int i = 0; i < choices.size(); i++) {
      Firing firing = choices.firing(i);
      slice.following = firing.index();
      if (independence.mayEnable(firing)
          || !addOrdinary(slice, source, firing, choices.intensity(i))) {

        firing.fire(marking, next);
        resolver.resolve(next, choices.intensity(i), arcs);
      }
    }
  }

  /** Adds a constant change to the packed marking itself; false if that cannot be done. */
  private boolean addOrdinary(Slice slice, int source, Firing firing, double rate) {
    if (!firing.hasConstantChange()) {
      return false;
    }
    Layout layout = slice.layout;
    int target = slice.add(rate);
    for (int word = 0; word < layout.words; word++) {
      slice.targets[target + word] = slice.sources[source + word];
    }
    for (int i = 0; i < firing.changeCount(); i++) {
      int place = firing.changedPlace(i);
      if (firing.change(i) > layout.maximum(place) - marking[place]) {
        slice.arcs--;
        return false;
      }
      slice.targets[target + layout.word(place)] += layout.shifted(place, firing.change(i));
    }
    return true;
  }
}
