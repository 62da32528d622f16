package org.petrichor.converters.draft;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.petrichor.model.Declaration;

/** Orders a file's constants so that each follows what it uses, as editors keep no such order. */
final class Definitions {
  private final Map<String, Node.Constant> unplaced = new LinkedHashMap<>();
  private final Set<String> varying = new HashSet<>();
  private final List<Declaration> parameters = new ArrayList<>();
  private final List<Declaration> expressions = new ArrayList<>();

  private Definitions() {}

  /** The parameters, the places, and then the definitions that read the marking. */
  static List<Declaration> around(List<Node.Place> places, List<Node.Constant> constants) {
    Definitions order = new Definitions();
    places.forEach(place -> order.varying.add(place.name()));
    constants.forEach(constant -> order.unplaced.put(constant.name(), constant));
    constants.forEach(constant -> order.visit(constant.name()));
    List<Declaration> all = new ArrayList<>(order.parameters);
    places.forEach(place -> all.add(place.declaration()));
    all.addAll(order.expressions);
    return all;
  }

  /** A cycle ends here as a use before a declaration, which binding reports. */
  private void visit(String name) {
    Node.Constant constant = unplaced.remove(name);
    if (constant == null) {
      return;
    }
    List<String> used = constant.value.names().toList();
    for (String other : used) {
      visit(other);
    }
    if (used.stream().anyMatch(varying::contains)) {
      varying.add(name);
      expressions.add(new Declaration.Definition(constant.at(), name, List.of(), constant.value));
    } else {
      parameters.add(new Declaration.Parameter(constant.at(), name, constant.value));
    }
  }
}
