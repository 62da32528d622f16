package org.petrichor.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.petrichor.testing.Numbers.assertClose;

import java.nio.file.Path;
import java.util.List;
import org.petrichor.PetriNet;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.Method;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.Results;
import org.petrichor.api.SolveOptions;

/** Shorthand for nets written in tests. */
public final class Nets {
  public static final SolveOptions NUMERIC = SolveOptions.defaults().withMethod(Method.NUMERIC);
  public static final SolveOptions PRODUCT_FORM =
      SolveOptions.defaults().withMethod(Method.PRODUCT_FORM);
  public static final SolveOptions CANONICAL = SolveOptions.defaults().withMethod(Method.CANONICAL);

  private Nets() {}

  public static PetriNet net(String text) {
    return PetriNet.parse("test.spn", text);
  }

  /** Loads a file with settings such as {@code "N=3 rho=0.5"}. */
  public static PetriNet load(String file, String settings) {
    PetriNet net = PetriNet.load(Path.of(file));
    for (String setting : settings.isBlank() ? new String[0] : settings.split(" ", -1)) {
      net =
          net.with(
              setting.substring(0, setting.indexOf('=')),
              setting.substring(setting.indexOf('=') + 1));
    }
    return net;
  }

  /** The mistakes that solving a text reports, each as {@code file:line:column: message}. */
  public static List<String> mistakes(String text) {
    BadInputException failure =
        catchThrowableOfType(BadInputException.class, () -> net(text).solve());
    assertThat(failure).as("bad input in %s", text).isNotNull();
    return failure.diagnostics().stream().map(Diagnostic::summary).toList();
  }

  /** The refusal that solving a net ends in. */
  public static NoAnswerException refusal(PetriNet net, SolveOptions options) {
    NoAnswerException failure =
        catchThrowableOfType(NoAnswerException.class, () -> net.solve(options));
    assertThat(failure).as("a refusal").isNotNull();
    return failure;
  }

  /** Asserts that two solutions give every place, transition and measure the same values. */
  public static void assertSame(Results actual, Results expected, double tolerance) {
    expected
        .places()
        .forEach(
            (name, place) -> {
              assertClose(actual.mean(name), place.mean().value(), tolerance);
              assertClose(
                  actual.places().get(name).nonEmpty().value(),
                  place.nonEmpty().value(),
                  tolerance);
            });
    expected
        .throughputs()
        .forEach((name, value) -> assertClose(actual.throughput(name), value.value(), tolerance));
    expected
        .measures()
        .forEach((name, value) -> assertClose(actual.measure(name), value.value(), tolerance));
  }
}
