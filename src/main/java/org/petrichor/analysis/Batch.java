package org.petrichor.analysis;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.NoAnswerException;
import org.petrichor.api.ProductFormReport;
import org.petrichor.api.SolveOptions;
import org.petrichor.api.Verdict;
import org.petrichor.converters.Formats;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Model;
import org.petrichor.numerics.Parallel;
import org.petrichor.source.SourceText;

/** Checks many files for a product form, in parallel and in a stable order. */
public final class Batch {
  private final Map<String, String> settings;
  private final Set<String> settingsUsed = ConcurrentHashMap.newKeySet();

  private final LoadOptions reading;

  private Batch(Map<String, String> settings, LoadOptions reading) {
    this.reading = reading;
    this.settings = settings;
  }

  /** The paths keep their order, and the files under each folder are sorted. */
  public static List<ProductFormReport> check(
      List<Path> paths, Map<String, String> settings, LoadOptions reading, SolveOptions options) {
    List<Path> files = paths.stream().flatMap(path -> expand(path).stream()).distinct().toList();
    Batch batch = new Batch(settings, reading);
    List<ProductFormReport> reports = new ArrayList<>();
    Parallel.inOrder(
        files.size(),
        options.threads(),
        i -> batch.row(files.get(i), files.size() == 1),
        (report, i) -> {
          reports.add(report);
          options.progress().report("Checking", i + 1L, files.size());
        });
    boolean anyRead = reports.stream().anyMatch(report -> report.verdict() != Verdict.ERROR);
    for (String name : settings.keySet()) {
      if (anyRead && !batch.settingsUsed.contains(name)) {
        throw new BadInputException(
            Diagnostic.of("--set " + name, "none of the nets has this parameter"));
      }
    }
    return reports;
  }

  private ProductFormReport row(Path file, boolean alone) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      String problem =
          Files.isReadable(file) ? "the folder holds no nets" : "the folder cannot be read";
      return ProductFormReport.of(name, Verdict.ERROR, name + ": " + problem, List.of());
    }
    try {
      return Guard.run(
          name,
          () -> Inspector.check(withSettings(Formats.read(SourceText.read(file), reading), alone)));
    } catch (BadInputException e) {
      return ProductFormReport.of(name, Verdict.ERROR, String.valueOf(e.getMessage()), List.of());
    } catch (RuntimeException e) {
      // Even a fault of our own in one net must not cost the user the rest of the batch.
      String cause = e instanceof NoAnswerException ? e.getMessage() : "internal error: " + e;
      return ProductFormReport.of(name, Verdict.ERROR, name + ": " + cause, List.of());
    }
  }

  private Model withSettings(Model read, boolean alone) {
    Model model = read;
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      if (alone || model.parameters().contains(NetLanguage.name(setting.getKey()))) {
        settingsUsed.add(setting.getKey());
        model = Overrides.parameter(model, setting.getKey(), setting.getValue());
      }
    }
    return model;
  }

  /** A folder with no nets stands for itself, and gets a row that says so. */
  private static List<Path> expand(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    NetFinder finder = new NetFinder(path);
    try {
      Files.walkFileTree(path, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, finder);
    } catch (IOException e) {
      return List.of(path);
    }
    finder.found.sort(Comparator.comparing(Path::toString));
    return finder.found.isEmpty() ? List.of(path) : finder.found;
  }

  private static final class NetFinder extends SimpleFileVisitor<Path> {
    private final Path root;
    private final List<Path> found = new ArrayList<>();

    NetFinder(Path root) {
      this.root = root;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
      return isHidden(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      // Reading a pipe or a device could block for ever.
      if (!isHidden(file) && !attributes.isOther() && Formats.looksLikeNet(file)) {
        found.add(file);
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException e) {
      if (!(e instanceof FileSystemLoopException) && !isHidden(file)) {
        found.add(file);
      }
      return FileVisitResult.CONTINUE;
    }

    private boolean isHidden(Path path) {
      return !path.equals(root) && String.valueOf(path.getFileName()).startsWith(".");
    }
  }
}
