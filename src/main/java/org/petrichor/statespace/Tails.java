package org.petrichor.statespace;

import java.util.Arrays;

/**
 * How fast the weight of a marking falls with each further token in each place, read from the
 * markings already weighed. It tells a truncation how far to go in each direction.
 */
final class Tails {
  private static final int BANDS = 16;

  private final int[] least;
  private final int[] widths;

  /** For each place and band of counts, the fall in the logarithm of the weight for one token. */
  private final double[][] slopes;

  Tails(MarkingStore store, double[] weights) {
    int[] most = store.maxima(weights.length);
    least = most.clone();
    for (int state = 0; state < weights.length; state++) {
      for (int p = 0; p < least.length; p++) {
        least[p] = Math.min(least[p], store.tokens(state, p));
      }
    }
    widths = new int[least.length];
    Arrays.setAll(widths, p -> (most[p] - least[p]) / BANDS + 1);
    slopes = new double[least.length][];
    for (int p = 0; p < least.length; p++) {
      double[] heaviest = new double[(most[p] - least[p]) / widths[p] + 1];
      for (int state = 0; state < weights.length; state++) {
        int band = (store.tokens(state, p) - least[p]) / widths[p];
        heaviest[band] = Math.max(heaviest[band], weights[state]);
      }
      slopes[p] = slopes(heaviest, widths[p]);
    }
  }

  /** The last quarter of the bands is bent by the boundary, so it takes the slope before it. */
  private static double[] slopes(double[] heaviest, int width) {
    for (int band = heaviest.length - 2; band >= 0; band--) {
      heaviest[band] = Math.max(heaviest[band], heaviest[band + 1]);
    }
    double[] slopes = new double[heaviest.length - heaviest.length / 4];
    for (int band = 1; band < slopes.length; band++) {
      // Far out, several bands are averaged, as batches of tokens can leave some of them empty.
      int from = band < slopes.length - 1 ? band - 1 : Math.max(0, band - 1 - band / 4);
      slopes[band] =
          heaviest[band] > 0
              ? Math.log(heaviest[from] / heaviest[band]) / (band - from) / width
              : slopes[band - 1];
    }
    return slopes;
  }

  /** The share of one marking's weight that a neighbour is expected to have, at most. */
  double share(int[] from, int[] to) {
    double fall = 0;
    for (int p = 0; p < from.length; p++) {
      if (to[p] > from[p]) {
        int band = Math.max(0, to[p] - least[p]) / widths[p];
        fall += slopes[p][Math.min(band, slopes[p].length - 1)] * (to[p] - from[p]);
      }
    }
    return Math.exp(-fall);
  }
}
