package org.petrichor.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs commands as a reader would type them, in a folder that looks like a checkout. */
final class Shell {
  private final Path folder;
  private int status;

  Shell(Path folder) throws IOException {
    this.folder = folder;
    for (String name : List.of("nets", "bench")) {
      try (Stream<Path> paths = Files.walk(Path.of(name))) {
        for (Path path : paths.toList()) {
          Files.copy(path, folder.resolve(path.toString()));
        }
      }
    }
    Path launcher =
        Files.writeString(
            folder.resolve("spn"),
            """
    #!/bin/sh
    exec java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx1g org.petrichor.cli.Main "$@"
    """);
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
  }

  /** The exit status of the last command. */
  int status() {
    return status;
  }

  /** Returns standard output and then standard error. */
  String run(String command) throws IOException, InterruptedException {
    Path errors = folder.resolve(".errors");
    ProcessBuilder builder =
        new ProcessBuilder("bash", "-o", "pipefail", "-c", "(exit " + status + "); " + command)
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    Map<String, String> environment = builder.environment();
    environment.put(
        "PATH",
        String.join(
            File.pathSeparator,
            folder.toString(),
            Path.of(System.getProperty("java.home"), "bin").toString(),
            environment.get("PATH")));
    environment.put(
        "CLASSPATH",
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator)));
    environment.put("LC_ALL", "C.UTF-8");
    environment.remove("JAVA_TOOL_OPTIONS");
    Process process = builder.start();
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    status = process.waitFor();
    return out + Files.readString(errors);
  }
}
