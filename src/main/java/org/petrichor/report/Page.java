package org.petrichor.report;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.petrichor.source.Spelling;

/** Plain text made of aligned tables, with a blank line between them. */
final class Page {
  /** A longer table is abridged to its first and last rows. */
  private static final int LONG = 100;

  private static final int KEPT = 15;

  /** A longer cell pushes its own row out, and not the whole column. */
  private static final int WIDE = 60;

  private final Writer out;
  private final boolean complete;
  private boolean started;

  Page(Writer out, boolean complete) {
    this.out = out;
    this.complete = complete;
  }

  /** Lines of a label and a value. */
  void facts(List<List<String>> facts) throws IOException {
    write(facts);
  }

  /** A table with a heading row, abridged if it is long. An empty one is left out. */
  <T> void table(List<String> heading, Collection<T> items, Function<T, List<String>> row)
      throws IOException {
    List<T> all = List.copyOf(items);
    if (complete || all.size() <= LONG) {
      wholeTable(heading, all, row);
      return;
    }
    List<List<String>> rows = new ArrayList<>(List.of(heading));
    all.subList(0, KEPT).forEach(item -> rows.add(row.apply(item)));
    rows.add(List.of("... " + Spelling.count(all.size() - 2L * KEPT) + " more; --all lists them"));
    all.subList(all.size() - KEPT, all.size()).forEach(item -> rows.add(row.apply(item)));
    write(rows);
  }

  /** A table that is never abridged. */
  <T> void wholeTable(List<String> heading, Collection<T> items, Function<T, List<String>> row)
      throws IOException {
    if (!items.isEmpty()) {
      write(Stream.concat(Stream.of(heading), items.stream().map(row)).toList());
    }
  }

  void line(String text) throws IOException {
    write(List.of(List.of(text)));
  }

  /** Some terms joined into a sum, which is cut short if they are many. */
  String sum(List<String> terms) {
    return complete || terms.size() <= 2 * KEPT
        ? String.join(" + ", terms)
        : String.join(" + ", terms.subList(0, KEPT))
            + " + ... ("
            + Spelling.count(terms.size(), "term")
            + ")";
  }

  /** Takes rows one at a time. */
  interface Table {
    void add(List<String> row) throws IOException;
  }

  /** Starts a table whose rows are not known yet, from each column's heading and sample cells. */
  Table growingTable(List<List<String>> columns) throws IOException {
    Table table =
        open(
            columns.stream()
                .mapToInt(cells -> cells.stream().mapToInt(Page::room).max().orElse(0))
                .toArray());
    table.add(columns.stream().map(cells -> cells.get(0)).toList());
    return table;
  }

  private void write(List<List<String>> rows) throws IOException {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i + 1 < row.size(); i++) {
        widths[i] = Math.max(widths[i], room(row.get(i)));
      }
    }
    Table table = open(widths);
    for (List<String> row : rows) {
      table.add(row);
    }
  }

  private Table open(int[] widths) throws IOException {
    out.write(started ? "\n" : "");
    started = true;
    return row -> {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String cell = Terminal.oneLine(row.get(i));
        line.append(cell).append(" ".repeat(Math.max(0, widths[i] - width(cell)) + 2));
      }
      out.write(line.toString().stripTrailing() + "\n");
    };
  }

  private static int room(String cell) {
    return Math.min(WIDE, width(Terminal.oneLine(cell)));
  }

  /** Columns on a terminal: an accent takes none, and an ideograph two. */
  private static int width(String text) {
    return text.codePoints()
        .map(
            c ->
                Character.getType(c) == Character.NON_SPACING_MARK
                    ? 0
                    : Character.isIdeographic(c) ? 2 : 1)
        .sum();
  }
}
