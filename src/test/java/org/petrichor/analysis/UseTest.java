package org.petrichor.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.petrichor.testing.Numbers.assertClose;
import static org.petrichor.testing.Numbers.assertCovers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.petrichor.PetriNet;
import org.petrichor.api.Accuracy;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Estimate;
import org.petrichor.api.Method;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;
import org.petrichor.testing.Nets;

/** Nets that use nets. */
class UseTest {
  private static final String QUEUE =
      """
   param lambda = 1
   param mu = 2
   place Q
   timed a: -> Q rate lambda
   timed s: Q -> rate mu
   measure jobs = mean(Q)
   measure tail[n in 1..3] = prob(Q >= n)
   measure undefined = 0 / 0
   assert false
   """;

  @TempDir private Path folder;

  private PetriNet net(String text) throws IOException {
    Files.createDirectories(folder.resolve("parts"));
    Files.writeString(folder.resolve("parts/queue.spn"), QUEUE);
    Files.writeString(
        folder.resolve("parts/batch.spn"),
        "place Q timed a: -> 3*Q rate 0.25 timed s: Q -> rate 1 measure jobs = mean(Q)");
    return PetriNet.load(Files.writeString(folder.resolve("main.spn"), text));
  }

  @Test
  void onlyTheMeasureAskedForIsTaken() throws IOException {
    Results results =
        net("""
    use queue = "parts/queue.spn"
    param mu = 4
    param jobs = queue(lambda = 3, mu).jobs
    measure a = jobs + queue().tail[2]
    """)
            .solve();
    assertClose(results.measure("a"), 3 + 0.25, 1e-13);
    assertThat(results.assertionsHold()).isTrue();
    assertThat(results.accuracy()).isEqualTo(Accuracy.EXACT);
  }

  @Test
  void aRateMayPassTheMarkingOnAndKeepItsProductForm() throws IOException {
    // The used net has min(Q, 2) jobs, which makes this a queue with two servers.
    Results results =
        net("""
    use queue = "parts/queue.spn"
    place Q
    timed a: -> Q rate 1.5
    timed s: Q -> rate queue(lambda = min(Q, 2), mu = min(Q, 2) + 1).jobs
    """)
            .solve();
    assertThat(results.method()).isEqualTo(Method.PRODUCT_FORM);
    assertClose(results.mean("Q"), 1.5 / (1 - 0.75 * 0.75), 1e-12);
  }

  @Test
  void theWeakestAccuracyAndItsErrorAreInherited() throws IOException {
    Results results =
        net("""
    use batch = "parts/batch.spn"
    place Q
    timed a: -> Q rate batch().jobs
    timed s: Q -> rate 6.001
    """)
            .solve(SolveOptions.defaults().withTolerance(1e-3));
    assertThat(results.accuracy()).isEqualTo(Accuracy.TRUNCATED);
    assertCovers(results.places().get("Q").mean(), 6000);
  }

  @Test
  void recursionIsMemoisedAndMayGoDeep() throws IOException {
    PetriNet fibonacci =
        net(
            """
    param n = 70
    use self = "main.spn"
    measure f = if n < 2 then n else self(n = n - 1).f + self(n = n - 2).f
    measure ratio = f / self(n = n - 1).f
    """);
    assertClose(fibonacci.solve().measure("f"), 190392490709135.0, 1e-13);
    assertClose(fibonacci.with("n", 1200).solve().measure("ratio"), (1 + Math.sqrt(5)) / 2, 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
   use q = "none.spn"                                                  | main.spn:1:5: cannot use
   use q = "main.spn" measure m = q().m                                | this use never ends
   param n = 1 use q = "main.spn" measure m = q(n = n + 1).m           | deeper than the limit of 2,000
   use q = "parts/queue.spn" measure m = q(lamda = 1).jobs             | did you mean 'lambda'?
   use q = "parts/queue.spn" measure m = q().job                       | did you mean 'jobs'?
   use q = "parts/queue.spn" measure m = q().tail[4]                   | has no member tail[4]
   use q = "parts/queue.spn" measure m = q(mu = 3, mu = 4).jobs        | 'mu' is set twice
   use q = "parts/queue.spn" measure m = q(3).jobs                     | name the parameter
   use q = "parts/queue.spn" measure m = q                             | 'q' is a net
   measure m = q().jobs                                                | unknown net 'q'
   """)
  void mistakesAreBadInput(String text, String message) {
    assertThatThrownBy(() -> net(text).solve())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aUsedNetWithoutAnAnswerIsNamedWithItsSettings() throws IOException {
    NoAnswerException refusal =
        Nets.refusal(
            net("use q = \"parts/queue.spn\" param x = q(mu = 1).jobs measure m = x"),
            SolveOptions.defaults());
    assertThat(refusal.reason()).isEqualTo(NoAnswerException.Reason.UNSTABLE);
    assertThat(refusal).hasMessageContaining("queue.spn(mu = 1).jobs");
  }

  /**
   * The logistic map at this rate forgets errors, though bounds on its two factors would double
   * them.
   */
  @Test
  void errorsDoNotCompoundThroughARecursionThatDampsThem() throws IOException {
    Estimate x =
        net("""
   param n = 300
   use self = "main.spn"
   let before = if n == 0 then sqrt(0.1) else self(n = n - 1).x
   measure x = 2.5 * before * (1 - before)
   """)
            .solve()
            .measures()
            .get("x");
    assertCovers(x, 0.6);
    assertThat(x.error()).isLessThan(1e-11);
  }
}
