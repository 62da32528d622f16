package org.petrichor.statespace;

import org.petrichor.api.SolveOptions;
import org.petrichor.net.Choices;
import org.petrichor.net.Firing;
import org.petrichor.net.FiringRule;

/** Tells how often each transition fires, per unit of time spent in a state. For one thread. */
interface Flows {
  /** Reports the firings in the state, which has this marking, scaled by its probability. */
  void report(int state, int[] marking, double probability, Outcomes outcomes);

  /** Flows that are found by applying the firing rule again. */
  static Flows byRule(FiringRule rule, Independence independence, SolveOptions options) {
    Resolver resolver = new Resolver(rule, independence, options);
    Choices choices = new Choices();
    int[] next = new int[rule.net().places().size()];
    return (state, marking, probability, outcomes) -> {
      rule.enabledTimed(marking, choices);
      for (int i = 0; i < choices.size(); i++) {
        Firing firing = choices.firing(i);
        double flow = probability * choices.intensity(i);
        outcomes.fired(firing.index(), flow);
        if (independence.mayEnable(firing)) {
          firing.fire(marking, next);
          resolver.resolve(next, flow, outcomes);
        }
      }
    };
  }
}
