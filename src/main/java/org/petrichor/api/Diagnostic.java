package org.petrichor.api;

/**
 * One mistake in the input.
 *
 * @param file the file as it was named, or the option that held the text
 * @param line counted from 1; 0 if the mistake concerns the whole file
 * @param column counted in characters from 1; 0 if not known
 * @param message the cause, and what was probably meant
 * @param sourceLine the text of that line; empty if there is none
 */
public record Diagnostic(String file, int line, int column, String message, String sourceLine) {
  private static final int EXCERPT = 120;

  /** A mistake that has no place in the file. */
  public static Diagnostic of(String file, String message) {
    return new Diagnostic(file, 0, 0, message, "");
  }

  /** The position and the message on one line. */
  public String summary() {
    String position = (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
    return file + position + ": " + message;
  }

  /** The summary, then the source line with a mark under the column. */
  @Override
  public String toString() {
    if (sourceLine.isBlank()) {
      return summary();
    }
    int[] characters = sourceLine.replace('\t', ' ').codePoints().toArray();
    int start = characters.length <= EXCERPT ? 0 : Math.max(0, column - EXCERPT / 2);
    start = Math.min(start, characters.length);
    String excerpt = new String(characters, start, Math.min(EXCERPT, characters.length - start));
    String mark = column > 0 ? "\n    " + " ".repeat(Math.max(0, column - 1 - start)) + "^" : "";
    return summary() + "\n    " + excerpt + mark;
  }
}
