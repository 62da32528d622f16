package org.petrichor.converters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.petrichor.Conversion;
import org.petrichor.PetriNet;
import org.petrichor.api.BadInputException;
import org.petrichor.api.NetFormat;

/** Damaged files end in an answer or a message, never in a crash. */
class MutationTest {
  private static final int MUTANTS = 120;
  private static final Pattern PIECE = Pattern.compile("[\\w.]+|\\S");
  private static final List<String> JUNK =
      List.of(
          "",
          "0",
          "-1",
          "-510",
          "127",
          "20000",
          "2147483648",
          "-2147483648",
          "1e999",
          "0,5",
          "NaN",
          "\"",
          "<",
          ">",
          "/",
          "(",
          ")",
          "[",
          "]",
          "{",
          "#",
          "|",
          ";",
          ":",
          "%s",
          "\n",
          "&#0;",
          "Up",
          "N",
          "true",
          "\uD83D\uDE00");

  static Stream<String> fixtures() {
    return Stream.concat(
        Fixtures.WORKSHOPS.stream(),
        Stream.of("workshop.def", "machine-prom.pnml", "untimed.pnml", "own"));
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  @Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aDamagedFileNeverCrashes(String name) {
    String clean =
        name.equals("own")
            ? Conversion.to(NetFormat.PNML).write(Fixtures.edited("workshop.PNPRO")).text()
            : Fixtures.text(name);
    SplittableRandom random = new SplittableRandom(name.hashCode() + Long.getLong("seed", 0));
    int mutants = Integer.getInteger("mutants", MUTANTS);
    int refused = 0;
    for (int i = 0; i < mutants; i++) {
      String text = mutated(random.nextBoolean() ? clean : mutated(clean, random), random);
      try {
        PetriNet net = PetriNet.parse(Fixtures.FOLDER.resolve(name).toString(), text);
        assertThat(net.info().places()).isNotNegative();
        NetFormat format = NetFormat.writable().get(i % NetFormat.writable().size());
        assertReadable(Conversion.to(format).withLosses(true).write(net).text(), format);
      } catch (BadInputException e) {
        assertThat(e.diagnostics()).allMatch(mistake -> mistake.file().contains("formats"));
        refused++;
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(e + " from\n" + text, e);
      }
    }
    assertThat(refused).as("mutants that were refused").isBetween(1, mutants - 1);
  }

  private static void assertReadable(String text, NetFormat format) {
    if (format != NetFormat.PRISM) {
      assertThatCode(() -> PetriNet.parse("written", text).info())
          .as(text)
          .doesNotThrowAnyException();
    }
  }

  /** Most damage is to values, as damage to the markup ends at the XML parser. */
  private static String mutated(String text, SplittableRandom random) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    Pattern target =
        text.startsWith("<") && random.nextInt(4) > 0
            ? Pattern.compile("(?<==\")[^\"]+|(?<=>)[^<\n]+")
            : PIECE;
    List<MatchResult> pieces = target.matcher(text).results().toList();
    if (pieces.isEmpty()) {
      return text;
    }
    MatchResult piece = pieces.get(random.nextInt(pieces.size()));
    String junk = JUNK.get(random.nextInt(JUNK.size()));
    String other = pieces.get(random.nextInt(pieces.size())).group();
    int inside = random.nextInt(piece.start(), piece.end());
    switch (random.nextInt(10)) {
      case 0 -> lines.remove(random.nextInt(lines.size()));
      case 1 -> lines.add(random.nextInt(lines.size()), lines.get(random.nextInt(lines.size())));
      case 2 -> lines = List.of(text.substring(0, inside));
      case 3, 4 -> lines = List.of(text.substring(0, inside) + junk + text.substring(inside));
      case 5, 6 ->
          lines = List.of(text.substring(0, piece.start()) + other + text.substring(piece.end()));
      default ->
          lines = List.of(text.substring(0, piece.start()) + junk + text.substring(piece.end()));
    }
    return String.join("\n", lines);
  }
}
