package org.petrichor.converters;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.LoadOptions;
import org.petrichor.converters.pnml.PnmlReader;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Model;
import org.petrichor.source.SourceText;

/** Recognises a file's format by its content, and hands it to the reader for that format. */
public final class Formats {
  private static final Set<String> NET_ENDINGS =
      Set.of("spn", "pnml", "pnpro", "net", "andl", "xpn");
  private static final Pattern GREATSPN_NET = Pattern.compile("\\s*\\|0\\|");
  private static final Pattern ANDL = Pattern.compile("(?m)^\\s*(col)?(x?s?pn|gspn|[ch]pn)\\s*\\[");

  private Formats() {}

  /** Reads the first net of a file. */
  public static Model read(SourceText source, LoadOptions options) {
    String text = source.text();
    if (isXml(text)) {
      return PnmlReader.read(source);
    }
    if (GREATSPN_NET.matcher(text).lookingAt()) {
      throw unsupported(source, "a GreatSPN .net file");
    }
    if (!source.name().endsWith(".spn") && ANDL.matcher(text).find()) {
      throw unsupported(source, "an ANDL file");
    }
    return NetLanguage.read(source);
  }

  /**
   * Whether a file met in a folder is meant to be a net. That includes formats which cannot be
   * read, so that a batch reports them and does not pass over them in silence.
   */
  public static boolean looksLikeNet(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String ending = name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
    if (!ending.equals("xml")) {
      return NET_ENDINGS.contains(ending);
    }
    try {
      return PnmlReader.mayHoldNet(SourceText.read(file));
    } catch (BadInputException unreadable) {
      return true;
    }
  }

  private static boolean isXml(String text) {
    return text.chars().dropWhile(Character::isWhitespace).findFirst().orElse(0) == '<';
  }

  private static BadInputException unsupported(SourceText source, String what) {
    return new BadInputException(Diagnostic.of(source.name(), PnmlReader.unsupported(what)));
  }
}
