package org.petrichor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.petrichor.NetFolders;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.SolveOptions;
import org.petrichor.testing.Run;
import org.w3c.dom.Document;

/** {@code spn test} and its JUnit report. */
class TestCommandTest {
  /** Idle two thirds of the time. */
  private static final String SERVER =
      """
      param lambda = 1
      place Busy capacity 1
      timed arrive: -> Busy rate lambda
      timed serve: Busy -> rate 2
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theStatusIsTheHighestMet() throws IOException {
    write("d-good.spn", SERVER + "assert mean(Busy) < 0.34");
    assertThat(Run.spn("test", folder).status()).isZero();
    write("c-false.spn", SERVER + "assert mean(Busy) < 0.3\nassert mean(Busy) > 0");
    assertThat(Run.spn("test", folder).status()).isEqualTo(1);
    write("b-broken.spn", "place");
    assertThat(Run.spn("test", folder).status()).isEqualTo(2);
    write("a-unstable.spn", "place Q\ntimed up: -> Q rate 2\ntimed down: Q -> rate 1");
    Run run = Run.spn("test", folder);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).contains("4 nets, 3 assertions: 2 passed, 1 failed; 2 nets not solved");
    assertThat(run.err())
        .contains(
            "c-false.spn: assertion mean(Busy) < 0.3 FAILS with 0.3333333333 < 0.3",
            "b-broken.spn:1");
    assertThat(Run.spn("test", folder, "--format", "json").json().findValuesAsText("status"))
        .containsExactly("unstable", "error", "assertion-failed", "ok");
    assertThat(Run.spn("test", folder, "--format", "csv").out())
        .contains("c-false.spn,assertion-failed,2,1,");
  }

  @Test
  void aFolderWithoutNetsDoesNotPass() {
    Run run = Run.spn("test", folder);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("holds no nets");
  }

  @Test
  void aSettingReachesTheNetsThatHaveIt() throws IOException {
    write("server.spn", SERVER + "assert mean(Busy) < 0.34");
    write("formula.spn", "measure one = 1");
    assertThat(Run.spn("test", folder, "--set", "lambda=2").status()).isEqualTo(1);
    assertThat(Run.spn("test", folder, "--set", "lamda=2").err()).contains("none of the nets");
    assertThat(
            NetFolders.test(
                List.of(folder),
                Map.of("lambda", "2"),
                LoadOptions.defaults(),
                SolveOptions.defaults()))
        .extracting(net -> net.outcome().status())
        .containsExactly("ok", "assertion-failed");
  }

  @Test
  void theJUnitReportHasACaseForEachAssertionAndKeepsNamesAsText() throws Exception {
    String odd = "`<b>a&\"c\u0001`";
    write(
        "a&b.spn",
        SERVER + "measure " + odd + " = 1\nassert " + odd + " < 0\nassert 1 < 2\nassert 1 < 2");
    write("broken.spn", "place <]]>");
    write("plain.spn", SERVER);
    Path report = folder.resolve("report.xml");
    Run.spn("test", folder, "--junit", report);
    Document xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(report.toFile());
    Map<String, String> expected =
        Map.of(
            "concat(/*/@tests, /*/@failures, /*/@errors)", "511",
            "concat(count(//testcase), count(//failure), count(//error))", "511",
            "//testcase[failure]/@name", "`<b>a&\"c\\u0001` < 0",
            "//testsuite[1]/testcase[3]/@name", "1 < 2 (2)",
            "//testsuite[1]/@name", folder.resolve("a&b.spn").toString(),
            "//testsuite[3]/testcase/@name", "solves");
    for (Map.Entry<String, String> query : expected.entrySet()) {
      assertThat(XPathFactory.newInstance().newXPath().evaluate(query.getKey(), xml))
          .isEqualTo(query.getValue());
    }
    assertThat(Run.spn("test", folder).out())
        .as("the report is not taken for a net")
        .contains("3 nets");
  }

  @Test
  void theReportNeverReplacesANet() throws IOException {
    Path net = write("server.spn", SERVER);
    assertThat(Run.spn("test", folder, "--junit", net).status()).isEqualTo(2);
    assertThat(net).hasContent(SERVER);
  }
}
