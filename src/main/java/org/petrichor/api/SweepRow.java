package org.petrichor.api;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * One point of a sweep.
 *
 * @param point the value of each varied parameter, in the order that they were given
 * @param outcome its measures and assertions, or why it has none
 */
public record SweepRow(List<Setting> point, Outcome outcome) {
  /** Copies the list. */
  public SweepRow {
    point = List.copyOf(point);
  }

  /**
   * One value of a varied parameter.
   *
   * @param parameter the parameter's name
   * @param text the value as the net reads it, such as {@code 0.15} or {@code 1/3}
   * @param value exact if the text is a decimal, and otherwise the nearest double
   */
  public record Setting(String parameter, String text, Number value) {
    @Override
    public String toString() {
      return parameter + "=" + text;
    }
  }

  /** The point in words, such as {@code k=8, p=0.1}. */
  public String label() {
    return point.stream().map(Setting::toString).collect(Collectors.joining(", "));
  }

  /** A measure's value, if this point has an answer and such a measure. */
  public Optional<Estimate> measure(String name) {
    return outcome.answer().map(answer -> answer.measures().get(name));
  }
}
