package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.support.text.LineReader;
import io.refractd.support.text.TextDecoding;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads an ASCII format's lines. Other bytes are kept as they are, to be written back. */
public final class AsciiLines {
  private final LineReader lines;
  private final Charset written;
  private String lineEnd = "\n";
  private boolean hasNoBreakSpaces;
  private char[] chars = {};
  private int from;
  private int to;

  AsciiLines(InputStream in) throws IOException {
    // Latin-1 has a character for each byte, so columns stay in place and nothing is lost.
    InputStreamReader reader = TextDecoding.reader(in, TextDecoding.encodingOr(ISO_8859_1));
    written = Charset.forName(reader.getEncoding()).equals(ISO_8859_1) ? ISO_8859_1 : UTF_8;
    lines = new LineReader(watched(reader));
  }

  /** The next line, or null at the end. A line too long for any of these formats is an error. */
  public @Nullable String next() throws IOException {
    return advance() ? new String(chars, from, to - from) : null;
  }

  /** As {@link #next}, without copying the line; false at the end. */
  public boolean advance() throws IOException {
    if (!lines.advance()) {
      return false;
    }
    chars = lines.chars();
    from = lines.from();
    to = lines.to();
    if (to - from > LineReader.LONGEST_LINE_CHARS) {
      throw new IllegalArgumentException(
          "line " + number() + " is over " + LineReader.LONGEST_LINE_CHARS + " characters");
    }
    if (number() == 1 && lines.endedInReturn()) {
      lineEnd = "\r\n";
    }
    if (hasNoBreakSpaces) {
      // Text pasted from a web page has UTF-8's no-break spaces.
      chars = lines.text().replace("\u00c2\u00a0", " ").replace('\u00a0', ' ').toCharArray();
      from = 0;
      to = chars.length;
    }
    return true;
  }

  /** The line is in these, from {@link #from} to {@link #to}, until the next move. */
  public char[] chars() {
    return chars;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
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

  /** Writes lines with this file's own encoding and line end. */
  public AsciiOutput output(OutputStream out) {
    return new AsciiOutput(out, written, () -> lineEnd);
  }

  /** Searches whole blocks for no-break spaces, which is far quicker than searching each line. */
  private Reader watched(Reader source) {
    return new FilterReader(source) {
      @Override
      public int read(char[] block, int offset, int length) throws IOException {
        int count = super.read(block, offset, length);
        hasNoBreakSpaces |= count > 0 && new String(block, offset, count).indexOf('\u00a0') >= 0;
        return count;
      }
    };
  }
}
