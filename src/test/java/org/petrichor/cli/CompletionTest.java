package org.petrichor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.petrichor.testing.Run;

/** {@code spn completion}. */
class CompletionTest {
  @Test
  void offersCommandsAndOnlyValuesThatTheOptionsTake() {
    assertThat(Run.spn("completion").out())
        .contains("sweep", "--junit", "\"product-form\"", "\"csv\"")
        .doesNotContain("PRODUCT_FORM", "\"formula\"");
  }
}
