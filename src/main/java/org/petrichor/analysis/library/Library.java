package org.petrichor.analysis.library;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.petrichor.analysis.batch.Bundle;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.api.LoadOptions;
import org.petrichor.source.SourceText;
import org.petrichor.source.Spelling;

/** A set of nets in folders by subject, each of which opens with a comment on what it models. */
public final class Library {
  private static final String FOLDER = "nets";
  private static final Pattern NOT_A_NET = Pattern.compile("(.*/)?\\..*|.*\\.(md|def|svg)");
  private static final Pattern COMMENT =
      Pattern.compile("\\A\\s*(?:\\h*//.*\\S.*\\R)+|<!--(?s:.*?)-->");

  /** A full stop that follows neither an initial nor "et al". */
  private static final Pattern SENTENCE_END =
      Pattern.compile("(?<=\\.)(?<!\\s\\p{Lu}\\.|\\bal\\.) (?=[\\p{Lu}\\d])");

  private final SortedMap<String, String> files;

  Library(Map<String, String> files) {
    this.files = new TreeMap<>(files);
  }

  /** The nets that came with the program. */
  public static Library bundled() {
    return new Library(Shelf.read(FOLDER));
  }

  /** The first sentence of each net's opening comment, by the net's path. */
  public Map<String, String> descriptions() {
    Map<String, String> descriptions = new LinkedHashMap<>();
    nets().forEach(net -> descriptions.put(net, description(read(Path.of(net)).text())));
    return descriptions;
  }

  private static String description(String text) {
    Matcher comment = COMMENT.matcher(text);
    String words = comment.find() ? comment.group().replaceAll("(?m)^\\s*//|<!--|-->", "") : "";
    return SENTENCE_END.split(words.strip().replaceAll("\\s+", " "), 2)[0];
  }

  /** The path of every net. */
  public List<String> nets() {
    return files.keySet().stream().filter(file -> !NOT_A_NET.matcher(file).matches()).toList();
  }

  /**
   * The texts of the named nets and of all that they use. Their paths start at the deepest folder
   * that holds them all, so that they still find each other.
   *
   * @param names a net's name, with or without its folder and ending; or a folder's
   */
  public Map<Path, String> extract(List<String> names) {
    Map<Path, String> texts = new LinkedHashMap<>();
    names.stream()
        .flatMap(name -> find(name).stream())
        .forEach(
            net ->
                Bundle.gather(Path.of(net), LoadOptions.defaults(), this::read)
                    .texts()
                    .forEach((file, text) -> texts.put(Path.of(file), text)));
    int shared = sharedFolders(texts.keySet());
    Map<Path, String> moved = new LinkedHashMap<>();
    texts.forEach((file, text) -> moved.put(file.subpath(shared, file.getNameCount()), text));
    return moved;
  }

  private static int sharedFolders(Set<Path> paths) {
    int shared = 0;
    while (shareFolders(paths, shared + 1)) {
      shared++;
    }
    return shared;
  }

  private static boolean shareFolders(Set<Path> paths, int depth) {
    return paths.stream().allMatch(path -> path.getNameCount() > depth)
        && paths.stream().map(path -> path.subpath(0, depth)).distinct().count() == 1;
  }

  private List<String> find(String typed) {
    String name = typed.replace('\\', '/').replaceFirst("^" + FOLDER + "/", "");
    List<String> named = nets().stream().filter(net -> spellings(net).contains(name)).toList();
    if (named.size() > 1) {
      throw new BadInputException(
          Diagnostic.of(typed, "several nets have this name: " + Spelling.list(named)));
    }
    String folder = name.endsWith("/") ? name : name + "/";
    List<String> found =
        named.isEmpty() ? nets().stream().filter(net -> net.startsWith(folder)).toList() : named;
    if (found.isEmpty()) {
      String hint =
          Spelling.hint(name, nets().stream().flatMap(net -> spellings(net).stream()).toList());
      throw new BadInputException(
          Diagnostic.of(
              typed,
              "the library has no such net or folder"
                  + (hint.isEmpty() ? "; 'spn library' lists them" : hint)));
    }
    return found;
  }

  private static List<String> spellings(String net) {
    String bare = net.replaceFirst("\\.[^./]*$", "");
    int start = net.lastIndexOf('/') + 1;
    return List.of(bare.substring(start), net.substring(start), bare, net);
  }

  private SourceText read(Path file) {
    String text = files.get(Shelf.slashed(file));
    if (text == null) {
      throw new BadInputException(Diagnostic.of(file.toString(), "the library has no such file"));
    }
    return new SourceText(file.toString(), text);
  }
}
