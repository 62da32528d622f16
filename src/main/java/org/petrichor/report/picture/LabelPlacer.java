package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds each label a spot beside its owner that covers nothing, and that few arcs cross. */
final class LabelPlacer {
  private static final double GAP = 3;

  /**
   * The spots round a node, in order of preference. In each direction a label is centred (0), clear
   * of the node's middle, where an arc may leave (1), or clear of the whole node (2).
   */
  private static final int[][] SIDES = {
    {0, 2}, {0, -2}, {2, 0}, {-2, 0}, {1, 2}, {-1, 2}, {1, -2}, {-1, -2}, {2, 1}, {2, -1}, {-2, 1},
    {-2, -1}, {2, 2}, {-2, 2}, {2, -2}, {-2, -2}
  };

  private static final double[] SHARES = {0.5, 0.35, 0.65, 0.2, 0.8};
  private static final int ROUNDS = 3;

  private final List<Glyph> glyphs;
  private final List<Route> routes;

  /** For each label, its spots that cover no symbol, best first. */
  private final List<List<Label>> spots = new ArrayList<>();

  LabelPlacer(List<Glyph> glyphs, List<Route> routes) {
    this.glyphs = glyphs;
    this.routes = routes;
  }

  /** Empty if some label cannot be kept clear of the symbols and the other labels. */
  Optional<Layout> place() {
    glyphs.forEach(glyph -> offer(around(glyph)));
    routes.stream()
        .filter(route -> !route.edge().text().isEmpty())
        .forEach(route -> offer(along(route)));
    if (spots.stream().anyMatch(List::isEmpty)) {
      return Optional.empty();
    }
    List<Label> chosen = settle(spots.stream().map(list -> list.get(0)));
    return IntStream.range(0, chosen.size()).allMatch(i -> isFree(chosen.get(i), i, chosen))
        ? Optional.of(layout(chosen))
        : Optional.empty();
  }

  /** Starts from labels that have room, and moves a node's label if a better spot is free. */
  Layout improve(List<Label> names, List<Label> tags) {
    for (int n = 0; n < glyphs.size(); n++) {
      boolean inside = glyphs.get(n).node().kind().isMarking();
      offer(
          inside ? Stream.empty() : Stream.concat(Stream.of(names.get(n)), around(glyphs.get(n))));
    }
    return layout(settle(Stream.concat(names.stream(), tags.stream())));
  }

  private List<Label> settle(Stream<Label> start) {
    List<Label> chosen = new ArrayList<>(start.toList());
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = spots.size() - 1; i >= 0; i--) {
        int owner = i;
        spots.get(i).stream()
            .filter(spot -> isFree(spot, owner, chosen))
            .findFirst()
            .ifPresent(spot -> chosen.set(owner, spot));
      }
    }
    return chosen;
  }

  private Layout layout(List<Label> chosen) {
    return new Layout(
        glyphs,
        routes,
        chosen.subList(0, glyphs.size()),
        chosen.subList(glyphs.size(), chosen.size()));
  }

  private void offer(Stream<Label> candidates) {
    Map<Long, List<Label>> byFaults =
        candidates
            .filter(label -> glyphs.stream().noneMatch(glyph -> glyph.box().overlaps(label.box())))
            .collect(Collectors.groupingBy(this::faults, TreeMap::new, Collectors.toList()));
    spots.add(byFaults.values().stream().flatMap(List::stream).toList());
  }

  /** A name by the wrong node misleads, which is worse than an arc behind it. */
  private long faults(Label label) {
    Box letters = label.box().grown(1);
    return 2 * routes.stream().filter(route -> route.crosses(letters)).count()
        + 3 * label.neighbours(glyphs);
  }

  private static boolean isFree(Label spot, int owner, List<Label> chosen) {
    Box room = spot.box().grown(GAP);
    return IntStream.range(0, chosen.size())
        .noneMatch(i -> i != owner && chosen.get(i).box().overlaps(room));
  }

  private static Stream<Label> around(Glyph glyph) {
    Label label = Label.of(glyph.node().text());

    double halfWidth = label.box().width() / 2 + GAP;
    double halfHeight = label.box().height() / 2 + GAP;
    double[] dx = {0, halfWidth, halfWidth + glyph.box().width() / 2};
    double[] dy = {0, halfHeight, halfHeight + glyph.box().height() / 2};
    return Arrays.stream(SIDES)
        .map(
            side ->
                glyph
                    .centre()
                    .plus(
                        Math.copySign(dx[Math.abs(side[0])], side[0]),
                        Math.copySign(dy[Math.abs(side[1])], side[1])))
        .map(label::at);
  }

  /**
   * Spots beside an arc or on it, but none so near another arc that it might be read as that one's.
   */
  private Stream<Label> along(Route route) {
    Label label = Label.of(route.edge().text());
    List<Label> candidates = new ArrayList<>();
    for (double share : SHARES) {
      Point on = route.beside(share, 0);
      Point off = route.beside(share, 1);
      double reach =
          Math.abs(off.x() - on.x()) * label.box().width()
              + Math.abs(off.y() - on.y()) * label.box().height();
      candidates.add(label.at(route.beside(share, reach / 2 + GAP)));
      candidates.add(label.at(route.beside(share, -reach / 2 - GAP)));
      candidates.add(label.at(on));
    }
    return candidates.stream().filter(spot -> isClearlyNearest(route, spot.box().centre()));
  }

  private boolean isClearlyNearest(Route own, Point point) {
    double distance = 1.6 * own.distance(point) + GAP;
    return routes.stream()
        .allMatch(route -> route.equals(own) || route.distance(point) >= distance);
  }
}
