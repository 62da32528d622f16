package org.petrichor.markov;

import java.util.Arrays;

/** A smaller chain whose states are groups of a larger one's, weighted by an estimate. */
final class Aggregation {
  /** Keeps the smaller chain irreducible where a rate underflows. */
  private static final double LEAST_RATE = 1e-300;

  final Chain coarse;

  /** Each group's total under the estimate last given. */
  final double[] totals;

  private final Chain fine;
  private final int[] groupOf;
  private final Buckets groups;

  /** The flow from each group into the one being gathered; zero between gatherings. */
  private final double[] inflows;

  Aggregation(Chain fine, double[] x, Grouping grouping) {
    this.fine = fine;
    groupOf = grouping.groupOf;
    groups = new Buckets(groupOf, grouping.count());
    totals = new double[grouping.count()];
    inflows = new double[totals.length];
    total(x);
    int[] sources = new int[totals.length + 1];
    SparseMatrix.Builder rows = SparseMatrix.Builder.plain();
    for (int group = 0; group < totals.length; group++) {
      int count = gather(group, x, sources);
      for (int n = 0; n < count; n++) {
        if (sources[n] != group) {
          rows.add(sources[n], takeRate(sources[n]));
        }
      }
      inflows[group] = 0;
      rows.endRow();
    }
    coarse = new Chain(rows.build());
  }

  /** Sets the smaller chain's rates and the totals from a new estimate. */
  void update(double[] x) {
    total(x);
    Arrays.fill(coarse.exit, 0);
    for (int group = 0; group < totals.length; group++) {
      for (int m = groups.starts[group], last = groups.starts[group + 1]; m != last; m++) {
        int i = groups.members[m];
        SparseMatrix.Block block = fine.incoming.block(i);
        for (int k = block.start(i), end = block.end(i); k != end; k++) {
          inflows[groupOf[block.column(k)]] += block.rate(k) * x[block.column(k)];
        }
      }
      inflows[group] = 0;
      SparseMatrix.Block block = coarse.incoming.block(group);
      double[] rates = block.plainRates();
      for (int k = block.start(group), end = block.end(group); k != end; k++) {
        rates[k] = takeRate(block.column(k));
        coarse.exit[block.column(k)] += rates[k];
      }
    }
  }

  /** Scales the states of each group so that it has the given total. */
  void correct(double[] x, double[] corrected) {
    for (int i = 0; i < x.length; i++) {
      double value = x[i] / totals[groupOf[i]] * corrected[groupOf[i]];
      x[i] = value > Chain.FLOOR ? value : Chain.FLOOR;
    }
  }

  private void total(double[] x) {
    Arrays.fill(totals, 0);
    for (int i = 0; i < x.length; i++) {
      totals[groupOf[i]] += x[i];
    }
  }

  /** Adds up the flows into a group, and lists the groups that they come from. */
  private int gather(int group, double[] x, int[] sources) {
    int count = 0;
    for (int m = groups.starts[group], last = groups.starts[group + 1]; m != last; m++) {
      int i = groups.members[m];
      SparseMatrix.Block block = fine.incoming.block(i);
      for (int k = block.start(i), end = block.end(i); k != end; k++) {
        int source = groupOf[block.column(k)];
        sources[count] = source;
        // Counts a new source without a branch: only zero has bits that are negative less one.
        count += (int) ((Double.doubleToRawLongBits(inflows[source]) - 1) >>> 63);
        inflows[source] += block.rate(k) * x[block.column(k)] + Double.MIN_NORMAL;
      }
    }
    return count;
  }

  private double takeRate(int source) {
    double rate = inflows[source] / totals[source];
    inflows[source] = 0;
    return rate > LEAST_RATE ? rate : LEAST_RATE;
  }

  /**
   * The largest relative difference between the flows into and out of any group, at every scale
   * from single states to the whole chain. A weakly coupled part with the wrong total hardly moves
   * under iteration, but it stands out here once it has become one group.
   */
  static double imbalance(Chain chain, double[] x) {
    double leastFlow = Chain.NEGLIGIBLE * Arrays.stream(chain.exit).max().orElseThrow();
    double worst = 0;
    Chain level = chain;
    double[] totals = x;
    while (true) {
      // Once the chain is small, pairs cost nothing and follow a narrow passage more closely.
      boolean small = level.incoming.entries() < chain.incoming.entries() / 20 + 100_000;
      Grouping grouping = small ? Grouping.pairs(level, totals) : Grouping.branches(level, totals);
      if (grouping.count() == 1) {
        return worst;
      }
      Aggregation aggregation = new Aggregation(level, totals, grouping);
      totals = aggregation.totals;
      level = aggregation.coarse;
      for (int i = 0; i < totals.length; i++) {
        double in = level.incoming.block(i).dot(i, totals);
        double out = totals[i] * level.exit[i];
        if (Math.max(in, out) > leastFlow) {
          worst = Math.max(worst, Math.abs(in - out) / Math.max(in, out));
        }
      }
    }
  }
}
