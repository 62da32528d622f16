package org.petrichor.model;

import java.util.List;
import java.util.Map;

/**
 * Where a file's editor drew the net, by name, with y downwards and a place about 30 units wide.
 *
 * @param routes the bends of each arc that has some, from its tail to its head
 */
public record Sketch(
    Map<String, Point> places, Map<String, Point> transitions, Map<Link, List<Point>> routes) {
  /** The sketch of a file without coordinates. */
  public static final Sketch NONE = new Sketch(Map.of(), Map.of(), Map.of());

  /** The centre of a node, or a bend in an arc. */
  public record Point(double x, double y) {}

  /** How an arc joins its place to its transition. */
  public enum Kind {
    INPUT,
    OUTPUT,
    INHIBITOR
  }

  /** One arc. */
  public record Link(String place, String transition, Kind kind) {}

  public List<Point> bends(String place, String transition, Kind kind) {
    return routes.getOrDefault(new Link(place, transition, kind), List.of());
  }
}
