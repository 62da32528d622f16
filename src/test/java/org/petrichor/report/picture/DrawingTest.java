package org.petrichor.report.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.petrichor.report.picture.Diagram.Kind;
import org.petrichor.testing.Scene;

class DrawingTest {
  private static Diagram.Node node(Kind kind, String name, double x, double y) {
    return new Diagram.Node(
        kind, List.of(name), 0, Optional.of(new Point(x, y)), Diagram.Paint.NONE);
  }

  private static Diagram.Edge edge(int from, int to, Point... bends) {
    return new Diagram.Edge(from, to, false, List.of(), List.of(bends));
  }

  private static Scene scene(Drawing drawing) {
    return Scene.of(drawing.svg().toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 500})
  void positionsAndBendsKeepTheirProportionsInAnyUnit(double unit) {
    List<Diagram.Node> nodes =
        List.of(
            node(Kind.PLACE, "A", 0, 0),
            node(Kind.TIMED, "t", 4 * unit, 0),
            node(Kind.PLACE, "B", 4 * unit, 3 * unit));
    Scene scene =
        scene(
            Drawing.of(
                new Diagram(
                    "n",
                    nodes,
                    List.of(edge(0, 1), edge(1, 2), edge(2, 1, new Point(8 * unit, 0))))));
    Rectangle2D a = scene.node("A").symbol();
    Rectangle2D b = scene.node("B").symbol();
    double step = (b.getCenterX() - a.getCenterX()) / 4;
    assertThat(step).isGreaterThan(10);
    assertThat(b.getCenterY() - a.getCenterY()).isCloseTo(3 * step, within(0.3));
    assertThat(scene.all("path").get(2).points("d"))
        .anyMatch(p -> p.distance(a.getCenterX() + 8 * step, a.getCenterY()) < 0.5);
  }

  @Test
  void nodesAtOnePointAreLaidOutAfresh() {
    Drawing drawing =
        Drawing.of(
            new Diagram(
                "n",
                List.of(node(Kind.PLACE, "A", 5, 5), node(Kind.TIMED, "t", 5, 5)),
                List.of(edge(0, 1))));
    assertThat(drawing.keepsPositions()).isFalse();
    assertThat(scene(drawing).collisions()).isEmpty();
  }

  @Test
  void arcsBetweenTheSameNodesStayApart() {
    List<Diagram.Node> nodes = List.of(node(Kind.PLACE, "A", 0, 0), node(Kind.TIMED, "t", 1, 0));
    List<Scene> paths =
        scene(Drawing.of(new Diagram("n", nodes, List.of(edge(0, 1), edge(1, 0))))).all("path");
    assertThat(paths.get(0).points("d"))
        .allMatch(p -> paths.get(1).points("d").stream().allMatch(q -> p.distance(q) > 4));
  }

  @Test
  void eachMultiplicityIsOnTheSideOfItsOwnArc() {
    Random random = new Random(3);
    for (int trial = 0; trial < 50; trial++) {
      List<Diagram.Node> nodes =
          new ArrayList<>(List.of(node(Kind.PLACE, "A", 0, 0), node(Kind.TIMED, "t", 1, 0)));
      nodes.add(node(Kind.PLACE, "Neighbour", random.nextDouble(), 0.7 + random.nextDouble() / 3));
      nodes.add(node(Kind.PLACE, "Another", random.nextDouble(), -0.7 - random.nextDouble() / 3));
      List<Diagram.Edge> edges =
          List.of(
              new Diagram.Edge(0, 1, false, List.of("2"), List.of()),
              new Diagram.Edge(1, 0, false, List.of("3"), List.of()),
              edge(2, 0),
              edge(1, 3));
      Layout layout = SketchedLayout.of(new Diagram("n", nodes, edges)).orElseThrow();
      for (int arc = 0; arc < 2; arc++) {
        double bulge = layout.routes().get(arc).points().get(1).y();
        assertThat(layout.tags().get(arc).box().centre().y() * bulge)
            .as("trial " + trial)
            .isPositive();
      }
    }
  }

  /** Shows that the other tests' check for collisions can fail. */
  @Test
  void aCollisionIsNoticed() {
    Markup svg = Svg.start("t", 100, 100);
    Svg.text(svg, "one", new Point(50, 50), "middle", Svg.INK);
    Svg.text(svg, "two", new Point(60, 55), "middle", Svg.INK);
    Svg.text(svg, "three", new Point(95, 10), "middle", Svg.INK);
    assertThat(Scene.of(svg.toString()).collisions())
        .containsExactly("two on a text", "three off the paper");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sketched", "layered", "markings"})
  void labelsOfRandomDiagramsHaveRoom(String style) {
    Random random = new Random(2);
    boolean sketched = style.equals("sketched");
    List<Kind> kinds =
        Arrays.stream(Kind.values())
            .filter(kind -> kind.isMarking() == style.equals("markings"))
            .toList();
    int kept = 0;
    for (int trial = 0; trial < 15; trial++) {
      int size = 2 + random.nextInt(12);
      List<Diagram.Node> nodes = new ArrayList<>();
      List<Diagram.Edge> edges = new ArrayList<>();
      for (int n = 0; n < size; n++) {
        Kind kind = kinds.get(random.nextInt(kinds.size()));
        int column = n % 4;
        int row = n / 4;
        Optional<Point> at =
            Optional.of(new Point(column + random.nextDouble() / 3, row + random.nextDouble() / 3))
                .filter(p -> sketched);
        nodes.add(
            new Diagram.Node(
                kind,
                text(random, 1 + random.nextInt(3)),
                random.nextInt(12),
                at,
                Diagram.Paint.NONE));
      }
      for (int e = 0; e < size + 2; e++) {
        int from = random.nextInt(size);
        int to =
            style.equals("markings")
                ? random.nextInt(size)
                : (from + 1 + random.nextInt(size - 1)) % size;
        edges.add(
            new Diagram.Edge(
                from, to, random.nextBoolean(), text(random, random.nextInt(2)), List.of()));
      }
      Drawing drawing = Drawing.of(new Diagram("n", nodes, edges));
      assertThat(scene(drawing).collisions()).as("trial " + trial).isEmpty();
      kept += drawing.keepsPositions() ? 1 : 0;
    }
    assertThat(kept).isEqualTo(sketched ? 15 : 0);
  }

  private static List<String> text(Random random, int lines) {
    return Stream.generate(
            () ->
                random
                    .ints(1 + random.nextInt(14), '!', '~' + 1)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining()))
        .limit(lines)
        .toList();
  }
}
