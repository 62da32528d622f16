package org.petrichor.converters.pnml;

import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Unmarshaller;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.petrichor.api.BadInputException;
import org.petrichor.api.Diagnostic;
import org.petrichor.model.Limits;
import org.petrichor.source.Location;
import org.petrichor.source.SourceText;

/** Turns XML into {@link Pnml} objects. It reads no DTD and opens no external entity. */
final class PnmlParser {
  private static final Pattern DECLARATION = Pattern.compile("\\s*<\\?xml\\s[^>]*\\?>");
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "project", "a GreatSPN project", "tpn-editor", "an ORIS file", "net", "a TimeNET file");

  private PnmlParser() {}

  /** Built on first use, as it takes longer than solving most nets. */
  private static final class Context {
    static final JAXBContext INSTANCE = create();

    private static JAXBContext create() {
      try {
        return JAXBContext.newInstance(Pnml.class);
      } catch (JAXBException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  static Pnml parse(SourceText source) {
    try {
      Reader reader = atRoot(source);
      String root = reader.getLocalName();
      if (!root.equals("pnml")) {
        String what = OTHER_FORMATS.getOrDefault(root, "XML with the root <" + root + ">");
        throw reader.here().error(PnmlReader.unsupported(what));
      }
      Unmarshaller unmarshaller = Context.INSTANCE.createUnmarshaller();
      unmarshaller.setListener(new Positions(reader));
      Pnml document = unmarshaller.unmarshal(reader, Pnml.class).getValue();
      while (reader.hasNext()) {
        reader.next();
      }
      return document;
    } catch (XMLStreamException e) {
      throw malformed(source, e);
    } catch (JAXBException e) {
      if (e.getLinkedException() instanceof XMLStreamException cause) {
        throw malformed(source, cause);
      }
      throw new BadInputException(
          Diagnostic.of(source.name(), "not valid PNML: " + e.getMessage()));
    }
  }

  /** False only for well-formed XML that starts like something other than a net. */
  static boolean mayHoldNet(SourceText source) {
    try {
      Reader reader = atRoot(source);
      return Set.of("pnml", "net").contains(reader.getLocalName());
    } catch (XMLStreamException e) {
      return true;
    }
  }

  private static Reader atRoot(SourceText source) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // The text is decoded already. Blanking the declaration also forgives blank lines before it.
    String text = source.text();
    Matcher declaration = DECLARATION.matcher(text);
    if (declaration.lookingAt()) {
      text = declaration.group().replaceAll("[^\n]", " ") + text.substring(declaration.end());
    }
    Reader reader = new Reader(source, factory.createXMLStreamReader(new StringReader(text)));
    while (!reader.isStartElement()) {
      reader.next();
    }
    return reader;
  }

  private static BadInputException malformed(SourceText source, XMLStreamException e) {
    String message = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
    javax.xml.stream.Location at = e.getLocation();
    return source
        .at(
            at == null ? 0 : Math.max(0, at.getLineNumber()),
            at == null ? 0 : Math.max(0, at.getColumnNumber()))
        .error("not well-formed XML: " + message);
  }

  /** Hides namespaces, which real files set and drop at will, and limits nesting. */
  private static final class Reader extends StreamReaderDelegate {
    private final SourceText source;
    private final Deque<StringBuilder> open = new ArrayDeque<>();
    private String closedText = "";

    Reader(SourceText source, XMLStreamReader reader) {
      super(reader);
      this.source = source;
    }

    Location here() {
      return source.at(getLocation().getLineNumber(), 0);
    }

    @Override
    public int next() throws XMLStreamException {
      int event = super.next();
      if (event == START_ELEMENT) {
        open.push(new StringBuilder());
        if (open.size() > Limits.NESTING) {
          throw here().error("elements nest deeper than the limit of " + Limits.NESTING);
        }
      } else if (event == END_ELEMENT) {
        closedText = open.pop().toString();
      } else if (event == CHARACTERS && !open.isEmpty() && !isWhiteSpace()) {
        open.element().append(getText());
      }
      return event;
    }

    @Override
    public String getNamespaceURI() {
      return "";
    }
  }

  /** Notes where each element starts, and the text of a label written without a wrapper. */
  private static final class Positions extends Unmarshaller.Listener {
    private final Reader reader;

    Positions(Reader reader) {
      this.reader = reader;
    }

    @Override
    public void beforeUnmarshal(Object target, Object parent) {
      if (target instanceof Pnml.Located located) {
        located.line = reader.getLocation().getLineNumber();

        located.column = Math.max(1, reader.getLocation().getColumnNumber() - 1);
      }
    }

    @Override
    public void afterUnmarshal(Object target, Object parent) {
      if (target instanceof Pnml.Label label) {
        label.bare = reader.closedText;
      }
    }
  }
}
