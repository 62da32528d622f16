package org.petrichor.analysis.library;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads a folder of resources, whether it is in a jar or on the disk. */
final class Shelf {
  private Shelf() {}

  /** Each file's text by its path from the folder, written with slashes. */
  static SortedMap<String, String> read(String folder) {
    URL url = Objects.requireNonNull(Shelf.class.getResource("/" + folder), "the jar has no nets");
    try {
      if (url.openConnection() instanceof JarURLConnection entry) {
        try (FileSystem jar = FileSystems.newFileSystem(Path.of(entry.getJarFileURL().toURI()))) {
          return read(jar.getPath(folder));
        }
      }
      return read(Path.of(url.toURI()));
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot read " + url, e);
    }
  }

  private static SortedMap<String, String> read(Path folder) throws IOException {
    SortedMap<String, String> texts = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        texts.put(
            slashed(folder.relativize(file)),
            new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
      }
    }
    return texts;
  }

  static String slashed(Path path) {
    return path.toString().replace('\\', '/');
  }
}
