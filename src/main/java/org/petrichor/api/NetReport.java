package org.petrichor.api;

import java.util.List;
import java.util.Optional;

/**
 * A web page about one net. Exactly one of {@code results} and {@code obstacle} is present.
 *
 * @param html the whole page, which needs no other file, to be saved as UTF-8
 * @param results the numbers that the page shows
 * @param obstacle why it shows none: a {@link NoAnswerException}, or a {@link BadInputException} if
 *     the file has no rates
 * @param warnings what the page warns of, apart from the results' own warnings
 */
public record NetReport(
    String html,
    Optional<Results> results,
    Optional<RuntimeException> obstacle,
    List<String> warnings) {
  /** Copies the list. */
  public NetReport {
    warnings = List.copyOf(warnings);
  }
}
