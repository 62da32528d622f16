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
import org.petrichor.model.Model;
import org.petrichor.model.Rates;
import org.petrichor.net.Net;
import org.petrichor.source.SourceText;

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
   * @param folder where the text will be saved
   * @param binder writes a model out, or throws its mistakes
   */
  public static Converted write(
      Model model, NetFormat format, boolean lossy, Path folder, Function<Model, Net> binder) {
    if (model.declarations().stream()
        .allMatch(declaration -> declaration.name().equals(Rates.DEFAULT))) {
      throw model.source().at(0, 0).error("the net is empty, so there is nothing to write");
    }
    if (model.declarations().stream().noneMatch(Model::isOpen)) {
      // A mistake is reported where it was made, and not left for the reader of the new file.
      Net unused = binder.apply(model);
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
          default -> NetWriter.write(model, file -> relocated(file, model.source(), folder));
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

  /** The path from the new file's folder to a file that the old one names. */
  private static String relocated(String file, SourceText source, Path folder) {
    Path used = real(Path.of(source.sibling(file).name()));
    Path from = real(folder);
    return (Objects.equals(from.getRoot(), used.getRoot()) ? from.relativize(used) : used)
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
