package org.petrichor.analysis.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.petrichor.api.LoadOptions;
import org.petrichor.source.SourceText;

/** A net travels with the files that it leads to. */
class BundleTest {
  @TempDir Path folder;

  @Test
  void aBundleNeedsNoDisk() throws IOException {
    Path top =
        Files.writeString(
            Files.createDirectory(folder.resolve("a")).resolve("top.spn"),
            "use b = \"../base.spn\"\nuse m = \"missing.spn\"");
    Path base = Files.writeString(folder.resolve("base.spn"), "use t = \"a/top.spn\"");
    Bundle bundle = Bundle.gather(top, LoadOptions.defaults(), SourceText::read);
    Files.delete(top);
    Files.delete(base);
    assertThat(bundle.texts()).containsOnlyKeys(top.toString(), base.toString());
    assertThat(bundle.read(top).sibling("../base.spn").sibling("a/top.spn").text())
        .startsWith("use b");
    assertThatThrownBy(() -> bundle.read(top).sibling("missing.spn"))
        .hasMessageContaining("no such file");
  }
}
