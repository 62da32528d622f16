package org.petrichor.report.picture;

/** A node's symbol and the room that it takes. */
record Glyph(Diagram.Node node, Box box) {
  static final double RADIUS = 17;

  /** The width of the ring that marks a place's building block. */
  static final double RING = 5;

  private static final double BAR = 32;

  /** The symbol at a point; a transition's bar stands upright or lies flat. */
  static Glyph of(Diagram.Node node, Point centre, boolean upright) {
    if (node.kind().isMarking()) {
      Box text = Label.of(node.text()).box();
      return new Glyph(
          node, Box.around(centre, Math.max(BAR, text.width() + 14), text.height() + 12));
    }
    if (node.kind() == Diagram.Kind.PLACE) {
      double across = 2 * (RADIUS + (node.paint().block().isPresent() ? RING : 0));
      return new Glyph(node, Box.around(centre, across, across));
    }
    double thickness = node.kind() == Diagram.Kind.IMMEDIATE ? 6 : 14;
    return new Glyph(
        node, Box.around(centre, upright ? thickness : BAR, upright ? BAR : thickness));
  }

  Point centre() {
    return box.centre();
  }

  /** The direction of a point from the centre, in radians. */
  double bearing(Point target) {
    return Math.atan2(target.y() - centre().y(), target.x() - centre().x());
  }

  /** The point of the outline that lies in a direction from the centre. */
  Point rim(double bearing) {
    double dx = Math.cos(bearing);
    double dy = Math.sin(bearing);
    double across =
        node.kind() == Diagram.Kind.PLACE
            ? box.width()
            : Math.min(box.width() / Math.abs(dx), box.height() / Math.abs(dy));
    return centre().plus(dx * across / 2, dy * across / 2);
  }
}
