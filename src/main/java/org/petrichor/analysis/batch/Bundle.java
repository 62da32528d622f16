package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.petrichor.analysis.Guard;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.LoadOptions;
import org.petrichor.converters.Formats;
import org.petrichor.model.Declaration;
import org.petrichor.source.SourceText;

/**
 * A net's file and all the files that it leads to, held in memory, so that it can be solved where
 * they are not.
 *
 * @param texts each file's text by its name, the net's own first
 * @param unreadable the mistakes that reading each of the other files gave
 */
public record Bundle(Map<String, String> texts, Map<String, List<Diagnostic>> unreadable) {
  /** Reads the files. Their mistakes are left for whoever reads the net from the bundle. */
  public static Bundle gather(Path file, LoadOptions reading, Function<Path, SourceText> files) {
    Gathering gathering =
        new Gathering(files, new Bundle(new LinkedHashMap<>(), new HashMap<>()), new HashSet<>());
    gathering.follow(() -> gathering.read(file), reading);
    return gathering.bundle();
  }

  public SourceText read(Path file) {
    return read(file.toString());
  }

  private SourceText read(String name) {
    String text = texts.get(name);
    if (text == null) {
      throw new BadInputException(
          unreadable.getOrDefault(
              name, List.of(Diagnostic.of(name, "the file was not sent with the net"))));
    }
    return new SourceText(name, text, this::read);
  }

  private record Gathering(Function<Path, SourceText> files, Bundle bundle, Set<String> followed) {
    SourceText read(Path file) {
      String name = file.toString();
      try {
        String text = bundle.texts.computeIfAbsent(name, first -> files.apply(file).text());
        return new SourceText(name, text, other -> read(Path.of(other)));
      } catch (BadInputException e) {
        bundle.unreadable.put(name, e.diagnostics());
        throw e;
      }
    }

    void follow(Supplier<SourceText> file, LoadOptions reading) {
      for (Supplier<SourceText> used : usedBy(file, reading)) {
        follow(used, LoadOptions.defaults());
      }
    }

    private List<Supplier<SourceText>> usedBy(Supplier<SourceText> file, LoadOptions reading) {
      try {
        SourceText source = file.get();
        if (!followed.add(source.name())) {
          return List.of();
        }
        return Guard.run(source.name(), () -> Formats.read(source, reading)).declarations().stream()
            .filter(Declaration.Use.class::isInstance)
            .map(Declaration.Use.class::cast)
            .<Supplier<SourceText>>map(use -> () -> source.sibling(use.file()))
            .toList();
      } catch (RuntimeException metAgainByItsJob) {
        return List.of();
      }
    }
  }
}
