package io.refractd.support.text;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines with any line end, counting them. Their length is bounded, so memory is too. */
public final class LineReader {
  public static final int LONGEST_LINE_CHARS = 1 << 16;

  private final Reader reader;
  private final char[] chars = new char[2 * LONGEST_LINE_CHARS];
  private final Deque<String> givenBack = new ArrayDeque<>();
  private char[] line = chars;
  private int lineStart;
  private int lineEnd;
  private int start;
  private int end;
  private boolean afterReturn;
  private long number;

  public LineReader(Reader reader) {
    this.reader = reader;
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** The next line, or null at the end. An overlong one is cut to just over the limit. */
  public @Nullable String next() throws IOException {
    return advance() ? text() : null;
  }

  /** Moves to the next line without copying it; false at the end. */
  public boolean advance() throws IOException {
    if (!givenBack.isEmpty()) {
      char[] again = givenBack.pop().toCharArray();
      found(again, 0, again.length);
    } else if (!read()) {
      return false;
    }
    number++;
    return true;
  }

  /** The line is in these, from {@link #from} to {@link #to}, until the next move. */
  public char[] chars() {
    return line;
  }

  public int from() {
    return lineStart;
  }

  public int to() {
    return lineEnd;
  }

  public String text() {
    return new String(line, lineStart, lineEnd - lineStart);
  }

  /** Puts the lines last read back, to be read again. */
  public void giveBack(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      givenBack.push(lines.get(i));
    }
    number -= lines.size();
  }

  private boolean read() throws IOException {
    int at = start;
    while (true) {
      if (at == end) {
        at = Math.min(end - start, LONGEST_LINE_CHARS + 1);
        System.arraycopy(chars, start, chars, 0, at);
        start = 0;
        end = at + Math.max(0, reader.read(chars, at, chars.length - at));
        if (end == at) {
          start = end;
          found(chars, 0, at);
          return at > 0;
        }
      }
      if (afterReturn && chars[at] == '\n') {
        start = ++at;
      }
      afterReturn = false;
      while (at < end && chars[at] != '\n' && chars[at] != '\r') {
        at++;
      }
      if (at < end) {
        found(chars, start, Math.min(at, start + LONGEST_LINE_CHARS + 1));
        start = at + 1;
        afterReturn = chars[at] == '\r';
        return true;
      }
    }
  }

  private void found(char[] in, int from, int to) {
    line = in;
    lineStart = from;
    lineEnd = to;
  }
}
