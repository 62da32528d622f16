package org.petrichor.converters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.petrichor.testing.Numbers.assertClose;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.petrichor.PetriNet;
import org.petrichor.api.BadInputException;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.Tool;

/** Small files in each format, most of them the same net, and edits that turn them into others. */
final class Fixtures {
  static final Path FOLDER = Path.of("src/test/resources/formats");

  /** Machines fail at rate 1/2 each; 3 in 4 are adjusted at rate 4, the rest rebuilt at rate 1. */
  static final List<String> WORKSHOPS =
      List.of(
          "workshop.PNPRO",
          "workshop.net",
          "workshop.andl",
          "workshop.xpn",
          "workshop-pipe.xml",
          "workshop-timenet.xml");

  private Fixtures() {}

  static String text(String name) {
    try {
      return Files.readString(FOLDER.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A fixture in which each odd argument, which must occur, is replaced by the one after it. */
  static PetriNet edited(LoadOptions options, String name, String... edits) {
    String text = text(name);
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(text).contains(edits[i]);
      text = text.replace(edits[i], edits[i + 1]);
    }
    return PetriNet.parse(FOLDER.resolve(name).toString(), text, options);
  }

  static PetriNet edited(String name, String... edits) {
    return edited(LoadOptions.defaults(), name, edits);
  }

  static LoadOptions as(Tool tool) {
    return LoadOptions.defaults().withTool(tool);
  }

  /** The mean number of working machines, summed from the closed network's product form. */
  static double working(int machines, IntToDoubleFunction failureRate) {
    double total = 0;
    double sum = 0;
    double weight = 1;
    for (int up = 0; up <= machines; up++) {
      weight /= up == 0 ? 1 : failureRate.applyAsDouble(up);
      for (int quick = 0; quick <= machines - up; quick++) {
        double share = weight * Math.pow(0.75 / 4, quick) * Math.pow(0.25, machines - up - quick);
        total += share;
        sum += share * up;
      }
    }
    return sum / total;
  }

  static void assertWorking(PetriNet net, int machines, IntToDoubleFunction failureRate) {
    assertClose(net.solve().mean("Up"), working(machines, failureRate), 1e-12);
  }

  /** The net behaves as the unedited workshop does. */
  static void assertWorkshop(PetriNet net) {
    assertWorking(net, 3, up -> up / 2.0);
  }

  static void assertRefused(Supplier<PetriNet> net, String... words) {
    assertThatThrownBy(() -> net.get().solve())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  /** Only the timing is refused: the structure is still reported, with a warning. */
  static void assertOnlyStructure(PetriNet net, String... words) {
    assertRefused(() -> net, words);
    assertThat(net.info().places()).isEqualTo(4);
    assertThat(net.info().rated()).isFalse();
    assertThat(String.join("\n", net.check().warnings())).contains(words);
  }
}
