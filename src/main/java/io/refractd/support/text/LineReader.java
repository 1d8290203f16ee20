package io.refractd.support.text;

import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines with any line end, counting them. Their length is bounded, so memory is too. */
public final class LineReader {
  public static final int LONGEST_LINE_CHARS = 1 << 16;

  /** A one in each of the four characters that a long holds. */
  private static final long ONES = 0x0001_0001_0001_0001L;

  private final Reader reader;
  private final char[] chars = new char[2 * LONGEST_LINE_CHARS];

  /** The same characters, where they can be searched four at a time. */
  private ByteBuffer wide = ByteBuffer.allocate(0);

  private final Deque<String> givenBack = new ArrayDeque<>();
  private char[] line = chars;
  private int lineStart;
  private int lineEnd;
  private int start;
  private int end;
  private int lastBreak = -1;
  private boolean afterReturn;
  private boolean mayHaveQuote;
  private boolean isCut;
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
      mayHaveQuote = true;
    } else if (!read()) {
      return false;
    }
    number++;
    return true;
  }

  /** Whether so many more lines can be had without waiting for the source. */
  public boolean holds(int lines) {
    int found = givenBack.size();
    int at = afterReturn && start < end && chars[start] == '\n' ? start + 1 : start;
    for (; found + 1 < lines && at < lastBreak; at++) {
      found += chars[at] == '\n' || (chars[at] == '\r' && chars[at + 1] != '\n') ? 1 : 0;
    }
    return found + (at <= lastBreak ? 1 : 0) >= lines;
  }

  /** How many characters have come from the source, and are still to be read. */
  public int heldChars() {
    return end - start;
  }

  /** False only if the line has no double quote, which is noticed while finding its end. */
  public boolean mayHaveQuote() {
    return mayHaveQuote;
  }

  /** Whether the text has ended inside a line. */
  public boolean isCut() {
    return isCut;
  }

  /** Whether the line last read ended as on Windows. */
  public boolean endedInReturn() {
    return afterReturn;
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
    mayHaveQuote = false;
    while (true) {
      if (at == end) {
        at = Math.min(end - start, LONGEST_LINE_CHARS + 1);
        if (!refill(at)) {
          start = end;
          found(chars, 0, at);
          isCut |= at > 0;
          return at > 0;
        }
      }
      if (afterReturn && chars[at] == '\n') {
        start = ++at;
      }
      afterReturn = false;
      at = nextBreak(at);
      if (at < end) {
        found(chars, start, Math.min(at, start + LONGEST_LINE_CHARS + 1));
        start = at + 1;
        afterReturn = chars[at] == '\r';
        return true;
      }
    }
  }

  /** Keeps the start of an unfinished line, and reads more behind it; false at the end. */
  private boolean refill(int kept) throws IOException {
    System.arraycopy(chars, start, chars, 0, kept);
    start = 0;
    end = kept + Math.max(0, reader.read(chars, kept, chars.length - kept));
    if (wide.capacity() < Character.BYTES * end) {
      wide =
          ByteBuffer.allocate(Character.BYTES * Math.min(2 * end, chars.length))
              .order(ByteOrder.LITTLE_ENDIAN);
    }
    wide.asCharBuffer().put(chars, 0, end);
    lastBreak = end - 1;
    while (lastBreak >= 0 && chars[lastBreak] != '\n' && chars[lastBreak] != '\r') {
      lastBreak--;
    }
    return end > kept;
  }

  private int nextBreak(int from) {
    for (int at = afterPlain(from); at < end; at = afterPlain(at + 1)) {
      char c = chars[at];
      if (c == '\n' || c == '\r') {
        return at;
      }
      mayHaveQuote |= c == '"';
    }
    return end;
  }

  /** Passes characters that are neither a quote nor as low as a line end; not the last three. */
  private int afterPlain(int from) {
    int at = from;
    for (; at + 4 <= end; at += 4) {
      long four = wide.getLong(Character.BYTES * at);
      // Subtracting borrows from a character's top bit if it is too small.
      long found =
          ((four - ('\r' + 1) * ONES) | ((four ^ ('"' * ONES)) - ONES)) & ~four & (ONES << 15);
      if (found != 0) {
        return at + Long.numberOfTrailingZeros(found) / Character.SIZE;
      }
    }
    return at;
  }

  private void found(char[] in, int from, int to) {
    line = in;
    lineStart = from;
    lineEnd = to;
  }
}
