package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.file.RereadableInput;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import java.io.FilterReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.XMLEvent;
import org.jspecify.annotations.Nullable;

/** The XML form, streamed. A document type is refused, so nothing outside the file is ever read. */
final class XmlSyntax implements TdmSyntax {
  private static final int DEEPEST = 32;
  private static final int LONGEST_ENTRY_CHARS = 1 << 20;

  private final XMLEventFactory events = XMLEventFactory.newDefaultFactory();
  private final XMLEventReader reader;
  private final @Nullable XMLEventWriter writer;
  private final Deque<QName> open = new ArrayDeque<>();
  private final List<XMLEvent> pending = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private String epoch = "";
  private @Nullable TdmEntry observed;
  private int textStart;
  private int valueStart;
  private int valueEnd;
  private int observationStart;
  private int charsSinceEntry;
  private int openObservations;
  private boolean broken;

  XmlSyntax(RereadableInput input, @Nullable OutputStream out) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    try {
      reader = factory.createXMLEventReader(bounded(TextDecoding.reader(input.bytes())));
      writer =
          out == null
              ? null
              : XMLOutputFactory.newDefaultFactory().createXMLEventWriter(out, "UTF-8");
    } catch (XMLStreamException e) {
      throw new IllegalArgumentException(cause(e), e);
    }
  }

  @Override
  public @Nullable TdmEntry next() throws IOException {
    charsSinceEntry = 0;
    write();
    try {
      while (!broken && reader.hasNext()) {
        TdmEntry entry = take(reader.nextEvent());
        if (entry != null) {
          return entry;
        }
      }
    } catch (XMLStreamException e) {
      // What was read whole is kept, and the elements still open are closed.
      broken = true;
      pending.clear();
      pending.add(events.createEndDocument());
      return TdmEntry.of(
          e.getLocation() == null ? 0 : e.getLocation().getLineNumber(),
          DAMAGE,
          "",
          "nothing after this is read: " + cause(e));
    }
    write();
    return null;
  }

  @Override
  public void replace(String value) {
    pending.subList(valueStart, valueEnd).clear();
    pending.add(valueStart, events.createCharacters(value));
  }

  @Override
  public void set(String key, String value) {
    valueStart = textStart;
    valueEnd = pending.size() - 1;
    replace(value);
  }

  @Override
  public void comment(String comment) {
    QName parent = open.element();
    QName name = new QName(parent.getNamespaceURI(), COMMENT, parent.getPrefix());
    pending.add(events.createCharacters("\n" + "  ".repeat(open.size())));
    pending.add(events.createStartElement(name, null, null));
    pending.add(events.createCharacters(comment));
    pending.add(events.createEndElement(name, null));
  }

  @Override
  public void remove() {
    TdmEntry entry = Objects.requireNonNull(observed);
    pending.subList(observationStart, pending.size()).clear();
    String record = entry.key() + " " + entry.epoch() + " " + entry.value();
    pending.add(events.createComment(" " + record.replaceAll("-(?=-)", "- ") + " "));
  }

  private @Nullable TdmEntry take(XMLEvent event) {
    pending.add(event.isStartDocument() ? events.createStartDocument("UTF-8") : event);
    long line = event.getLocation().getLineNumber();
    switch (event.getEventType()) {
      case XMLStreamConstants.START_DOCUMENT -> pending.add(events.createSpace("\n"));
      case XMLStreamConstants.END_DOCUMENT ->
          pending.add(pending.size() - 1, events.createSpace("\n"));
      case XMLStreamConstants.DTD ->
          throw new IllegalArgumentException(
              "a TDM has no DOCTYPE, and one is not read; remove it");
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
          text.append(event.asCharacters().getData());
      case XMLStreamConstants.START_ELEMENT -> {
        return start(event.asStartElement().getName(), line);
      }
      case XMLStreamConstants.END_ELEMENT -> {
        return end(open.pop().getLocalPart(), line);
      }
      default -> {}
    }
    return null;
  }

  private @Nullable TdmEntry start(QName element, long line) {
    String name = element.getLocalPart();
    if (open.isEmpty() && !name.equals("tdm") && !name.equals("ndm")) {
      throw new IllegalArgumentException("this XML is not a TDM: its root is " + quote(name));
    }
    if (open.size() == DEEPEST) {
      throw MessageWording.atLine(line, "the XML is over " + DEEPEST + " elements deep");
    }
    open.push(element);
    text.setLength(0);
    textStart = pending.size();
    if (name.equals("observation")) {
      openObservations++;
      observationStart = pending.size() - 1;
      epoch = "";
      observed = null;
    }
    return name.equals("metadata") && openObservations == 0
        ? TdmEntry.of(line, META_START, "", "")
        : null;
  }

  private @Nullable TdmEntry end(String name, long line) {
    String value = text.toString().strip();
    text.setLength(0);
    openObservations -= name.equals("observation") ? 1 : 0;
    if (openObservations > 0) {
      if (name.equals("EPOCH")) {
        epoch = value;
      } else {
        observed =
            observed == null
                ? TdmEntry.of(line, name, "", value)
                : TdmEntry.of(line, DAMAGE, "", "an observation has two values");
        valueStart = textStart;
        valueEnd = pending.size() - 1;
      }
      return null;
    }
    if (name.equals("observation") && observed != null) {
      observed = TdmEntry.of(observed.line(), observed.key(), epoch, observed.value());
      return observed;
    }
    return TdmEntry.of(
        line,
        name.equals("metadata") ? META_STOP : name.equals("data") ? DATA_STOP : name,
        "",
        value);
  }

  private void write() throws IOException {
    try {
      for (int i = 0; writer != null && i < pending.size(); i++) {
        writer.add(pending.get(i));
        if (pending.get(i).isEndDocument()) {
          writer.flush();
        }
      }
      pending.clear();
    } catch (XMLStreamException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(cause(e), e);
    }
  }

  /** Limits an entry's length, since the parser would hold any amount of text in memory. */
  private Reader bounded(Reader source) {
    return new FilterReader(source) {
      @Override
      public int read(char[] chars, int offset, int length) throws IOException {
        int count = super.read(chars, offset, length);
        charsSinceEntry += count;
        if (charsSinceEntry > LONGEST_ENTRY_CHARS) {
          throw new IllegalArgumentException(
              "an XML element is over " + LONGEST_ENTRY_CHARS + " characters");
        }
        return count;
      }
    };
  }

  /** Words the error here, because the parser's own message depends on the locale. */
  private static String cause(XMLStreamException error) {
    return "the XML is cut off or not well formed"
        + (error.getLocation() == null
            ? ""
            : ", at column " + error.getLocation().getColumnNumber());
  }
}
