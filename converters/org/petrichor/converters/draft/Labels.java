package org.petrichor.converters.draft;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Sketch;
import org.petrichor.source.Location;

/** The text in other tools' labels, as people and locales really write it. */
public final class Labels {
  private static final Pattern BLANKS = Pattern.compile("[\\p{IsWhite_Space}\\u200B\\uFEFF]+");
  private static final Pattern COMMA_DECIMAL = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  private Labels() {}

  /** The text with accents composed, and with single blanks that stand only between words. */
  public static String tidy(String text) {
    return Normalizer.normalize(BLANKS.matcher(text).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  /** A keyword, in lower case. */
  public static String word(String text) {
    return tidy(text).toLowerCase(Locale.ROOT);
  }

  /** The number that a label holds, if it is one. Throws if its comma could group thousands. */
  public static Optional<Scalar> number(String text, Location at) {
    String tidy = tidy(text);
    if (THOUSANDS.matcher(tidy).matches()) {
      throw at.error(
          "'%s' could be %s or %s; write the one that is meant"
              .formatted(tidy, tidy.replace(',', '.'), tidy.replace(",", "")));
    }
    return Scalar.parse(COMMA_DECIMAL.matcher(tidy).matches() ? tidy.replace(',', '.') : tidy);
  }

  /** A point of a drawing. Coordinates do not bear on results, so bad ones are left out. */
  public static Optional<Sketch.Point> point(String x, String y) {
    return coordinate(x).flatMap(left -> coordinate(y).map(top -> new Sketch.Point(left, top)));
  }

  /** A point moved along both axes and then scaled. */
  public static Sketch.Point moved(Sketch.Point point, double right, double down, double scale) {
    return new Sketch.Point((point.x() + right) * scale, (point.y() + down) * scale);
  }

  private static Optional<Double> coordinate(String text) {
    try {
      return Optional.of(Double.parseDouble(text.replace(',', '.'))).filter(x -> Math.abs(x) < 1e9);
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
