package io.refractd.format.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.refractd.support.text.LineReader;
import io.refractd.support.text.TextDecoding;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Reads an ASCII format's lines. Other bytes are kept as they are, to be written back. */
public final class AsciiLines {
  private final LineReader lines;
  private final String lineEnd;
  private @Nullable String ahead;
  private long number;
  private char last = '\n';

  AsciiLines(InputStream in) throws IOException {
    in.mark(1024);
    String head = new String(in.readNBytes(1024), ISO_8859_1);
    in.reset();
    lineEnd = head.contains("\r\n") ? "\r\n" : "\n";
    boolean plain = head.chars().limit(2).allMatch(c -> c > 0 && c < 0x80);
    lines =
        new LineReader(
            new FilterReader(
                plain ? new InputStreamReader(in, ISO_8859_1) : TextDecoding.reader(in)) {
              @Override
              public int read(char[] chars, int offset, int length) throws IOException {
                int count = super.read(chars, offset, length);
                last = count > 0 ? chars[offset + count - 1] : last;
                return count;
              }
            });
    ahead = lines.next();
  }

  /** The next line, or null at the end. A line too long for any of these formats is an error. */
  public @Nullable String next() throws IOException {
    String line = ahead;
    if (line != null) {
      number++;
      if (line.length() > LineReader.LONGEST_LINE_CHARS) {
        throw new IllegalArgumentException(
            "line " + number + " is over " + LineReader.LONGEST_LINE_CHARS + " characters");
      }
      ahead = lines.next();
    }
    // Text pasted from a web page has UTF-8's no-break spaces.
    return line == null || line.indexOf('\u00a0') < 0
        ? line
        : line.replace("\u00c2\u00a0", " ").replace('\u00a0', ' ');
  }

  /** The next line split into its fields, or null at the end. */
  public @Nullable RecordTokens nextRecord() throws IOException {
    String line = next();
    return line == null ? null : new RecordTokens(line);
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** Whether the file ends inside the line last read, whose last number may then lack digits. */
  public boolean isCut() {
    return ahead == null && last != '\n' && last != '\r';
  }

  /** Writes a line with this file's own line end. */
  public void write(String line, OutputStream out) throws IOException {
    out.write((line + lineEnd).getBytes(ISO_8859_1));
  }
}
