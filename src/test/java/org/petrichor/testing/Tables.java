package org.petrichor.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The tab-separated files among the tests' resources. */
public final class Tables {
  private Tables() {}

  /** A file's rows, without its comments. */
  public static List<List<String>> rows(String name) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources", name)).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> List.of(line.split("\t", -1)))
        .toList();
  }
}
