package org.petrichor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.petrichor.analysis.batch.NetFinder;
import org.petrichor.testing.Run;

/** {@code spn library}. */
class LibraryCommandTest {
  @TempDir Path folder;

  @Test
  void everyNetOfTheCheckoutIsListedWithADescription() {
    Map<String, String> listed = new LinkedHashMap<>();
    Run.spn("library", "--format", "json")
        .json()
        .get("nets")
        .forEach(net -> listed.put(net.get("file").asText(), net.get("description").asText()));
    assertThat(listed.keySet().stream().map(file -> Path.of("nets", file)))
        .containsExactlyInAnyOrderElementsOf(NetFinder.find(List.of(Path.of("nets"))));
    assertThat(listed.values()).noneMatch(String::isEmpty);
  }

  @Test
  void aCopyIsTheNetItself() {
    assertThat(Run.spn("library", "--all", "-o", folder.resolve("new/deep")).status()).isZero();
    assertThat(folder.resolve("new/deep/queues/mm1k.spn"))
        .hasSameBinaryContentAs(Path.of("nets/queues/mm1k.spn"));
  }

  @Test
  void anEditedCopyIsReplacedOnlyByForce() throws IOException {
    Path edited = Files.writeString(folder.resolve("mmm.spn"), "// mine");
    Run refused = Run.spn("library", "mm1k", "mmm", "-o", folder);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("mmm.spn", "--force");
    assertThat(edited).hasContent("// mine");
    assertThat(folder.resolve("mm1k.spn")).doesNotExist();
    assertThat(Run.spn("library", "mm1k", "mmm", "-o", folder, "--force").out())
        .contains("replaced " + edited);
    assertThat(edited).hasSameBinaryContentAs(Path.of("nets/queues/mmm.spn"));
    assertThat(Run.spn("library", "mmm", "-o", folder).out()).startsWith("kept");
  }
}
