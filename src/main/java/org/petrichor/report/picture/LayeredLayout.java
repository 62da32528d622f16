package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.NodeLabelPlacement;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkGraphElement;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkShape;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Lays a diagram out in layers with Eclipse ELK, which keeps room for every label. */
final class LayeredLayout {
  /** The size of a picture that needs no scrolling. */
  private static final double PAGE_WIDTH = 1400;

  private static final double PAGE_HEIGHT = 1000;

  /** Numbers of edges. */
  private static final int SMALL = 80;

  private static final int MEDIUM = 160;

  private static final int TRIES = 6;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  private final Diagram diagram;
  private final boolean across;
  private final ElkNode graph = ElkGraphUtil.createGraph();
  private final List<ElkNode> nodes;
  private final List<ElkEdge> edges;

  private LayeredLayout(Diagram diagram, boolean across) {
    this.diagram = diagram;
    this.across = across;
    ElkNode[] made = new ElkNode[diagram.nodes().size()];
    FlowOrder.of(diagram).forEach(n -> made[n] = node(diagram.nodes().get(n)));
    nodes = List.of(made);
    edges = diagram.edges().stream().map(this::edge).toList();
  }

  /** From left to right, unless from top to bottom fits a page better. */
  static Layout of(Diagram diagram) {
    Layout across = neatest(diagram, true);
    if (pages(across) <= 1) {
      return across;
    }
    Layout down = neatest(diagram, false);
    return pages(down) < pages(across) ? down : across;
  }

  /** ELK's ordering of each layer is a randomised search, so a small diagram gets several tries. */
  private static Layout neatest(Diagram diagram, boolean across) {
    int tries = diagram.edges().size() <= SMALL ? TRIES : 1;
    return IntStream.rangeClosed(1, tries)
        .mapToObj(seed -> new LayeredLayout(diagram, across).arrange(seed))
        .min(Comparator.comparingDouble(Layout::clutter))
        .orElseThrow();
  }

  private static double pages(Layout layout) {
    return Math.max(layout.bounds().width() / PAGE_WIDTH, layout.bounds().height() / PAGE_HEIGHT);
  }

  private Layout arrange(int seed) {
    graph.setProperty(LayeredOptions.DIRECTION, across ? Direction.RIGHT : Direction.DOWN);
    graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.POLYLINE);
    graph.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.MODEL_ORDER);
    // Network simplex gives the shortest arcs, but takes minutes on a large, tangled graph.
    graph.setProperty(
        LayeredOptions.NODE_PLACEMENT_STRATEGY,
        edges.size() <= MEDIUM
            ? NodePlacementStrategy.NETWORK_SIMPLEX
            : NodePlacementStrategy.BRANDES_KOEPF);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE, 22.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, layerGap());
    graph.setProperty(LayeredOptions.EDGE_ROUTING_POLYLINE_SLOPED_EDGE_ZONE_WIDTH, 0.0);
    graph.setProperty(LayeredOptions.RANDOM_SEED, seed);
    graph.setProperty(LayeredOptions.SPACING_EDGE_NODE, 14.0);
    graph.setProperty(LayeredOptions.SPACING_EDGE_EDGE, 12.0);
    graph.setProperty(LayeredOptions.SPACING_LABEL_NODE, 4.0);
    graph.setProperty(LayeredOptions.SPACING_NODE_SELF_LOOP, 24.0);
    graph.setProperty(LayeredOptions.SPACING_COMPONENT_COMPONENT, 36.0);
    new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());
    return read();
  }

  /**
   * Many arcs at one node need room to fan out. Labels on arcs have layers, which give that room.
   */
  private double layerGap() {
    int busiest =
        nodes.stream()
            .mapToInt(node -> node.getIncomingEdges().size() + node.getOutgoingEdges().size())
            .max()
            .orElse(0);
    boolean labelled = diagram.edges().stream().anyMatch(edge -> !edge.text().isEmpty());
    return Math.min(90, Math.max(36, 9 * busiest)) * (labelled ? 0.6 : 1);
  }

  private Layout read() {

    List<Glyph> glyphs = new ArrayList<>();
    List<Label> names = new ArrayList<>();
    for (int n = 0; n < nodes.size(); n++) {
      ElkNode placed = nodes.get(n);
      Diagram.Node node = diagram.nodes().get(n);
      glyphs.add(Glyph.of(node, centre(placed), across));
      Point name =
          labelOf(placed).map(at -> at.plus(placed.getX(), placed.getY())).orElse(centre(placed));
      names.add(Label.of(node.text()).at(name));
    }
    List<Label> tags = new ArrayList<>();
    for (int e = 0; e < edges.size(); e++) {
      Label tag = Label.of(diagram.edges().get(e).text());
      labelOf(edges.get(e)).map(tag::at).ifPresent(tags::add);
    }
    List<List<Point>> bends = edges.stream().map(LayeredLayout::points).toList();
    List<Optional<Point>> pins = edges.stream().map(LayeredLayout::labelOf).toList();
    return new Shortcuts(diagram.edges(), glyphs, names, tags).take(bends, pins);
  }

  private ElkNode node(Diagram.Node node) {
    ElkNode made = ElkGraphUtil.createNode(graph);
    Box box = Glyph.of(node, new Point(0, 0), across).box();
    made.setDimensions(box.width(), box.height());
    if (!node.kind().isMarking()) {
      label(made, node.text());
      made.setProperty(
          LayeredOptions.NODE_LABELS_PLACEMENT,
          across
              ? NodeLabelPlacement.outsideBottomCenter()
              : EnumSet.of(
                  NodeLabelPlacement.OUTSIDE,
                  NodeLabelPlacement.H_RIGHT,
                  NodeLabelPlacement.V_CENTER));
    }
    return made;
  }

  private ElkEdge edge(Diagram.Edge edge) {
    ElkEdge made = ElkGraphUtil.createSimpleEdge(nodes.get(edge.from()), nodes.get(edge.to()));
    if (!edge.text().isEmpty()) {
      label(made, edge.text())
          .setProperty(LayeredOptions.EDGE_LABELS_INLINE, edge.from() != edge.to());
    }
    return made;
  }

  private static ElkLabel label(ElkGraphElement owner, List<String> text) {
    // ELK reads only the size, but passes over a label that has no text.
    ElkLabel label = ElkGraphUtil.createLabel(text.toString(), owner);
    Box box = Label.of(text).box();
    label.setDimensions(box.width(), box.height());
    return label;
  }

  private static Optional<Point> labelOf(ElkGraphElement owner) {
    return owner.getLabels().stream().findFirst().map(LayeredLayout::centre);
  }

  private static Point centre(ElkShape shape) {
    return new Box(shape.getX(), shape.getY(), shape.getWidth(), shape.getHeight()).centre();
  }

  private static List<Point> points(ElkEdge edge) {
    ElkEdgeSection section = edge.getSections().get(0);
    return section.getBendPoints().stream()
        .map(bend -> new Point(bend.getX(), bend.getY()))
        .toList();
  }
}
