package org.petrichor.cli;

import java.util.List;
import java.util.Locale;
import org.petrichor.api.Labelled;
import org.petrichor.source.Spelling;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option that takes one of a few words. */
record Choice<T extends Labelled>(List<T> allowed) implements ITypeConverter<T> {
  @Override
  public T convert(String word) {
    List<String> labels = allowed.stream().map(Labelled::label).toList();
    int index = labels.indexOf(word.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new TypeConversionException(
          "'%s' is not one of %s%s"
              .formatted(word, String.join(", ", labels), Spelling.hint(word, labels)));
    }
    return allowed.get(index);
  }
}
