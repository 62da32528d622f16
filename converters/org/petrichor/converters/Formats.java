package org.petrichor.converters;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.petrichor.api.BadInputException;
import org.petrichor.api.LoadOptions;
import org.petrichor.api.NetFormat;
import org.petrichor.converters.andl.AndlReader;
import org.petrichor.converters.draft.NetDraft;
import org.petrichor.converters.greatspn.NetFileReader;
import org.petrichor.converters.greatspn.ProjectReader;
import org.petrichor.converters.oris.OrisReader;
import org.petrichor.converters.pnml.PnmlReader;
import org.petrichor.converters.timenet.TimeNetReader;
import org.petrichor.converters.xml.XmlReader;
import org.petrichor.expr.Expr;
import org.petrichor.expr.Scalar;
import org.petrichor.lang.NetLanguage;
import org.petrichor.model.Model;
import org.petrichor.model.Rates;
import org.petrichor.source.SourceText;

/** Recognises a file's format by its content, and hands it to the reader for that format. */
public final class Formats {
  private static final Set<String> NET_ENDINGS =
      Set.of("spn", "pnml", "pnpro", "net", "andl", "candl", "xpn");
  private static final Map<String, NetFormat> ROOTS =
      Map.of(
          "pnml",
          NetFormat.PNML,
          "project",
          NetFormat.PNPRO,
          "tpn-editor",
          NetFormat.XPN,
          "net",
          NetFormat.TIMENET);

  private Formats() {}

  /** Reads one net of a file. */
  public static Model read(SourceText source, LoadOptions options) {
    NetFormat format = options.format().orElseGet(() -> recognise(source));
    Model model =
        format == NetFormat.SPN ? NetLanguage.read(source) : imported(source, format, options);
    if (!Set.of(NetFormat.PNML, NetFormat.PIPE, NetFormat.PNPRO, NetFormat.XPN).contains(format)) {
      options.net().ifPresent(wanted -> NetDraft.position(source, wanted, List.of(model.name())));
    }
    if (options.defaultRate().isEmpty() || !model.rates().open()) {
      return model;
    }
    Scalar rate = Scalar.parse(Double.toString(options.defaultRate().getAsDouble())).orElseThrow();
    return model
        .withParameter(Rates.DEFAULT, new Expr.Literal(source.at(0, 0), rate))
        .withWarning(
            "the transitions that the file leaves without a rate have one server of rate " + rate);
  }

  private static Model imported(SourceText source, NetFormat format, LoadOptions options) {
    NetDraft draft = new NetDraft(source, options);
    return switch (format) {
      case PNML, PIPE -> PnmlReader.read(draft);
      case PNPRO -> ProjectReader.read(draft);
      case XPN -> OrisReader.read(draft);
      case TIMENET -> TimeNetReader.read(draft);
      case ANDL -> AndlReader.read(draft);
      case NET -> pair(source, options);
      case SPN, PRISM -> throw new IllegalArgumentException(format + " is not imported");
    };
  }

  /** GreatSPN's two files may be named by either one. */
  private static Model pair(SourceText source, LoadOptions options) {
    if (!Openings.DEF.matcher(source.text()).lookingAt()) {
      return NetFileReader.read(new NetDraft(source, options), companion(source, "def"));
    }
    SourceText net =
        companion(source, "net")
            .orElseThrow(
                () ->
                    source
                        .at(0, 0)
                        .error(
                            "this is a GreatSPN .def file, and "
                                + source.stem()
                                + ".net, which holds its net, is missing"));
    return NetFileReader.read(new NetDraft(net, options), Optional.of(source));
  }

  private static Optional<SourceText> companion(SourceText source, String ending) {
    for (String spelled : List.of(ending, ending.toUpperCase(Locale.ROOT))) {
      try {
        return Optional.of(source.sibling(source.stem() + "." + spelled));
      } catch (BadInputException unreadable) {
        // Most nets need nothing from the other file; one that does says so.
      }
    }
    return Optional.empty();
  }

  private static NetFormat recognise(SourceText source) {
    String text = source.text();
    int first =
        text.chars()
            .dropWhile(c -> Character.isWhitespace(c) || Character.isSpaceChar(c))
            .findFirst()
            .orElse(0);
    if (first == '<') {
      String root = XmlReader.root(source);
      NetFormat format = ROOTS.get(root);
      if (format == null) {
        throw root.equals("snoopy")
            ? unsupported(source, "Snoopy's own format; export it as ANDL")
            : source
                .at(0, 0)
                .error(
                    "this is XML with the root <"
                        + root
                        + ">, which holds no net in a known format");
      }
      return format;
    }
    if (first == '|') {
      return NetFormat.NET;
    }
    // Most files in the net language are spared the patterns, which cost start-up time.
    if (text.contains("ransitions") || !ending(source.name()).equals("spn")) {
      if (text.isBlank()) {
        throw source.at(0, 0).error("the file is empty");
      }
      // A damaged file gets its own reader's message.
      if (Openings.ANDL.matcher(text).lookingAt()
          || (ending(source.name()).equals("andl") && text.contains("transitions:"))) {
        return NetFormat.ANDL;
      }
      if (ending(source.name()).equals("net") && Openings.TINA.matcher(text).find()) {
        throw unsupported(source, "TINA's text format; save it as PNML");
      }
      if (Openings.PRISM.matcher(text).lookingAt()) {
        throw unsupported(source, "the PRISM language, which is only written");
      }
    }
    return NetFormat.SPN;
  }

  /** Compiled only for a file that may not be in the net language. */
  private static final class Openings {
    private static final String COMMENTS = "(?iU)(?:\\s++|//.*+|/\\*(?s:.*?)\\*/)*+";

    static final Pattern ANDL = Pattern.compile(COMMENTS + "(col)?[a-z]{0,2}pn\\s*+[\\[{]");
    static final Pattern PRISM = Pattern.compile(COMMENTS + "(ctmc|dtmc|mdp)\\s");
    static final Pattern TINA = Pattern.compile("(?m)^(tr|pl) ");
    static final Pattern DEF = Pattern.compile("\\s*+\\|[1-9]");
  }

  /**
   * Whether a file met in a folder is meant to be a net, even if it turns out not to be readable.
   */
  public static boolean looksLikeNet(Path file) {
    String ending = ending(String.valueOf(file.getFileName()));
    if (!ending.equals("xml")) {
      return NET_ENDINGS.contains(ending);
    }
    try {
      SourceText source = SourceText.read(file);
      String root = XmlReader.root(source);
      // Maven and Ant call their files projects too.
      return root.equals("project") ? source.text().contains("<gspn") : ROOTS.containsKey(root);
    } catch (BadInputException unreadable) {
      return true;
    }
  }

  /** What follows the last dot of a file's name, in lower case. */
  public static String ending(String name) {
    return name.contains(".")
        ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  private static BadInputException unsupported(SourceText source, String what) {
    return source.at(0, 0).error("this format is not supported: the file is in " + what);
  }
}
