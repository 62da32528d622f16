package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins edges to their nodes, so that no two share a line or an arrowhead. */
final class Router {
  private static final double LANE = 9;

  /** The distance between two ends on an outline at which their arrowheads stay apart. */
  private static final double APART = 9;

  /** Ends are nudged apart by this angle, so many times at most. */
  private static final double NUDGE = 0.03;

  private static final int NUDGES = 18;

  private Router() {}

  /** Where an edge meets a node. */
  private static final class End {
    private double bearing;

    End(double bearing) {
      this.bearing = bearing;
    }
  }

  /** Routes through the given bends, one list for each edge. */
  static List<Route> route(List<Diagram.Edge> edges, List<Glyph> glyphs, List<List<Point>> given) {
    List<List<Point>> bends = withLanes(edges, glyphs, given);
    List<List<End>> atNode = glyphs.stream().<List<End>>map(glyph -> new ArrayList<>()).toList();
    List<End> tails = new ArrayList<>();
    List<End> heads = new ArrayList<>();
    for (int e = 0; e < edges.size(); e++) {
      Glyph tail = glyphs.get(edges.get(e).from());
      Glyph head = glyphs.get(edges.get(e).to());
      List<Point> way = joined(tail.centre(), bends.get(e), head.centre());
      tails.add(new End(tail.bearing(way.get(1))));
      heads.add(new End(head.bearing(way.get(way.size() - 2))));
      atNode.get(edges.get(e).from()).add(tails.get(e));
      atNode.get(edges.get(e).to()).add(heads.get(e));
    }
    IntStream.range(0, glyphs.size()).forEach(n -> spread(glyphs.get(n), atNode.get(n)));
    List<Route> routes = new ArrayList<>();
    for (int e = 0; e < edges.size(); e++) {
      Point start = glyphs.get(edges.get(e).from()).rim(tails.get(e).bearing);
      Point end = glyphs.get(edges.get(e).to()).rim(heads.get(e).bearing);
      routes.add(new Route(edges.get(e), joined(start, bends.get(e), end)));
    }
    return routes;
  }

  static List<Point> joined(Point start, List<Point> bends, Point end) {
    return Stream.of(List.of(start), bends, List.of(end)).flatMap(List::stream).toList();
  }

  /** Gives a bend of its own to each of several straight edges between the same two nodes. */
  private static List<List<Point>> withLanes(
      List<Diagram.Edge> edges, List<Glyph> glyphs, List<List<Point>> given) {
    List<List<Point>> bends = new ArrayList<>(given);
    IntStream.range(0, edges.size())
        .filter(e -> given.get(e).isEmpty())
        .boxed()
        .collect(Collectors.groupingBy(e -> pair(edges.get(e))))
        .forEach(
            (pair, twins) -> {
              Point first = glyphs.get(pair.get(0)).centre();
              Point last = glyphs.get(pair.get(1)).centre();
              for (int i = 0; twins.size() > 1 && i < twins.size(); i++) {
                double aside = LANE * (2 * i - twins.size() + 1);
                bends.set(
                    twins.get(i), List.of(first.towards(last, first.distance(last) / 2, aside)));
              }
            });
    return bends;
  }

  private static List<Integer> pair(Diagram.Edge edge) {
    return List.of(Math.min(edge.from(), edge.to()), Math.max(edge.from(), edge.to()));
  }

  private static void spread(Glyph glyph, List<End> ends) {
    ends.sort(Comparator.comparingDouble(end -> end.bearing));
    for (int round = 0; ends.size() > 1 && round < NUDGES; round++) {
      for (int i = 0; i < ends.size(); i++) {
        End one = ends.get(i);
        End next = ends.get((i + 1) % ends.size());
        double between = next.bearing - one.bearing + (i + 1 == ends.size() ? 2 * Math.PI : 0);
        if (between < Math.PI / 2
            && glyph.rim(one.bearing).distance(glyph.rim(next.bearing)) < APART) {
          one.bearing -= NUDGE;
          next.bearing += NUDGE;
        }
      }
    }
  }
}
