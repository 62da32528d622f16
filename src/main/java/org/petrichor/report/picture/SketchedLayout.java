package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Keeps the positions that a file gives, and spreads them until the labels have room. */
final class SketchedLayout {
  /** The usual distance between neighbours, in pixels, before any spreading. */
  private static final double PITCH = 68;

  private static final double GROWTH = 1.15;
  private static final int ATTEMPTS = 10;

  /** One more step of growth must free this share of the labels from arcs and from other nodes. */
  private static final double PRICE_OF_GROWTH = 0.012;

  /** The widest picture, in pixels: a stray node far from the rest must not shrink them to dots. */
  private static final double WIDEST = 20_000;

  private SketchedLayout() {}

  /** Empty if nodes lie on top of each other, as when a program has put them all at one point. */
  static Optional<Layout> of(Diagram diagram) {
    List<Point> positions = diagram.nodes().stream().map(n -> n.position().orElseThrow()).toList();
    double pitch = medianGap(positions);
    Optional<Layout> best = Optional.empty();
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; pitch > 0 && step < ATTEMPTS && step * PRICE_OF_GROWTH < least; step++) {
      Optional<Layout> layout = scaled(diagram, positions, PITCH / pitch * Math.pow(GROWTH, step));
      double cost = step * PRICE_OF_GROWTH + layout.map(SketchedLayout::shareCramped).orElse(least);
      if (cost < least) {
        least = cost;
        best = layout;
      }
    }
    return best.filter(layout -> layout.bounds().width() + layout.bounds().height() < WIDEST);
  }

  private static Optional<Layout> scaled(Diagram diagram, List<Point> positions, double scale) {
    List<Glyph> glyphs = new ArrayList<>();
    for (int n = 0; n < positions.size(); n++) {
      Glyph glyph =
          Glyph.of(
              diagram.nodes().get(n),
              positions.get(n).times(scale),
              runsAcross(diagram, positions, n));
      if (glyphs.stream().anyMatch(other -> other.box().overlaps(glyph.box().grown(4)))) {
        return Optional.empty();
      }
      glyphs.add(glyph);
    }
    List<List<Point>> bends =
        diagram.edges().stream().map(edge -> bends(edge, scale, glyphs)).toList();
    return new LabelPlacer(glyphs, Router.route(diagram.edges(), glyphs, bends)).place();
  }

  /** Some editors list an arc's two ends among its bends. */
  private static List<Point> bends(Diagram.Edge edge, double scale, List<Glyph> glyphs) {
    List<Box> ends = List.of(glyphs.get(edge.from()).box(), glyphs.get(edge.to()).box());
    return edge.bends().stream()
        .map(bend -> bend.times(scale))
        .filter(bend -> ends.stream().noneMatch(Box.around(bend, 16, 16)::overlaps))
        .distinct()
        .toList();
  }

  /** Whether the arcs at a node run more across than up and down. */
  private static boolean runsAcross(Diagram diagram, List<Point> positions, int node) {
    Point here = positions.get(node);
    double lean = 0;
    for (Diagram.Edge edge : diagram.edges()) {
      if (edge.from() == node || edge.to() == node) {
        boolean leaves = edge.from() == node;
        Point next =
            edge.bends().isEmpty()
                ? positions.get(leaves ? edge.to() : edge.from())
                : edge.bends().get(leaves ? 0 : edge.bends().size() - 1);
        Point step = here.towards(next, 1, 0);
        lean += Math.abs(step.x() - here.x()) - Math.abs(step.y() - here.y());
      }
    }
    return lean >= 0;
  }

  private static double medianGap(List<Point> positions) {
    double[] gaps =
        IntStream.range(0, positions.size())
            .mapToDouble(
                n ->
                    IntStream.range(0, positions.size())
                        .filter(other -> other != n)
                        .mapToDouble(other -> positions.get(n).distance(positions.get(other)))
                        .min()
                        .orElse(PITCH))
            .sorted()
            .toArray();
    return gaps[gaps.length / 2];
  }

  private static double shareCramped(Layout layout) {
    return Stream.concat(layout.names().stream(), layout.tags().stream())
        .mapToDouble(
            label -> layout.isCrossed(label) || label.neighbours(layout.glyphs()) > 1 ? 1 : 0)
        .average()
        .orElse(0);
  }
}
