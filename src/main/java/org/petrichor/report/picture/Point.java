package org.petrichor.report.picture;

/** A position or a step in a picture, with y downwards. */
record Point(double x, double y) {
  Point plus(double dx, double dy) {
    return new Point(x + dx, y + dy);
  }

  /** As SVG writes it. */
  @Override
  public String toString() {
    return Markup.number(x) + "," + Markup.number(y);
  }
}
