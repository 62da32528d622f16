package org.petrichor.spark;

import org.apache.spark.SparkConf;
import org.petrichor.cli.Cluster;
import org.petrichor.cli.Main;

/**
 * The entry point under {@code spark-submit}: the ordinary command line, with its jobs on Spark.
 */
public final class SparkMain {
  private SparkMain() {}

  public static void main(String[] args) throws InterruptedException {
    Cluster.use(new SparkRunner(new SparkConf()));
    Main.main(args);
  }
}
