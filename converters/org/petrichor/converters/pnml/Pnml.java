package org.petrichor.converters.pnml;

import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElements;
import jakarta.xml.bind.annotation.XmlTransient;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a PNML document that bear on a net's behaviour. JAXB skips all the others. */
@XmlAccessorType(XmlAccessType.NONE)
final class Pnml {
  @XmlElement(name = "net")
  final List<Net> nets = new ArrayList<>();

  @XmlElement(name = "module")
  final List<Pnml> modules = new ArrayList<>();

  @XmlElement(name = "shared-place")
  final List<Mark> sharedPlaces = new ArrayList<>();

  /** An element that knows where it starts. */
  @XmlTransient
  abstract static class Located {
    int line;
    int column;
  }

  /** An element whose presence alone matters. */
  @XmlAccessorType(XmlAccessType.NONE)
  static final class Mark extends Located {}

  /** ISO PNML keeps a label's content in {@code text}; PIPE in {@code value}. */
  @XmlAccessorType(XmlAccessType.NONE)
  static final class Label extends Located {
    @XmlElement @Nullable String text;
    @XmlElement @Nullable String value;

    @XmlAttribute(name = "value")
    @Nullable String attribute;

    /** What stands directly in the element, outside any child. */
    String bare = "";

    static String content(@Nullable Label label) {
      return label == null
          ? ""
          : Stream.of(label.text, label.value, label.attribute, label.bare)
              .filter(Objects::nonNull)
              .map(String::strip)
              .filter(content -> !content.isEmpty())
              .findFirst()
              .orElse("");
    }
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class ToolSpecific extends Located {
    @XmlAttribute String tool = "";
    @XmlAttribute @Nullable String rateDefinition;
    @XmlAttribute @Nullable String markingDefinition;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static class Element extends Located {
    @XmlAttribute String id = "";
    @XmlElement @Nullable Label name;

    @XmlElement(name = "toolspecific")
    final List<ToolSpecific> tools = new ArrayList<>();
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static class Page extends Element {
    @XmlElements({
      @XmlElement(name = "place", type = Place.class),
      @XmlElement(name = "transition", type = Transition.class),
      @XmlElement(name = "arc", type = Arc.class),
      @XmlElement(name = "page", type = Page.class),
      @XmlElement(name = "net", type = Net.class),
      @XmlElement(name = "definition", type = Definition.class)
    })
    final List<Element> content = new ArrayList<>();

    @XmlElement(name = "referencePlace")
    final List<Reference> referencePlaces = new ArrayList<>();

    @XmlElement(name = "referenceTransition")
    final List<Reference> referenceTransitions = new ArrayList<>();

    @XmlElement @Nullable Mark inputArc;
    @XmlElement @Nullable Mark outputArc;
    @XmlElement @Nullable Mark inhibitorArc;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class Net extends Page {
    @XmlAttribute String type = "";
    @XmlElement @Nullable Mark token;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class Place extends Element {
    @XmlElement @Nullable Label initialMarking;
    @XmlElement @Nullable Label capacity;
    @XmlElement @Nullable Mark hlinitialMarking;

    @XmlAttribute(name = "initialMarking")
    @Nullable String markingAttribute;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class Transition extends Element {
    @XmlElement @Nullable Label rate;
    @XmlElement @Nullable Label timed;
    @XmlElement @Nullable Label infiniteServer;
    @XmlElement @Nullable Label priority;
    @XmlElement @Nullable Mark delay;
    @XmlAttribute @Nullable String guard;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class Arc extends Element {
    @XmlAttribute String source = "";
    @XmlAttribute String target = "";
    @XmlElement @Nullable Label inscription;
    @XmlElement @Nullable Mark hlinscription;
    @XmlElement @Nullable Label type;
    @XmlElement @Nullable Label arctype;

    @XmlAttribute(name = "type")
    String typeAttribute = "";

    @XmlAttribute(name = "weight")
    @Nullable String weightAttribute;
  }

  @XmlAccessorType(XmlAccessType.NONE)
  static final class Reference extends Element {
    @XmlAttribute String ref = "";
  }

  /** A parameter in PIPE. */
  @XmlAccessorType(XmlAccessType.NONE)
  static final class Definition extends Element {
    @XmlAttribute(name = "name")
    String title = "";

    @XmlAttribute String expression = "";
  }
}
