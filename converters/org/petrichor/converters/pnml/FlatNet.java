package org.petrichor.converters.pnml;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.petrichor.source.Location;
import org.petrichor.source.Problems;
import org.petrichor.source.SourceText;
import org.petrichor.source.Spelling;

/** One PNML net with its pages flattened, its references resolved and its names made unique. */
final class FlatNet {
  final Pnml.Net net;
  final List<Pnml.Element> elements = new ArrayList<>();

  private final SourceText source;
  private final Problems problems;
  private final Map<String, Pnml.Element> nodes = new LinkedHashMap<>();
  private final Map<Pnml.Element, String> names = new HashMap<>();

  FlatNet(SourceText source, Pnml.Net net, Problems problems) {
    this.source = source;
    this.net = net;
    this.problems = problems;
    flatten(net);
    name(
        Stream.concat(all(Pnml.Place.class).stream(), all(Pnml.Definition.class).stream())
            .toList());
    name(all(Pnml.Transition.class));
  }

  <T extends Pnml.Element> List<T> all(Class<T> kind) {
    return elements.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  Location at(Pnml.Located element) {
    return source.at(element.line, element.column);
  }

  /** The name under which a place, transition or parameter is reported. */
  String nameOf(Pnml.Element element) {
    return Objects.requireNonNull(names.get(element));
  }

  /** The place or transition that an arc's end stands for. */
  Pnml.Element node(String id, Pnml.Arc arc) {
    String wanted = id;
    for (int steps = 0; steps <= nodes.size(); steps++) {
      Pnml.Element found = nodes.get(wanted);
      if (found == null) {
        throw at(arc)
            .error(
                "this arc leads to '%s', which is no place or transition%s"
                    .formatted(wanted, Spelling.hint(wanted, nodes.keySet())));
      }
      if (!(found instanceof Pnml.Reference reference)) {
        return found;
      }
      wanted = reference.ref;
    }
    throw at(arc).error("the references from '" + id + "' form a cycle");
  }

  private void flatten(Pnml.Page page) {
    elements.add(page);
    page.referencePlaces.forEach(this::register);
    page.referenceTransitions.forEach(this::register);
    for (Pnml.Element element : page.content) {
      if (element instanceof Pnml.Net) {
        throw at(element).error("a net within a net (a WoPeD subprocess) is not supported");
      } else if (element instanceof Pnml.Page inner) {
        flatten(inner);
      } else if (!(element instanceof Pnml.Place || element instanceof Pnml.Transition)
          || register(element)) {
        elements.add(element);
      }
    }
  }

  private boolean register(Pnml.Element node) {
    Pnml.Element first = node.id.isEmpty() ? node : nodes.putIfAbsent(node.id, node);
    if (first != null) {
      problems.add(
          at(node),
          node.id.isEmpty()
              ? "this node has no id"
              : "the id '%s' is already used on line %d".formatted(node.id, first.line));
    }
    return first == null;
  }

  /** Names are optional and may repeat; those that do get their ids in brackets. */
  private void name(List<? extends Pnml.Element> namespace) {
    Map<String, Long> uses =
        namespace.stream().collect(Collectors.groupingBy(FlatNet::given, Collectors.counting()));
    Set<String> taken = new HashSet<>(uses.keySet());
    for (Pnml.Element element : namespace) {
      String name = given(element);
      if (uses.getOrDefault(name, 0L) > 1) {
        do {
          name = name + " (" + element.id + ")";
        } while (!taken.add(name));
      }
      names.put(element, name);
    }
  }

  static String given(Pnml.Element element) {
    String label =
        element instanceof Pnml.Definition definition
            ? definition.title
            : Pnml.Label.content(element.name);
    String name = (label.isBlank() ? element.id : label).strip().replaceAll("\\s+", " ");
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
