package org.petrichor.report.picture;

import java.util.List;
import java.util.stream.IntStream;

/** The way that an edge takes, from the rim of its tail to the rim of its head. */
record Route(Diagram.Edge edge, List<Point> points) {

  boolean crosses(Box box) {
    for (int i = 1; i < points.size(); i++) {
      if (box.isCrossed(points.get(i - 1), points.get(i))) {
        return true;
      }
    }
    return false;
  }

  boolean crosses(Route other) {
    return IntStream.range(1, points.size())
        .anyMatch(
            i ->
                IntStream.range(1, other.points.size())
                    .anyMatch(j -> separates(i, other, j) && other.separates(j, this, i)));
  }

  /** The distance to its nearest point. */
  double distance(Point point) {
    return IntStream.range(1, points.size())
        .mapToDouble(end -> distance(end, point))
        .min()
        .orElseThrow();
  }

  double length() {
    return IntStream.range(1, points.size()).mapToDouble(this::leg).sum();
  }

  /** The point a share of the way along, and some distance to the left of it. */
  Point beside(double share, double aside) {
    double rest = share * length();
    int end = 1;
    for (; end + 1 < points.size() && rest > leg(end); end++) {
      rest -= leg(end);
    }
    return points.get(end - 1).towards(points.get(end), rest, aside);
  }

  private double leg(int end) {
    return points.get(end - 1).distance(points.get(end));
  }

  /** Whether the line of one of these legs has the ends of another's leg on opposite sides. */
  private boolean separates(int end, Route other, int otherEnd) {
    return side(end, other.points.get(otherEnd - 1)) * side(end, other.points.get(otherEnd)) < 0;
  }

  private double side(int end, Point point) {
    Point from = points.get(end - 1);
    Point to = points.get(end);
    return (to.x() - from.x()) * (point.y() - from.y())
        - (to.y() - from.y()) * (point.x() - from.x());
  }

  private double distance(int end, Point point) {
    Point from = points.get(end - 1);
    Point to = points.get(end);
    double dot =
        (to.x() - from.x()) * (point.x() - from.x()) + (to.y() - from.y()) * (point.y() - from.y());
    double along = dot <= 0 ? 0 : Math.min(leg(end), dot / leg(end));
    return from.towards(to, along, 0).distance(point);
  }
}
