package org.petrichor.analysis.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Finding, describing and extracting nets. */
class LibraryTest {
  private static final Library LIBRARY =
      new Library(
          Map.of(
              "README.md", "# Index",
              "a/top.spn",
                  "// The model of A. N. Other et al. 1980, over\n// two lines. More.\nuse m = \"middle.spn\"",
              "a/middle.spn", "// No full stop\n\n// Another comment.\nuse m = \"middle.spn\"",
              "a/far.spn", "use b = \"../b/base.spn\"",
              "b/base.spn", "measure one = 1",
              "b/top.xml", "<?xml version='1.0'?>\n<!-- From\n a tool. -->\n<pnml/>"));

  private static List<String> extract(String name) {
    return LIBRARY.extract(List.of(name)).keySet().stream().map(Shelf::slashed).toList();
  }

  @Test
  void aDescriptionIsTheFirstSentence() {
    assertThat(LIBRARY.descriptions())
        .hasSize(5)
        .containsEntry("a/top.spn", "The model of A. N. Other et al. 1980, over two lines.")
        .containsEntry("a/middle.spn", "No full stop")
        .containsEntry("b/top.xml", "From a tool.")
        .containsEntry("b/base.spn", "");
  }

  @Test
  void aNetComesWithThoseItUsesAndOnlyTheFoldersThatTheyNeed() {
    assertThat(extract("base")).containsExactly("base.spn");
    assertThat(extract("nets/a/top.spn")).containsExactly("top.spn", "middle.spn");
    assertThat(extract("far")).containsExactly("a/far.spn", "b/base.spn");
    assertThat(extract("b")).containsExactly("base.spn", "top.xml");
  }

  @Test
  void anUnclearNameIsRefused() {
    assertThatThrownBy(() -> extract("top")).hasMessageContaining("a/top.spn, b/top.xml");
    assertThatThrownBy(() -> extract("midle")).hasMessageContaining("did you mean 'middle'");
    assertThatThrownBy(() -> extract("../a/top.spn")).hasMessageContaining("no such net");
  }
}
