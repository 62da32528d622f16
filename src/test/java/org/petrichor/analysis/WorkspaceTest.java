package org.petrichor.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Model;
import org.petrichor.source.SourceText;
import org.petrichor.testing.Nets;

/** What a workspace reuses must never change a result. */
class WorkspaceTest {
  private static final Model MODEL =
      NetLanguage.read(
          new SourceText(
              "test.spn",
              """
   param speed = 1
   param bias = 1
   param offset = 1
   param spare = 1
   param N = 9
   place A = N, B, C, D, E, F, V, Extra
   timed ab: A -> V rate speed * A / (offset + B)
   immediate toB: V -> B weight bias
   immediate toC: V -> C
   timed bd: B + C -> D + E rate 2 / speed servers inf
   timed ba: B -> A rate 0.3
   timed ca: C -> F rate 0.4
   timed da: D -> A rate 1
   timed ea: E -> A rate 1
   timed fa: F -> A rate 1
   timed out: F -> Extra rate spare
   timed back: Extra -> A rate 1
   """));

  @Test
  void aRunOfModelsAgreesWithFreshSolutions() {
    Workspace workspace = new Workspace();
    Model model = MODEL;
    for (String setting :
        List.of(
            "speed=1", "speed=3", "bias=2", "offset=5", "spare=0", "speed=0.1", "spare=2", "N=4")) {
      model = Overrides.parameter(model, setting.split("=", -1)[0], setting.split("=", -1)[1]);
      Results reused = workspace.solve(model, Nets.NUMERIC);
      Results fresh = new Workspace().solve(model, Nets.NUMERIC);
      assertThat(reused.states()).isEqualTo(fresh.states());
      Nets.assertSame(reused, fresh, 2e-8);
    }
  }

  @Test
  void aChangeOfRatesNeedsNoSecondExploration() {
    Workspace workspace = new Workspace();
    Set<String> stages = new HashSet<>();
    SolveOptions options = Nets.NUMERIC.withProgress((stage, done, total) -> stages.add(stage));
    workspace.solve(MODEL, options);
    assertThat(stages).contains("Exploring");
    stages.clear();
    workspace.solve(Overrides.parameter(MODEL, "speed", "1.1"), options);
    assertThat(stages).doesNotContain("Exploring");
  }
}
