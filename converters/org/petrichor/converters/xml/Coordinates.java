package org.petrichor.converters.xml;

import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAttribute;
import java.util.List;
import java.util.Optional;
import org.petrichor.converters.draft.Labels;
import org.petrichor.model.Sketch;

/** An element that gives a point in its attributes. */
@XmlAccessorType(XmlAccessType.NONE)
public class Coordinates extends Located {
  @XmlAttribute String x = "";
  @XmlAttribute String y = "";

  public Optional<Sketch.Point> point() {
    return Labels.point(x, y);
  }

  /** The points of those elements that have one. */
  public static List<Sketch.Point> points(List<? extends Coordinates> elements) {
    return elements.stream().flatMap(element -> element.point().stream()).toList();
  }
}
