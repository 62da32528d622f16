package org.petrichor.source;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;

/** Finds a file's encoding from its byte-order mark, its zero bytes or its XML declaration. */
final class Decoding {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final Pattern XML_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");
  private static final int SNIFFED_BYTES = 1024;

  private Decoding() {}

  static String decode(String name, byte[] bytes) {
    Optional<Charset> marked = marked(bytes);
    String text =
        marked.isPresent()
            ? strictly(bytes, marked.get()).orElseThrow(() -> damaged(name, bytes, marked.get()))
            : unmarked(bytes);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(Diagnostic.of(name, "this is a binary file, not a net"));
    }
    return text;
  }

  /** Editors re-save XML as UTF-8 under its old declaration, so valid UTF-8 wins over that. */
  private static String unmarked(byte[] bytes) {
    return strictly(bytes, StandardCharsets.UTF_8)
        .or(() -> declared(bytes).flatMap(charset -> strictly(bytes, charset)))
        .orElseGet(() -> mixed(bytes));
  }

  /** UTF-8 with a few bytes pasted in from Windows-1252, or else that code page throughout. */
  private static String mixed(byte[] bytes) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    int stray = 0;
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, WINDOWS_1252));
      stray++;
    }
    String text = out.flip().toString();
    long valid = text.chars().filter(c -> c > 0x7F).count() - stray;
    return valid >= stray ? text : new String(bytes, WINDOWS_1252);
  }

  private static Optional<Charset> marked(byte[] bytes) {
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return Optional.of(StandardCharsets.UTF_8);
    }
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    // UTF-16 without a mark: the high byte of each ASCII character is zero.
    int[] zeros = new int[2];
    for (int i = 0; i < Math.min(bytes.length, SNIFFED_BYTES); i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (bytes.length % 2 == 0
        && Math.max(zeros[0], zeros[1]) > 4 * Math.min(zeros[0], zeros[1]) + 1) {
      return Optional.of(
          zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return Optional.empty();
  }

  private static Optional<Charset> declared(byte[] bytes) {
    int length = Math.min(bytes.length, SNIFFED_BYTES);
    Matcher matcher = XML_ENCODING.matcher(new String(bytes, 0, length, WINDOWS_1252));
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    try {
      // The declaration was legible as ASCII, so a wide encoding is not the real one. Files
      // that say Latin-1 and use its control range mean Windows-1252.
      return Optional.of(Charset.forName(matcher.group(1)))
          .filter(c -> !c.name().startsWith("UTF") && !c.equals(StandardCharsets.ISO_8859_1));
    } catch (IllegalArgumentException unknown) {
      return Optional.empty();
    }
  }

  private static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static BadInputException damaged(String name, byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    int line = (int) text.substring(0, text.indexOf('\uFFFD') + 1).lines().count();
    String message = "the file starts as " + charset + " but is not valid in it; save it as UTF-8";
    return new BadInputException(new Diagnostic(name, line, 0, message, ""));
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    return bytes.length >= prefix.length
        && IntStream.range(0, prefix.length).allMatch(i -> (bytes[i] & 0xFF) == prefix[i]);
  }
}
