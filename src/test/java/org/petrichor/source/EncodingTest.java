package org.petrichor.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.petrichor.testing.Numbers.assertClose;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.petrichor.PetriNet;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Results;
import org.petrichor.testing.Nets;

/** A file reads alike however it was saved. */
class EncodingTest {
  private static final String SPN =
      "// café\nplace Tâche = 1, `5 €`\ntimed a: Tâche -> `5 €` rate 1\ntimed b: `5 €` -> Tâche rate 3\n";

  @TempDir Path folder;

  static Stream<Arguments> savings() {
    return Stream.of(
            "UTF-8",
            "+UTF-8",
            "+UTF-16LE",
            "+UTF-16BE",
            "UTF-16LE",
            "UTF-16BE",
            "+UTF-32LE",
            "windows-1252")
        .flatMap(charset -> Stream.of("\n", "\r\n", "\r").map(end -> Arguments.of(charset, end)));
  }

  private Path save(String text, String charset, String lineEnd) throws IOException {
    String marked = (charset.startsWith("+") ? "\uFEFF" : "") + text.replace("\n", lineEnd);
    return Files.write(
        folder.resolve("net"), marked.getBytes(Charset.forName(charset.replace("+", ""))));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void netLanguage(String charset, String lineEnd) throws IOException {
    Results results = PetriNet.load(save(SPN, charset, lineEnd)).solve();
    assertThat(results.places().keySet()).containsExactly("Tâche", "5 €");
    assertClose(results.mean("5 €"), 0.25, 1e-14);
    Path wrong = save(SPN + "place Tâche", charset, lineEnd);
    assertThatThrownBy(() -> PetriNet.load(wrong).solve()).hasMessageContaining("net:5:7:");
  }

  @ParameterizedTest
  @MethodSource("savings")
  void xmlWhateverItDeclares(String charset, String lineEnd) throws IOException {
    String xml = Files.readString(Path.of("nets/queues/mm1k-pipe.xml")).replace("Jobs", "Tâches");
    Results results = PetriNet.load(save("\n" + xml, charset, lineEnd)).solve();
    assertClose(
        results.mean("Tâches"), Nets.load("nets/queues/mm1k.spn", "").solve().mean("Jobs"), 1e-14);
  }

  @Test
  void binaryAndOversizedFilesAreRefused() throws IOException {
    Path binary = Files.write(folder.resolve("a.spn"), new byte[] {'P', 'K', 3, 4, 0, 0, 0, 8, 0});
    assertThatThrownBy(() -> PetriNet.load(binary))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("binary");
    Path large = Files.write(folder.resolve("b.spn"), new byte[SourceText.MAX_BYTES + 1]);
    assertThatThrownBy(() -> PetriNet.load(large))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("64 MiB");
  }
}
