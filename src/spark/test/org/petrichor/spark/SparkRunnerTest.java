package org.petrichor.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.petrichor.analysis.batch.LocalRunner;
import org.petrichor.cli.Cluster;
import org.petrichor.testing.Run;

/** Spark, here in this process, gives what the machine's own threads give. */
class SparkRunnerTest {
  @AfterEach
  void leaveSpark() {
    Cluster.use(new LocalRunner());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check nets src/test/resources/cases missing.spn --format json",
        "test nets/queues src/test/resources/cases/three-mistakes.spn --set K=2 --format json",
        "sweep nets/queues/mmm.spn --vary lambda=1/3,10..70:20 --measure x=1/0 --tolerance 1e-6 --cross-check --format json"
      })
  void theOutputIsTheLocalOne(String command) {
    Object[] words = command.split(" ");
    Run local = Run.spn(words);
    assertThat(local.json().get("results").size()).isGreaterThan(4);
    SparkConf conf =
        new SparkConf()
            .setMaster("local[2]")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1");
    Cluster.use(new SparkRunner(conf));
    assertThat(Run.spn(words)).isEqualTo(local);
  }
}
