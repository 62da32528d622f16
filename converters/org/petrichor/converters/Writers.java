package org.petrichor.converters;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.petrichor.api.Converted;
import org.petrichor.api.NetFormat;
import org.petrichor.converters.export.Losses;
import org.petrichor.converters.export.Unfolding;
import org.petrichor.converters.greatspn.ProjectWriter;
import org.petrichor.converters.pnml.PipeWriter;
import org.petrichor.converters.pnml.PnmlWriter;
import org.petrichor.converters.prism.PrismWriter;
import org.petrichor.lang.NetWriter;
import org.petrichor.model.Declaration;
import org.petrichor.model.Model;
import org.petrichor.model.Rates;
import org.petrichor.net.Net;

/** Hands a model to the writer for a format. */
public final class Writers {
  private Writers() {}

  /** The format that a file's ending stands for, if it is one that is written. */
  public static Optional<NetFormat> formatOf(String file) {
    return Optional.ofNullable(
        Map.of(
                "spn",
                NetFormat.SPN,
                "pnml",
                NetFormat.PNML,
                "xml",
                NetFormat.PIPE,
                "pnpro",
                NetFormat.PNPRO,
                "prism",
                NetFormat.PRISM,
                "sm",
                NetFormat.PRISM,
                "pm",
                NetFormat.PRISM)
            .get(Formats.ending(file)));
  }

  /**
   * Writes a model, or throws what the format cannot express.
   *
   * @param lossy whether to write the nearest net that the format can express instead
   * @param destination the file that the text will be saved as
   * @param binder writes a model out, or throws its mistakes
   */
  public static Converted write(
      Model model, NetFormat format, boolean lossy, Path destination, Function<Model, Net> binder) {
    if (model.declarations().stream()
        .allMatch(declaration -> declaration.name().equals(Rates.DEFAULT))) {
      throw model.source().at(0, 0).error("the net is empty, so there is nothing to write");
    }
    if (model.declarations().stream().noneMatch(Model::isOpen)) {
      // A mistake is reported where it was made, and not left for the reader of the new file.
      Net unused = binder.apply(model);
    }
    for (Declaration declaration : model.declarations()) {
      if (declaration instanceof Declaration.Use use
          && used(use.file(), model).equals(real(destination))) {
        throw use.at().error("the new file would replace this one, which the net uses");
      }
    }
    Losses losses = new Losses(title(format), lossy);
    model.rates().obstacles().forEach(losses::lose);
    Unfolding unfolding = new Unfolding(model, binder);
    String text =
        switch (format) {
          case PNML -> PnmlWriter.write(unfolding, losses);
          case PIPE -> PipeWriter.write(unfolding, losses);
          case PNPRO -> ProjectWriter.write(unfolding, losses);
          case PRISM -> PrismWriter.write(unfolding, losses);
          default ->
              NetWriter.write(
                  model, file -> relative(used(file, model), real(destination.resolveSibling(""))));
        };
    return new Converted(
        text,
        Stream.concat(model.warnings().stream(), losses.conclude(model.source()).stream())
            .toList());
  }

  private static String title(NetFormat format) {
    return switch (format) {
      case SPN, PNML, PIPE, PRISM -> format.name();
      case PNPRO -> "GreatSPN";
      default ->
          throw new IllegalArgumentException("the format " + format.label() + " is only read");
    };
  }

  private static Path used(String file, Model model) {
    return real(Path.of(model.source().sibling(file).name()));
  }

  private static String relative(Path file, Path folder) {
    return (Objects.equals(folder.getRoot(), file.getRoot()) ? folder.relativize(file) : file)
        .toString()
        .replace('\\', '/');
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException notOnDisk) {
      return path.toAbsolutePath().normalize();
    }
  }
}
