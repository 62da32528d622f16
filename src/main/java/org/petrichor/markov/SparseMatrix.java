package org.petrichor.markov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A square matrix of rates, compressed by row. Rows are kept in blocks, so the entries may number
 * more than 2^31. While there are few distinct rates, each entry holds a two-byte code for its own.
 */
public final class SparseMatrix {
  private static final int SHIFT = 12;
  static final int BLOCK_ROWS = 1 << SHIFT;

  /** The entries of consecutive rows. */
  public static final class Block {
    final int[] starts;
    final int[] columns;
    private char @Nullable [] codes;

    /** The table of distinct rates if there are codes, else the rate of each entry. */
    private double[] rates;

    private Block(int[] starts, int[] columns, char @Nullable [] codes, double[] rates) {
      this.starts = starts;
      this.columns = columns;
      this.codes = codes;
      this.rates = rates;
    }

    public int start(int row) {
      return starts[row & (BLOCK_ROWS - 1)];
    }

    public int end(int row) {
      return starts[(row & (BLOCK_ROWS - 1)) + 1];
    }

    public int column(int entry) {
      return columns[entry];
    }

    public double rate(int entry) {
      return codes == null ? rates[entry] : rates[codes[entry]];
    }

    /** The rates to overwrite, in a matrix built without codes. */
    double[] plainRates() {
      return rates;
    }

    /** The product of a row with a vector. */
    double dot(int row, double[] x) {
      double sum = 0;
      // With != the compiler does not unroll, which for rows this short costs more than it saves.
      for (int k = start(row), end = end(row); k != end; k++) {
        sum += rate(k) * x[columns[k]];
      }
      return sum;
    }

    /** Sets each {@code x[row]} in turn to its product with x over {@code divisors[row]}. */
    void relax(int firstRow, double[] x, double[] divisors, boolean forwards) {
      // Held in locals, these are not read again after each write to x.
      int[] rowStarts = starts;
      int[] sources = columns;
      char[] rateCodes = codes;
      double[] table = rates;
      int rows = rowStarts.length - 1;
      for (int n = 0; n < rows; n++) {
        int i = forwards ? n : rows - 1 - n;
        double sum = 0;
        for (int k = rowStarts[i], end = rowStarts[i + 1]; k != end; k++) {
          sum += table[rateCodes == null ? k : rateCodes[k]] * x[sources[k]];
        }
        // The reciprocal does not wait for the states just updated, as a division would.
        double value = sum * (1 / divisors[firstRow + i]);
        x[firstRow + i] = value > Chain.FLOOR ? value : Chain.FLOOR;
      }
    }
  }

  private final int size;
  private final Block[] blocks;

  /** The label of each code; none if there are no codes. */
  private final int[] labels;

  private SparseMatrix(int size, Block[] blocks, int[] labels) {
    this.labels = labels;
    this.size = size;
    this.blocks = blocks;
  }

  public int size() {
    return size;
  }

  public long entries() {
    return Arrays.stream(blocks).mapToLong(block -> block.columns.length).sum();
  }

  /** The block that holds a row. */
  public Block block(int row) {
    return blocks[row >>> SHIFT];
  }

  /**
   * The same entries, each times the factor for its label; none if the rates were too many to code.
   */
  Optional<SparseMatrix> rescaled(double[] factors) {
    if (labels.length == 0) {
      return Optional.empty();
    }
    double[] table = new double[labels.length];
    Arrays.setAll(
        table, code -> Math.max(Double.MIN_NORMAL, blocks[0].rates[code] * factors[labels[code]]));
    Block[] scaled =
        Arrays.stream(blocks)
            .map(block -> new Block(block.starts, block.columns, block.codes, table))
            .toArray(Block[]::new);
    return Arrays.stream(table).allMatch(Double::isFinite)
        ? Optional.of(new SparseMatrix(size, scaled, labels))
        : Optional.empty();
  }

  /** The sum of each column. */
  double[] columnSums() {
    double[] sums = new double[size];
    for (Block block : blocks) {
      for (int k = 0; k < block.columns.length; k++) {
        sums[block.columns[k]] += block.rate(k);
      }
    }
    return sums;
  }

