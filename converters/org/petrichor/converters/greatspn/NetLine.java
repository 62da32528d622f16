package org.petrichor.converters.greatspn;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.petrichor.converters.draft.Labels;
import org.petrichor.expr.Scalar;
import org.petrichor.model.Sketch;
import org.petrichor.source.Location;

/** One line of a {@code .net} file, read field by field. */
final class NetLine {
  private static final Pattern FIELD = Pattern.compile("(?U)\\S+");

  private final Location at;
  private final String text;
  private final Matcher fields;
  private int position;

  NetLine(Location at, String text) {
    this.at = at;
    this.text = text;
    fields = FIELD.matcher(text);
  }

  Location at() {
    return at;
  }

  String word(String what) {
    if (!fields.find(position)) {
      throw at.error("this line ends where " + what + " is expected");
    }
    position = fields.end();
    return fields.group();
  }

  /** A name without the tags that may follow it after a bar. */
  String name() {
    return word("a name").split("\\|", -1)[0];
  }

  Scalar number(String what) {
    return number(word(what), what);
  }

  Scalar number(String word, String what) {
    return Labels.number(word, at)
        .orElseThrow(() -> at.error("expected %s, but found '%s'".formatted(what, word)));
  }

  int whole(String what) {
    Scalar number = number(what);
    if (!number.isWhole() || Math.abs(number.value()) > Integer.MAX_VALUE) {
      throw at.error("expected %s, a whole number, but found %s".formatted(what, number));
    }
    return (int) number.value();
  }

  int count(String what) {
    int count = whole(what);
    if (count < 0) {
      throw at.error(what + " must not be negative");
    }
    return count;
  }

  /** The file's coordinates are a sixth of the editor's. */
  Optional<Sketch.Point> point() {
    return Labels.point(word("a coordinate"), word("a coordinate"))
        .map(point -> Labels.moved(point, 0, 0, 6 * Project.SCALE));
  }

  /** What follows the list of layers and a label's position: a domain, a guard or an expression. */
  String annotation() {
    boolean layers = !rest().isEmpty();
    while (layers) {
      layers = whole("a layer") != 0;
    }
    if (!rest().isEmpty()) {
      point();
    }
    return rest();
  }

  String rest() {
    return Labels.tidy(text.substring(position));
  }
}
