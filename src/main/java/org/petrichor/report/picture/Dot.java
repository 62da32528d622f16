package org.petrichor.report.picture;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a diagram in Graphviz's language, and leaves its layout to Graphviz. */
public final class Dot {
  private static final int MOST_DOTS = 3;

  /** In pixels. Graphviz fails on a string of many thousand characters. */
  private static final int WIDEST = 1000;

  private Dot() {}

  public static String of(Diagram diagram) {
    StringBuilder dot = new StringBuilder("digraph " + quote(List.of(diagram.title())) + " {\n");
    dot.append("  graph [rankdir=LR, nodesep=0.7, ranksep=0.8];\n");
    dot.append("  node [fontname=Helvetica, fontsize=10];\n");
    dot.append("  edge [fontname=Helvetica, fontsize=10];\n");
    for (int n = 0; n < diagram.nodes().size(); n++) {
      dot.append("  n" + n + " [" + attributes(diagram.nodes().get(n)) + "];\n");
    }
    for (Diagram.Edge edge : diagram.edges()) {
      List<String> attributes = new ArrayList<>();
      if (edge.inhibits()) {
        attributes.add("arrowhead=odot");
      }
      if (!edge.text().isEmpty()) {
        attributes.add("label=" + quote(edge.text()));
      }
      dot.append("  n" + edge.from() + " -> n" + edge.to());
      dot.append(attributes.isEmpty() ? "" : " [" + String.join(", ", attributes) + "]")
          .append(";\n");
    }
    return dot.append("}\n").toString();
  }

  private static String attributes(Diagram.Node node) {
    String text = quote(node.text());
    String bar = "shape=box, fixedsize=true, height=0.45, label=\"\", xlabel=" + text;
    String marking = "shape=box, label=" + text + (node.tokens() > 0 ? ", penwidth=2.5" : "");
    String tokens =
        node.tokens() <= MOST_DOTS ? "●".repeat(node.tokens()) : String.valueOf(node.tokens());
    return switch (node.kind()) {
      case PLACE -> "shape=circle, width=0.5, margin=0, label=\"" + tokens + "\", xlabel=" + text;
      case TIMED -> bar + ", width=0.2";
      case IMMEDIATE -> bar + ", width=0.07, style=filled, fillcolor=black";
      case TANGIBLE -> marking + ", style=\"rounded,filled\", fillcolor=\"" + Svg.TANGIBLE + "\"";
      case VANISHING -> marking + ", style=\"rounded,dashed\"";
      case DEAD -> marking + ", style=filled, fillcolor=\"" + Svg.DEAD + "\"";
    };
  }

  /** Graphviz reads both backslashes and HTML entities in a quoted string. */
  private static String quote(List<String> lines) {
    return lines.stream()
        .map(line -> Font.fit(Markup.visible(line), WIDEST))
        .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
        .collect(Collectors.joining("\\n", "\"", "\""));
  }
}
