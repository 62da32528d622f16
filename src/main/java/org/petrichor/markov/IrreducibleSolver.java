package org.petrichor.markov;

import org.petrichor.api.NoAnswerException;
import org.petrichor.api.Progress;
import org.petrichor.api.SolveOptions;

/** Chooses among the algorithms for an irreducible chain, and falls back from each to the next. */
public final class IrreducibleSolver {
  /**
   * Elimination comes first if it takes no more multiplications than this: a fraction of a second.
   */
  private static final double CHEAP_WORK = 1e9;

  /** It also does if it costs no more for each arc than a few hundred sweeps would. */
  private static final double CHEAP_WORK_PER_ARC = 1500;

  /** When all else has failed, elimination may take minutes. */
  private static final double UTMOST_WORK = 1e12;

  private final SolveOptions options;

  public IrreducibleSolver(SolveOptions options) {
    this.options = options;
  }

  /** The solution of a chain of one state. */
  Stationary certainty() {
    return new Stationary(new double[] {1}, 0, 0, true, "graph analysis alone");
  }

  /** The stationary distribution, to the tolerance on each probability. */
  public Stationary solve(Chain chain) {
    if (chain.size() == 1) {
      return certainty();
    }
    double cheap = Math.max(CHEAP_WORK, CHEAP_WORK_PER_ARC * chain.incoming.entries());
    Iteration iteration = new Iteration(chain, options);
    Progress progress = options.progress();
    return FrontalElimination.solve(chain, cheap, progress)
        .or(iteration::byGaussSeidel)
        .or(iteration::byAggregation)
        .or(() -> FrontalElimination.solve(chain, UTMOST_WORK, progress))
        .orElseThrow(
            () ->
                new NoAnswerException(NoAnswerException.Reason.NOT_CONVERGED, iteration.failure()));
  }
}
