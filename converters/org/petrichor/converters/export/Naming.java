package org.petrichor.converters.export;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.petrichor.converters.draft.Labels;
import org.petrichor.net.Transition;

/** The names under which a format holds a net's variables and transitions. */
public final class Naming {
  private final Map<Integer, String> variables = new HashMap<>();
  private final Map<String, String> transitions = new HashMap<>();

  /**
   * Changes only the names that the format does not allow, and says so.
   *
   * @param legal makes a name that the format allows
   * @param shared whether transitions share a namespace with places
   */
  public Naming(FlatNet net, Losses losses, UnaryOperator<String> legal, boolean shared) {
    List<Integer> named =
        Stream.of(Variable.Kind.PLACE, Variable.Kind.PARAMETER, Variable.Kind.MEASURE)
            .flatMap(kind -> net.all(kind).stream())
            .toList();
    Set<String> taken = new HashSet<>();
    List<String> values =
        unique(named.stream().map(v -> net.variable(v).name()).toList(), legal, taken, losses);
    IntStream.range(0, named.size()).forEach(i -> variables.put(named.get(i), values.get(i)));
    List<String> actions = net.transitions.stream().map(Transition::name).toList();
    List<String> renamed = unique(actions, legal, shared ? taken : new HashSet<>(), losses);
    IntStream.range(0, actions.size())
        .forEach(i -> transitions.put(actions.get(i), renamed.get(i)));
  }

  private static List<String> unique(
      List<String> names, UnaryOperator<String> legal, Set<String> taken, Losses losses) {
    Set<String> unchanged =
        names.stream()
            .filter(name -> legal.apply(name).equals(name) && !taken.contains(name))
            .collect(Collectors.toSet());
    taken.addAll(unchanged);
    Map<String, Integer> uses = new HashMap<>();
    List<String> given = new ArrayList<>();
    for (String name : names) {
      String stem = legal.apply(name);
      String free = stem;
      while (!unchanged.contains(name) && !taken.add(free)) {
        free = stem + "_" + uses.merge(stem, 2, (last, first) -> last + 1);
      }
      if (!free.equals(name)) {
        losses.note("renamed to suit the format", name + " as " + free);
      }
      given.add(free);
    }
    return given;
  }

  public String of(int variable) {
    return Objects.requireNonNull(variables.get(variable));
  }

  public String ofTransition(String name) {
    return Objects.requireNonNull(transitions.get(name));
  }

  /** A name of ASCII letters, digits and underscores that is no reserved word. */
  public static String identifier(String name, Set<String> reserved) {
    String plain =
        Normalizer.normalize(name, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceFirst("(?<=.)[\\]})]++$", "")
            .replaceAll("\\W+", "_");
    return plain.isEmpty() || plain.equals("_") || Character.isDigit(plain.charAt(0))
        ? "n" + plain
        : reserved.contains(plain) ? plain + "_" : plain;
  }

  /** A name that XML can hold, and that reads back as it is. */
  public static String text(String name) {
    String tidy = Labels.tidy(Labels.tidy(name).replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", "_"));
    return tidy.isEmpty() ? "_" : tidy;
  }
}
