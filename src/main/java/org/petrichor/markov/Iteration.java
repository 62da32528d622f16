package org.petrichor.markov;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.petrichor.api.Accuracy;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Sums;
import org.petrichor.source.Spelling;

/**
 * Improves one estimate of an irreducible chain's distribution until every probability meets the
 * tolerance, first by plain sweeps and then, if they are slow or cannot be trusted, by aggregation.
 */
final class Iteration {
  /** Sweeps are given up if this many steps do not cut the change tenfold. */
  private static final int SWEEP_PATIENCE = 15;

  /** Likewise for cycles of aggregation, after which the groups are formed anew. */
  private static final int CYCLE_PATIENCE = 40;

  /** Above this change, the flows that the groups were formed from are still far off. */
  private static final double SETTLED = 0.5;

  private static final int MAX_CYCLES = 800;

  private final Chain chain;
  private final SolveOptions options;
  private final Stopping stopping;
  private final double @Nullable [] guess;
  private double[] x = {};
  private int steps;
  private boolean split;

  Iteration(Chain chain, double @Nullable [] guess, Stopping stopping, SolveOptions options) {
    this.chain = chain;
    this.guess = guess;
    this.stopping = stopping;
    this.options = options;
  }

  Optional<Stationary> byGaussSeidel() {
    restart(guess);
    stopping.reset();
    Sweeps sweeps = new Sweeps(chain, options.threads());
    return converge(sweeps::apply, SWEEP_PATIENCE)
        ? result("Gauss-Seidel, " + Spelling.count((long) steps * Sweeps.COUNT, "sweep"))
        : Optional.empty();
  }

  Optional<Stationary> byAggregation() {
    if (x.length == 0 || !Double.isFinite(Sums.of(x))) {
      restart(null);
    }
    steps = 0;
    stopping.reset();
    while (steps < MAX_CYCLES && Double.isFinite(Sums.of(x))) {
      double before = stopping.error();
      if (converge(settle()::cycle, CYCLE_PATIENCE)) {
        return result("multilevel aggregation, " + Spelling.count(steps, "cycle"));
      }
      if (stopping.isAtRounding() && stopping.error() > before / 2) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Why no result was given, and what to try. */
  String failure() {
    if (split) {
      return "parts of the state space are linked only through markings of probability below"
          + " 1e-250, too small to weigh the parts against each other; try smaller parameters";
    }
    double error = stopping.error();
    String advice =
        error < 0.1
            ? "its estimated error stopped at %s; try a larger --tolerance"
                .formatted(Spelling.number(error, 2))
            : "try smaller parameters, or rates that differ less";
    return "the solver did not converge to " + Spelling.number(options.tolerance()) + ": " + advice;
  }

  private void restart(double @Nullable [] start) {
    x = start == null ? new double[chain.size()] : start;
    Arrays.setAll(x, i -> start == null ? 1.0 / x.length : Math.max(Chain.FLOOR, start[i]));
    steps = 0;
  }

  /** Forms fresh groups every other cycle, until the estimate is near enough for them to last. */
  private Multilevel settle() {
    while (true) {
      Multilevel levels = new Multilevel(chain);
      levels.cycle(x);
      double[] before = x.clone();
      levels.cycle(x);
      steps += 2;
      report(Double.POSITIVE_INFINITY);
      if (!(Anderson.distance(before, x) > SETTLED) || steps >= MAX_CYCLES) {
        return levels;
      }
    }
  }

  private boolean converge(Consumer<double[]> step, int patience) {
    Anderson anderson = new Anderson(x.length, options.threads());
    double[] before = new double[x.length];

    double milestone = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    for (int waited = 0; waited < patience; waited++) {
      System.arraycopy(x, 0, before, 0, x.length);
      step.accept(x);
      Sums.normalise(x);
      steps++;
      anderson.observe(before, x);
      double change = anderson.meanChange();
      if (Double.isNaN(change)) {
        return false;
      }
      report(anderson.largestChange());
      Stopping.Decision decision = stopping.judge(x, anderson.largestChange());
      if (decision != Stopping.Decision.GO_ON) {
        return decision == Stopping.Decision.DONE;
      }
      if (change < milestone / 10) {
        milestone = change;
        waited = 0;
      }
      if (change > 2 * least) {
        anderson.forget();
        least = Double.POSITIVE_INFINITY;
      } else {
        least = Math.min(least, change);
        anderson.extrapolate(x);
      }
    }
    return false;
  }

  /** Progress is counted in tenths of the digits gained. */
  private void report(double change) {
    long wanted = Math.round(10 - 10 * Math.log10(options.tolerance()));
    long gained = Math.round(Math.max(0, -10 * Math.log10(change)));
    options.progress().report("Iterating", Math.min(gained, wanted), wanted);
  }

  private Optional<Stationary> result(String algorithm) {
    split = chain.isSplitByUnderflow(x);
    if (split) {
      return Optional.empty();
    }
    boolean floored = false;
    for (int i = 0; i < x.length; i++) {
      floored |= x[i] < Chain.NEGLIGIBLE;
      x[i] = x[i] < Chain.NEGLIGIBLE ? 0 : x[i];
    }
    return Optional.of(
        new Stationary(
            x, stopping.error(), floored ? Chain.NEGLIGIBLE : 0, Accuracy.CONVERGED, algorithm));
  }
}
