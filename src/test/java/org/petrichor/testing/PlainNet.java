package org.petrichor.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A net with a firing rule of its own, which shares no code with the product's. */
public final class PlainNet {
  /** An expression, as text for the product and as a function for the tests. */
  public record Formula(String text, ToDoubleFunction<int[]> value) {
    public static Formula of(double constant) {
      return new Formula(String.valueOf(constant), marking -> constant);
    }

    public static Formula tokens(int place) {
      return new Formula("P" + place, marking -> marking[place]);
    }

    public Formula times(Formula other) {
      return new Formula(
          "(" + text + ") * (" + other.text + ")",
          m -> value.applyAsDouble(m) * other.value.applyAsDouble(m));
    }
  }

  /** A transition; priority 0 is timed. Each bag maps a place to its multiplicity. */
  public static final class Step {
    public final Map<Integer, Formula> inputs = new TreeMap<>();
    public final Map<Integer, Formula> outputs = new TreeMap<>();
    public final Map<Integer, Formula> inhibitors = new TreeMap<>();
    public Formula rate = Formula.of(1);
    public Formula guard = new Formula("true", marking -> 1);
    public int servers = 1;
    public int priority;
  }

  public final int[] initial;
  public final int[] capacities;
  public final List<Step> steps = new ArrayList<>();

  public PlainNet(int places) {
    initial = new int[places];
    capacities = new int[places];
    Arrays.fill(capacities, Integer.MAX_VALUE);
  }

  public Step add() {
    steps.add(new Step());
    return steps.get(steps.size() - 1);
  }

  /** The net in the net language, with places P0, P1, ... and transitions t0, t1, ... */
  public String text() {
    StringBuilder text = new StringBuilder();
    for (int p = 0; p < initial.length; p++) {
      text.append("place P" + p + " = " + initial[p] + " capacity " + limit(capacities[p]) + "\n");
    }
    for (int t = 0; t < steps.size(); t++) {
      Step step = steps.get(t);
      text.append(
              (step.priority == 0 ? "timed t" : "immediate t")
                  + t
                  + ": "
                  + bag(step.inputs)
                  + " -> "
                  + bag(step.outputs))
          .append(
              step.priority == 0
                  ? " servers " + limit(step.servers) + " rate "
                  : " priority " + step.priority + " weight ")
          .append(step.rate.text() + " when " + step.guard.text())
          .append(step.inhibitors.isEmpty() ? "\n" : " unless " + bag(step.inhibitors) + "\n");
    }
    return text.toString();
  }

  private static String limit(int most) {
    return most == Integer.MAX_VALUE ? "inf" : String.valueOf(most);
  }

  private static String bag(Map<Integer, Formula> bag) {
    return bag.entrySet().stream()
        .map(arc -> "(" + arc.getValue().text() + ")*P" + arc.getKey())
        .collect(Collectors.joining(" + "));
  }

  /** Each transition's rate or weight in a marking, after priorities. */
  double[] intensities(int[] marking) {
    double[] own = steps.stream().mapToDouble(step -> intensity(step, marking)).toArray();
    int top =
        IntStream.range(0, own.length)
            .filter(t -> own[t] > 0)
            .map(t -> steps.get(t).priority)
            .max()
            .orElse(0);
    return IntStream.range(0, own.length)
        .mapToDouble(t -> steps.get(t).priority == top ? own[t] : 0)
        .toArray();
  }

  private double intensity(Step step, int[] marking) {
    int degree = Integer.MAX_VALUE;
    int[] after = fire(step, marking);
    for (int p = 0; p < marking.length; p++) {
      int needed = count(step.inputs, p, marking);
      boolean inhibited =
          step.inhibitors.containsKey(p) && marking[p] >= count(step.inhibitors, p, marking);
      if (marking[p] < needed || inhibited || after[p] > capacities[p]) {
        return 0;
      }
      degree = needed == 0 ? degree : Math.min(degree, marking[p] / needed);
    }
    int busy = degree == Integer.MAX_VALUE ? 1 : Math.min(degree, step.servers);
    return step.guard.value().applyAsDouble(marking)
        * step.rate.value().applyAsDouble(marking)
        * busy;
  }

  static int[] fire(Step step, int[] marking) {
    return IntStream.range(0, marking.length)
        .map(p -> marking[p] - count(step.inputs, p, marking) + count(step.outputs, p, marking))
        .toArray();
  }

  private static int count(Map<Integer, Formula> bag, int place, int[] marking) {
    return bag.containsKey(place) ? (int) bag.get(place).value().applyAsDouble(marking) : 0;
  }
}
