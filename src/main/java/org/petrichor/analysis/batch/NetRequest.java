package org.petrichor.analysis.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.petrichor.analysis.Overrides;
import org.petrichor.api.LoadOptions;
import org.petrichor.converters.Formats;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Model;
import org.petrichor.source.SourceText;

/**
 * A file and all that the user says beside it. Plain data, so that it can go to another machine.
 *
 * @param settings an expression for each parameter to replace
 * @param measures the name and expression of each measure to add
 * @param shared whether the settings are for many nets, so that this one may lack some of them
 */
public record NetRequest(
    Path file,
    LoadOptions reading,
    Map<String, String> settings,
    List<Map.Entry<String, String>> measures,
    boolean shared) {

  Model read(Function<Path, SourceText> files) {
    return adjust(readUnchanged(files));
  }

  Model readUnchanged(Function<Path, SourceText> files) {
    return Formats.read(files.apply(file), reading);
  }

  /** The names among the settings that the model takes. */
  List<String> settingsFor(Model model) {
    return settings.keySet().stream()
        .filter(name -> !shared || model.parameters().contains(NetLanguage.name(name)))
        .toList();
  }

  Model adjust(Model read) {
    Model model = read;
    for (String name : settingsFor(read)) {
      model = Overrides.parameter(model, name, Objects.requireNonNull(settings.get(name)));
    }
    for (Map.Entry<String, String> measure : measures) {
      model = Overrides.measure(model, measure.getKey(), measure.getValue());
    }
    return model;
  }
}
