package org.petrichor.structure;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Sparse Gaussian elimination over the integers: a matrix's rank and its left null space. */
public final class Echelon {
  /** A reduced row, and its column that no later pivot has. */
  public record Pivot(int column, Combination row) {}

  /** A row that the earlier ones span, and the weights, its own positive, that sum to zero. */
  public record Dependency(int row, IntVector weights) {}

  private final List<Pivot> pivots = new ArrayList<>();
  private final List<Dependency> dependencies = new ArrayList<>();

  /** Reduces the rows in the order given. */
  public Echelon(List<IntVector> rows, int columns) {
    int[] usesLeft = new int[columns];
    rows.forEach(row -> IntStream.range(0, row.size()).forEach(n -> usesLeft[row.index(n)]++));
    int[] pivotOf = new int[columns];
    Arrays.fill(pivotOf, Integer.MAX_VALUE);
    for (int r = 0; r < rows.size(); r++) {
      IntVector original = rows.get(r);
      IntStream.range(0, original.size()).forEach(n -> usesLeft[original.index(n)]--);
      Combination row = new Combination(IntVector.unit(r), original);
      for (int p = earliest(row.sum(), pivotOf);
          p < pivots.size();
          p = earliest(row.sum(), pivotOf)) {
        row = row.cancel(pivots.get(p).column(), pivots.get(p).row());
      }
      if (row.sum().size() == 0) {
        dependencies.add(new Dependency(r, row.weights()));
      } else {
        int column = bestColumn(row.sum(), usesLeft);
        pivotOf[column] = pivots.size();
        pivots.add(new Pivot(column, row));
      }
    }
  }

  public List<Pivot> pivots() {
    return pivots;
  }

  public List<Dependency> dependencies() {
    return dependencies;
  }

  private static int earliest(IntVector row, int[] pivotOf) {
    int earliest = Integer.MAX_VALUE;
    for (int n = 0; n < row.size(); n++) {
      earliest = Math.min(earliest, pivotOf[row.index(n)]);
    }
    return earliest;
  }

  /** An entry of 1 or -1 spares taking roots, and a column that few rows have spares fill. */
  private static int bestColumn(IntVector row, int[] usesLeft) {
    Comparator<Integer> better =
        Comparator.<Integer, BigInteger>comparing(n -> row.value(n).abs())
            .thenComparingInt(n -> usesLeft[row.index(n)])
            .thenComparingInt(n -> -n);
    return row.index(IntStream.range(0, row.size()).boxed().min(better).orElseThrow());
  }
}
