package org.petrichor.report.picture;

import java.util.List;
import java.util.stream.Stream;

/**
 * Where everything in a diagram goes.
 *
 * @param names the label of each node, in order
 * @param tags the labels of the edges that have one
 */
record Layout(List<Glyph> glyphs, List<Route> routes, List<Label> names, List<Label> tags) {
  /** The length of arc, in pixels, that is as hard to follow as one crossing. */
  private static final double CROSSING = 150;

  /** The least box that holds it all. */
  Box bounds() {
    return Stream.of(
            glyphs.stream().map(Glyph::box),
            Stream.concat(names.stream(), tags.stream()).map(Label::box),
            routes.stream().flatMap(route -> route.points().stream()).map(p -> Box.around(p, 0, 0)))
        .flatMap(boxes -> boxes)
        .reduce(Box::union)
        .orElseThrow();
  }

  boolean isCrossed(Label label) {
    return routes.stream().anyMatch(route -> route.crosses(label.box()));
  }

  /**
   * How hard it is to read: the length of its arcs, and more where they cross a name or each other.
   */
  double clutter() {
    long crossings = 4 * names.stream().filter(this::isCrossed).count();
    for (int i = 0; i < routes.size(); i++) {
      crossings += routes.subList(0, i).stream().filter(routes.get(i)::crosses).count();
    }
    return routes.stream().mapToDouble(Route::length).sum() + CROSSING * (double) crossings;
  }
}
