package org.petrichor.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.petrichor.api.Estimate;
import org.petrichor.api.Results;
import org.petrichor.report.picture.Diagram;
import org.petrichor.report.picture.Drawing;
import org.petrichor.report.picture.Markup;
import org.petrichor.source.Spelling;

/**
 * Colours a net by its mean tokens, throughputs and building blocks, and says what the colours
 * mean.
 */
public final class Shading {
  private static final int DIGITS = 4;

  /** With more blocks than this the colours repeat, and only the labels tell them apart. */
  private static final int LISTED_BLOCKS = 7;

  private final Map<String, Estimate> means = new HashMap<>();
  private final Map<String, Estimate> throughputs;
  private final Map<String, Integer> blockOf = new HashMap<>();
  private final int blocks;

  /** Without results, only the blocks are marked. */
  public Shading(Optional<Results> results, List<List<String>> blocks) {
    results.ifPresent(r -> r.places().forEach((name, place) -> means.put(name, place.mean())));
    throughputs = results.map(Results::throughputs).orElse(Map.of());
    this.blocks = blocks.size();
    IntStream.range(0, blocks.size())
        .forEach(b -> blocks.get(b).forEach(place -> blockOf.put(place, b)));
  }

  public Diagram paint(Diagram net) {
    double fullest = largest(means).value();
    double busiest = largest(throughputs).value();
    List<Diagram.Node> nodes = new ArrayList<>();
    for (Diagram.Node node : net.nodes()) {
      String name = node.text().get(0);
      boolean place = node.kind() == Diagram.Kind.PLACE;
      Estimate value = (place ? means : throughputs).get(name);
      Integer block = place ? blockOf.get(name) : null;
      List<String> notes = new ArrayList<>();
      double shade = 0;
      if (value != null) {
        notes.add((place ? "mean " : "throughput ") + brief(value));
        shade = value.value() > 0 ? value.value() / (place ? fullest : busiest) : 0;
      }
      if (block != null) {
        notes.add("block " + (block + 1));
      }
      nodes.add(
          node.painted(
              new Diagram.Paint(shade, block == null ? OptionalInt.empty() : OptionalInt.of(block)),
              notes));
    }
    return new Diagram(net.title(), nodes, net.edges());
  }

  Markup key() {
    Markup key = new Markup().open("div", "class", "key");
    ramp(key, "Mean tokens", means, Drawing.FULLEST);
    ramp(key, "Throughput", throughputs, Drawing.BUSIEST);
    for (int block = 0; block < Math.min(blocks, LISTED_BLOCKS); block++) {
      key.open("div")
          .text("span", "", "class", "ring", "style", "color:" + Drawing.colourOf(block))
          .text("span", "Building block " + (block + 1))
          .close();
    }
    if (blocks > LISTED_BLOCKS) {
      key.text("div", "and " + (blocks - LISTED_BLOCKS) + " more");
    }
    return key.close();
  }

  private static void ramp(
      Markup key, String quantity, Map<String, Estimate> values, String colour) {
    if (largest(values).value() > 0) {
      key.open("div")
          .text("span", quantity + ": 0")
          .text(
              "span",
              "",
              "class",
              "ramp",
              "style",
              "background:linear-gradient(90deg,#fff," + colour + ")")
          .text("span", brief(largest(values)))
          .close();
    }
  }

  private static Estimate largest(Map<String, Estimate> values) {
    return values.values().stream()
        .max(Comparator.comparingDouble(Estimate::value))
        .orElse(Estimate.ZERO);
  }

  /** A few digits, and fewer if those are not all right. */
  private static String brief(Estimate estimate) {
    boolean sure = estimate.error() <= Math.abs(estimate.value()) * Math.pow(10, -DIGITS - 1);
    return sure ? Spelling.number(estimate.value(), DIGITS) : Digits.of(estimate);
  }
}
