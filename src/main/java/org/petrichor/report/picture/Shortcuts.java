package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Takes out the bends of a layered route that no symbol or label calls for. */
final class Shortcuts {
  private static final double CLEARANCE = 7;

  private final List<Diagram.Edge> edges;
  private final List<Glyph> glyphs;
  private final List<Label> names;
  private final List<Label> tags;

  /** The nodes whose labels have no other spot, so that even their own arcs must go round them. */
  private final Set<Integer> hemmedIn = new HashSet<>();

  Shortcuts(List<Diagram.Edge> edges, List<Glyph> glyphs, List<Label> names, List<Label> tags) {
    this.edges = edges;
    this.glyphs = glyphs;
    this.names = names;
    this.tags = tags;
  }

  /**
   * The layout with the bends that are needed.
   *
   * @param pins for each edge, the centre of its label, through which it must still pass
   */
  Layout take(List<List<Point>> bends, List<Optional<Point>> pins) {
    while (true) {
      List<List<Point>> fewer =
          IntStream.range(0, edges.size())
              .mapToObj(e -> needed(edges.get(e), bends.get(e), pins.get(e)))
              .toList();
      Layout layout =
          new LabelPlacer(glyphs, Router.route(edges, glyphs, fewer)).improve(names, tags);
      List<Integer> crossed =
          IntStream.range(0, names.size())
              .filter(n -> layout.isCrossed(layout.names().get(n)))
              .boxed()
              .toList();
      if (!hemmedIn.addAll(crossed)) {
        return layout;
      }
    }
  }

  private List<Point> needed(Diagram.Edge edge, List<Point> bends, Optional<Point> label) {

    if (edge.from() == edge.to()) {
      return bends;
    }
    List<Point> way =
        new ArrayList<>(
            Router.joined(glyphs.get(edge.from()).centre(), bends, glyphs.get(edge.to()).centre()));
    int pinned = label.map(centre -> insert(way, centre)).orElse(0);
    List<Box> obstacles = obstacles(edge, label);
    List<Point> kept = new ArrayList<>();
    for (int at = 0; at < way.size() - 1; ) {
      int next = at < pinned ? pinned : way.size() - 1;
      while (next > at + 1 && isBlocked(way.get(at), way.get(next), obstacles)) {
        next--;
      }
      kept.add(way.get(next));
      at = next;
    }
    return kept.subList(0, kept.size() - 1);
  }

  private List<Box> obstacles(Diagram.Edge edge, Optional<Point> label) {
    List<Box> obstacles = new ArrayList<>();
    for (int n = 0; n < glyphs.size(); n++) {
      boolean own = n == edge.from() || n == edge.to();
      if (!own) {
        obstacles.add(glyphs.get(n).box().grown(CLEARANCE));
      }
      if (!own || (hemmedIn.contains(n) && !glyphs.get(n).node().kind().isMarking())) {
        obstacles.add(names.get(n).box().grown(3));
      }
    }
    tags.stream()
        .map(Label::box)
        .filter(box -> label.filter(pin -> pin.distance(box.centre()) < 1).isEmpty())
        .forEach(box -> obstacles.add(box.grown(3)));
    return obstacles;
  }

  private static boolean isBlocked(Point from, Point to, List<Box> obstacles) {
    return obstacles.stream().anyMatch(box -> box.isCrossed(from, to));
  }

  /** Puts a point where it lengthens the way least, and returns its position. */
  private static int insert(List<Point> way, Point point) {
    ToDoubleFunction<Integer> detour =
        i ->
            way.get(i - 1).distance(point)
                + point.distance(way.get(i))
                - way.get(i - 1).distance(way.get(i));
    int best =
        IntStream.range(1, way.size())
            .boxed()
            .min(Comparator.comparingDouble(detour))
            .orElseThrow();
    way.add(best, point);
    return best;
  }
}
