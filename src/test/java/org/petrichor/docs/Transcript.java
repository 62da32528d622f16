package org.petrichor.docs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The examples of one page: files to save, and commands with the output that the page shows. */
record Transcript(Map<String, String> files, List<String> nets, List<Step> steps) {
  private static final Pattern FENCE =
      Pattern.compile("(?ms)^```(\\w+)(?: file=(\\S+))?\\n(.*?)^```$");

  /** A command. With no output shown, only its success is checked. */
  record Step(String command, List<String> output) {
    /** The output as a pattern, in which a line of three dots stands for any lines. */
    Pattern expected() {
      return Pattern.compile(
          output.stream()
              .map(
                  line ->
                      line.strip().equals("...")
                          ? "(?s:.*?)"
                          : Pattern.quote(line.stripTrailing()) + " *\\n")
              .collect(Collectors.joining()));
    }
  }

  static Transcript of(String markdown) {
    Transcript page = new Transcript(new LinkedHashMap<>(), new ArrayList<>(), new ArrayList<>());
    for (Matcher fence = FENCE.matcher(markdown); fence.find(); ) {
      if (fence.group(2) != null) {
        page.files.put(fence.group(2), fence.group(3));
      } else if (fence.group(1).equals("spn")) {
        page.nets.add(fence.group(3));
      } else if (fence.group(1).equals("console")) {
        fence.group(3).replace("\\\n", "").lines().forEach(page::add);
      }
    }
    return page;
  }

  private void add(String line) {
    if (line.startsWith("$ ")) {
      steps.add(new Step(line.substring(2), new ArrayList<>()));
    } else {
      steps.get(steps.size() - 1).output().add(line);
    }
  }
}
