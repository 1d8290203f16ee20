package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.support.text.LineReader;
import io.refractd.support.text.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads an ASCII format's lines. Other bytes are kept as they are, to be written back. */
public final class AsciiLines {
  private final LineReader lines;
  private final Charset written;
  private String lineEnd = "\n";

  AsciiLines(InputStream in) throws IOException {
    // Latin-1 has a character for each byte, so columns stay in place and nothing is lost.
    InputStreamReader reader = TextDecoding.reader(in, TextDecoding.encodingOr(ISO_8859_1));
    written = Charset.forName(reader.getEncoding()).equals(ISO_8859_1) ? ISO_8859_1 : UTF_8;
    lines = new LineReader(reader);
  }

  /** The next line, or null at the end. A line too long for any of these formats is an error. */
  public @Nullable String next() throws IOException {
    String line = lines.next();
    if (line == null) {
      return null;
    }
    if (line.length() > LineReader.LONGEST_LINE_CHARS) {
      throw new IllegalArgumentException(
          "line " + number() + " is over " + LineReader.LONGEST_LINE_CHARS + " characters");
    }
    if (number() == 1 && lines.endedInReturn()) {
      lineEnd = "\r\n";
    }
    // Text pasted from a web page has UTF-8's no-break spaces.
    return line.replace("\u00c2\u00a0", " ").replace('\u00a0', ' ');
  }

  /** The next line split into its fields, or null at the end. */
  public @Nullable RecordTokens nextRecord() throws IOException {
    String line = next();
    return line == null ? null : new RecordTokens(line);
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return lines.number();
  }

  /** Whether the file ends inside the line last read, whose last number may then lack digits. */
  public boolean isCut() {
    return lines.isCut();
  }

  /** Writes a line with this file's own line end. */
  public void write(String line, OutputStream out) throws IOException {
    out.write((line + lineEnd).getBytes(written));
  }
}
