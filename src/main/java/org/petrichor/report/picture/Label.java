package org.petrichor.report.picture;

import java.util.List;

/** Lines of text, centred in a box that holds them. */
record Label(List<String> lines, Box box) {
  private static final double WIDEST = 260;
  private static final double PADDING = 2;
  private static final double NEAR = 12;

  /** A label round the origin, with each line that is too long cut short. */
  static Label of(List<String> text) {
    List<String> lines = text.stream().map(line -> Font.fit(line, WIDEST)).toList();
    double width = lines.stream().mapToDouble(Font::width).max().orElse(0) + 2 * PADDING;
    return new Label(lines, Box.around(new Point(0, 0), width, lines.size() * Font.LINE));
  }

  Label at(Point centre) {
    return new Label(lines, Box.around(centre, box.width(), box.height()));
  }

  /** How many symbols are so near that a reader might take this for their label. */
  long neighbours(List<Glyph> glyphs) {
    Box surroundings = box.grown(NEAR);
    return glyphs.stream().filter(glyph -> glyph.box().overlaps(surroundings)).count();
  }
}
