package org.petrichor.testing;

import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/**
 * A picture or a page read back by an XML parser, with the geometry that a browser would give it.
 */
public record Scene(Element root) {
  /** Helvetica's advance widths from the space to the tilde, in thousandths of its size. */
  private static final int[] WIDTHS =
      Arrays.stream(
              ("278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 "
                      + "556 556 278 278 584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 "
                      + "667 778 722 667 611 722 667 944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 "
                      + "556 222 222 500 222 833 556 556 556 556 333 500 278 556 500 722 500 500 500 334 260 334 584")
                  .split(" "))
          .mapToInt(Integer::parseInt)
          .toArray();

  private static final Pattern POINT = Pattern.compile("(-?[\\d.]+),(-?[\\d.]+)");
  private static final Set<String> NODES =
      Set.of("place", "timed", "immediate", "tangible", "vanishing", "dead");

  public static Scene of(String markup) {
    try {
      return new Scene(
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(markup)))
              .getDocumentElement());
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new AssertionError("not well-formed: " + markup, e);
    }
  }

  public List<Scene> all(String tag) {
    NodeList found = root.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength())
        .mapToObj(i -> new Scene((Element) found.item(i)))
        .toList();
  }

  public List<Scene> ofClass(String name) {
    return all("*").stream().filter(element -> element.get("class").equals(name)).toList();
  }

  public List<String> texts(String tag) {
    return all(tag).stream().map(element -> element.root.getTextContent()).toList();
  }

  public String get(String attribute) {
    return root.getAttribute(attribute);
  }

  public double number(String attribute) {
    return Double.parseDouble(get(attribute));
  }

  public List<Point2D> points(String attribute) {
    return POINT
        .matcher(get(attribute))
        .results()
        .<Point2D>map(
            m -> new Point2D.Double(Double.parseDouble(m.group(1)), Double.parseDouble(m.group(2))))
        .toList();
  }

  /** The first place, transition or marking whose text has this line. */
  public Scene node(String line) {
    return nodes().stream()
        .filter(node -> node.texts("text").contains(line))
        .findFirst()
        .orElseThrow();
  }

  /** The box round a node's circles and rectangles. */
  public Rectangle2D symbol() {
    return all("*").stream()
        .filter(e -> e.root.getTagName().equals("circle") || e.root.hasAttribute("rx"))
        .map(Scene::box)
        .reduce(Rectangle2D::createUnion)
        .orElseThrow();
  }

  /**
   * Each text that overlaps another or a symbol not its own or leaves the picture, and each two
   * symbols that overlap.
   */
  public List<String> collisions() {
    List<String> found = new ArrayList<>();
    List<Scene> texts = all("text");
    List<Rectangle2D> boxes = texts.stream().map(Scene::box).toList();
    List<Scene> nodes = nodes();
    List<Rectangle2D> symbols = nodes.stream().map(Scene::symbol).toList();
    for (int i = 0; i < texts.size(); i++) {
      Rectangle2D box = boxes.get(i);
      Element text = texts.get(i).root;
      if (boxes.subList(0, i).stream().anyMatch(box::intersects)) {
        found.add(text.getTextContent() + " on a text");
      }
      for (int n = 0; n < nodes.size(); n++) {
        boolean inside =
            text.getParentNode().isSameNode(nodes.get(n).root) && symbols.get(n).contains(box);
        if (box.intersects(symbols.get(n)) && !inside) {
          found.add(text.getTextContent() + " on a symbol");
        }
      }
      if (!paper().contains(box)) {
        found.add(text.getTextContent() + " off the paper");
      }
    }
    for (int n = 0; n < nodes.size(); n++) {
      if (symbols.subList(0, n).stream().anyMatch(symbols.get(n)::intersects)) {
        found.add(nodes.get(n).texts("title") + " on another node");
      }
    }
    return found;
  }

  /** The texts of nodes through which an arc runs. */
  public List<String> crossedTexts() {
    List<Line2D> lines = new ArrayList<>();
    for (Scene path : all("path")) {
      List<Point2D> points = path.points("d");
      IntStream.range(1, points.size())
          .forEach(i -> lines.add(new Line2D.Double(points.get(i - 1), points.get(i))));
    }
    return nodes().stream()
        .flatMap(node -> node.all("text").stream())
        .filter(text -> lines.stream().anyMatch(text.box()::intersectsLine))
        .map(text -> text.root.getTextContent())
        .toList();
  }

  private List<Scene> nodes() {
    return all("g").stream().filter(group -> NODES.contains(group.get("class"))).toList();
  }

  private Rectangle2D paper() {
    Point2D shift =
        all("g").stream()
            .filter(g -> g.get("transform").startsWith("translate"))
            .findFirst()
            .map(g -> g.points("transform").get(0))
            .orElse(new Point2D.Double());
    return new Rectangle2D.Double(-shift.getX(), -shift.getY(), number("width"), number("height"));
  }

  private Rectangle2D box() {
    if (root.getTagName().equals("rect")) {
      return new Rectangle2D.Double(number("x"), number("y"), number("width"), number("height"));
    }
    if (root.getTagName().equals("circle")) {
      double r = number("r");
      return new Rectangle2D.Double(number("cx") - r, number("cy") - r, 2 * r, 2 * r);
    }
    double size = root.hasAttribute("font-size") ? number("font-size") : 12;
    double width =
        size
            / 1000
            * root.getTextContent()
                .codePoints()
                .map(c -> c <= '~' ? WIDTHS[c - ' '] : c < 0x2000 ? 660 : 1000)
                .sum();
    double before = width / 2 * List.of("start", "middle", "end").indexOf(get("text-anchor"));
    boolean turned =
        ((Element) root.getParentNode()).getAttribute("transform").startsWith("rotate");
    return turned
        ? new Rectangle2D.Double(number("x") - size / 2, number("y") - width / 2, size, width)
        : new Rectangle2D.Double(number("x") - before, number("y") - 0.78 * size, width, size);
  }
}
