package org.petrichor.markov;

import java.util.Arrays;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.SolveOptions;
import org.petrichor.numerics.Sums;

/**
 * The long-run distribution of any finite chain: each closed class, times the chance to end in it.
 */
public final class LongRunSolver {
  /** Below this share of time, the restarts are too rare for their ratios to be trusted. */
  private static final double RAREST_RESTART = 1e-200;

  private final Chain chain;
  private final ClosedClasses classes;
  private final IrreducibleSolver solver;

  private LongRunSolver(Chain chain, ClosedClasses classes, SolveOptions options) {
    this.chain = chain;
    this.classes = classes;
    // The error in a class's weight and the error within it add up.
    double share = Math.max(SolveOptions.MIN_TOLERANCE, options.tolerance() / 3);
    solver = new IrreducibleSolver(classes.count() > 1 ? options.withTolerance(share) : options);
  }

  /**
   * Solves the chain to a relative tolerance on each probability.
   *
   * @param initial the probability of starting in each of the first states
   */
  public static Stationary solve(
      Chain chain, ClosedClasses classes, double[] initial, SolveOptions options) {
    return new LongRunSolver(chain, classes, options).solve(initial);
  }

  private Stationary solve(double[] initial) {
    Buckets groups = classes.members();
    if (groups.size(0) == chain.size()) {
      return solver.solve(chain);
    }
    Stationary weights = classes.count() == 1 ? solver.certainty() : endings(initial);
    Stationary worst = solver.certainty();
    boolean direct = weights.direct();
    double[] probabilities = new double[chain.size()];
    int[] local = new int[chain.size()];
    for (int c = 0; c < classes.count(); c++) {
      int[] members = groups.of(c);
      Stationary inside =
          members.length == 1 ? solver.certainty() : solver.solve(restricted(c, members, local));
      for (int i = 0; i < members.length; i++) {
        probabilities[members[i]] = weights.probabilities()[c] * inside.probabilities()[i];
      }
      direct &= inside.direct();
      if (inside.direct() == worst.direct()
          ? inside.relativeError() > worst.relativeError()
          : worst.direct()) {
        worst = inside;
      }
    }
    Stationary named = worst.relativeError() > weights.relativeError() ? worst : weights;
    return new Stationary(
        probabilities,
        weights.relativeError() + worst.relativeError(),
        weights.absoluteError() + worst.absoluteError(),
        direct,
        named.algorithm());
  }

  private Chain restricted(int closedClass, int[] members, int[] local) {
    for (int i = 0; i < members.length; i++) {
      local[members[i]] = i;
    }
    SparseMatrix.Builder rows = new SparseMatrix.Builder();
    for (int state : members) {
      SparseMatrix.Block block = chain.incoming.block(state);
      for (int k = block.start(state); k < block.end(state); k++) {
        if (classes.classOf(block.column(k)) == closedClass) {
          rows.add(local[block.column(k)], block.rate(k));
        }
      }
      rows.endRow();
    }
    return new Chain(rows.build());
  }

  /**
   * The probability of ending in each class. Shrink each class to one state and restart the chain
   * from there at rate 1: the time spent in those states is in proportion to the arrivals.
   */
  private Stationary endings(double[] initial) {
    int[] node = new int[chain.size()];
    int[] nodeOfClass = new int[classes.count()];
    int nodes = 1;
    for (int state = 0; state < node.length; state++) {
      int c = classes.classOf(state);
      if (c >= 0 && nodeOfClass[c] == 0) {
        nodeOfClass[c] = nodes++;
      }
      node[state] = c >= 0 ? nodeOfClass[c] : nodes++;
    }
    Stationary restarted = solver.solve(restarting(node, nodes, nodeOfClass, initial));
    double[] weights =
        Arrays.stream(nodeOfClass).mapToDouble(n -> restarted.probabilities()[n]).toArray();
    double total = Sums.of(weights);
    if (total < RAREST_RESTART) {
      throw new NoAnswerException(
          NoAnswerException.Reason.NOT_CONVERGED,
          "the net takes so long to reach its closed classes that their probabilities underflow;"
              + " try smaller parameters");
    }
    Sums.normalise(weights);
    return new Stationary(
        weights,
        2 * restarted.relativeError(),
        restarted.absoluteError() / total,
        restarted.direct(),
        restarted.algorithm());
  }

  /** Node 0 is the restart, which leads to the initial states. */
  private Chain restarting(int[] node, int nodes, int[] nodeOfClass, double[] initial) {
    SparseMatrix.Builder rows = new SparseMatrix.Builder();
    for (int end : nodeOfClass) {
      rows.add(end, 1);
    }
    rows.endRow();
    Buckets groups = new Buckets(node, nodes);
    for (int n = 1; n < nodes; n++) {
      for (int state : groups.of(n)) {
        if (state < initial.length && initial[state] > 0) {
          rows.add(0, initial[state]);
        }
        SparseMatrix.Block block = chain.incoming.block(state);
        for (int k = block.start(state); k < block.end(state); k++) {
          if (node[block.column(k)] != n) {
            rows.add(node[block.column(k)], block.rate(k));
          }
        }
      }
      rows.endRow();
    }
    return new Chain(rows.build());
  }
}