  /** The number of entries in each column. */
  int[] columnCounts() {
    int[] counts = new int[size];
    for (Block block : blocks) {
      for (int column : block.columns) {
        counts[column]++;
      }
    }
    return counts;
  }

  public SparseMatrix transpose() {
    int[] next = columnCounts();
    Block[] turned = new Block[blocks.length];
    for (int b = 0; b < turned.length; b++) {
      int[] starts = new int[blocks[b].starts.length];
      for (int i = 0; i + 1 < starts.length; i++) {
        starts[i + 1] = Math.addExact(starts[i], next[(b << SHIFT) + i]);
        next[(b << SHIFT) + i] = starts[i];
      }
      int count = starts[starts.length - 1];
      turned[b] =
          blocks[b].codes == null
              ? new Block(starts, new int[count], null, new double[count])
              : new Block(starts, new int[count], new char[count], blocks[b].rates);
    }
    for (int row = 0; row < size; row++) {
      Block from = block(row);
      for (int k = from.start(row), end = from.end(row); k < end; k++) {
        Block to = turned[from.columns[k] >>> SHIFT];
        int slot = next[from.columns[k]]++;
        to.columns[slot] = row;
        if (to.codes != null && from.codes != null) {
          to.codes[slot] = from.codes[k];
        } else {
          to.rates[slot] = from.rates[k];
        }
      }
    }
    return new SparseMatrix(size, turned, labels);
  }

  /** Takes the rows in order. */
  public static final class Builder {
    private final List<Block> blocks = new ArrayList<>();
    private @Nullable RateTable table;
    private int[] starts = new int[16];
    private int[] columns = new int[16];
    private double[] rates = new double[16];
    private int[] labels = new int[16];
    private int rows;
    private int entries;

    /** A builder that codes the rates if it can. */
    public Builder() {
      table = new RateTable();
    }

    /** A builder for a matrix whose rates will be overwritten, or will hardly repeat. */
    public static Builder plain() {
      Builder builder = new Builder();
      builder.table = null;
      return builder;
    }

    /** The number of rows that have been ended. */
    public int rows() {
      return rows;
    }

    /** Adds an entry to the current row. Entries with the same column add up. */
    public void add(int column, double rate) {
      add(column, rate, 0);
    }

    /** Adds an entry with a label, by which it can be rescaled. */
    public void add(int column, double rate, int label) {
      if (entries == columns.length) {
        columns = Arrays.copyOf(columns, Math.multiplyExact(entries, 2));
        rates = Arrays.copyOf(rates, columns.length);
        labels = Arrays.copyOf(labels, columns.length);
      }
      labels[entries] = label;
      columns[entries] = column;
      rates[entries++] = rate;
    }

    public void endRow() {
      int filled = (rows++ & (BLOCK_ROWS - 1)) + 1;
      if (filled == starts.length) {
        starts = Arrays.copyOf(starts, 2 * filled);
      }
      starts[filled] = entries;
      if (filled == BLOCK_ROWS) {
        seal(filled);
      }
    }

    public SparseMatrix build() {
      if (rows % BLOCK_ROWS != 0) {
        seal(rows % BLOCK_ROWS);
      }
      if (table != null) {
        double[] distinct = table.rates();
        blocks.forEach(block -> block.rates = distinct);
      }
      return new SparseMatrix(
          rows, blocks.toArray(Block[]::new), table == null ? new int[0] : table.labels());
    }

    private void seal(int filled) {
      char[] codes = table == null ? null : table.encode(rates, labels, entries);
      if (codes == null && table != null) {
        decodeEarlierBlocks(table.rates());
        table = null;
      }
      blocks.add(
          new Block(
              Arrays.copyOf(starts, filled + 1),
              Arrays.copyOf(columns, entries),
              codes,
              Arrays.copyOf(rates, codes == null ? entries : 0)));
      entries = 0;
    }

    private void decodeEarlierBlocks(double[] distinct) {
      for (Block block : blocks) {
        block.rates = distinct;
        block.rates = IntStream.range(0, block.columns.length).mapToDouble(block::rate).toArray();
        block.codes = null;
      }
    }
  }
}
