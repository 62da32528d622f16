package org.petrichor.report.picture;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Builds XML or HTML in which all text and every attribute's value is escaped. */
public final class Markup {
  private static final Pattern UNFIT =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

  private final StringBuilder out = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  /** Starts an element. Attributes are names and values in turn. */
  public Markup open(String tag, Object... attributes) {
    start(tag, attributes).append(">\n");
    open.push(tag);
    return this;
  }

  /** Ends the element that was opened last. */
  public Markup close() {
    out.append("</").append(open.pop()).append(">\n");
    return this;
  }

  /** Adds an element without content. */
  public Markup empty(String tag, Object... attributes) {
    start(tag, attributes).append("/>\n");
    return this;
  }

  /** Adds an element that holds only text. */
  public Markup text(String tag, String text, Object... attributes) {
    start(tag, attributes).append('>').append(escape(text)).append("</").append(tag).append(">\n");
    return this;
  }

  /** Adds what another builder has made. */
  public Markup add(Markup other) {
    out.append(other);
    return this;
  }

  /** The text so far, with every open element ended. */
  @Override
  public String toString() {
    return out + open.stream().map(tag -> "</" + tag + ">\n").collect(Collectors.joining());
  }

  /** A coordinate, to a tenth of a pixel. */
  static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 10), 1).stripTrailingZeros().toPlainString();
  }

  /**
   * The text on one line, with a mark for each character that XML forbids or that reorders text.
   */
  static String visible(String text) {
    return UNFIT.matcher(text.replace('\n', ' ').replace('\t', ' ')).replaceAll("�");
  }

  private StringBuilder start(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      String value =
          attributes[i + 1] instanceof Double d ? number(d) : attributes[i + 1].toString();
      out.append(' ').append(attributes[i]).append("=\"").append(escape(value)).append('"');
    }
    return out;
  }

  private static String escape(String text) {
    return visible(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
