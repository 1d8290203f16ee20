package io.refractd.text;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads lines with any line end, counting them. Their length is bounded, so memory is too. */
public final class Lines {
  public static final int LONGEST_LINE_CHARS = 1 << 16;

  private final Reader reader;
  private final char[] chars = new char[2 * LONGEST_LINE_CHARS];
  private final Deque<String> givenBack = new ArrayDeque<>();
  private int start;
  private int end;
  private boolean afterReturn;
  private long number;

  public Lines(Reader reader) {
    this.reader = reader;
  }

  /** The number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** The next line, or null at the end. An overlong one is cut to just over the limit. */
  public @Nullable String next() throws IOException {
    String line = givenBack.isEmpty() ? read() : givenBack.pop();
    number += line == null ? 0 : 1;
    return line;
  }

  /** Puts the lines last read back, to be read again. */
  public void giveBack(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      givenBack.push(lines.get(i));
    }
    number -= lines.size();
  }

  private @Nullable String read() throws IOException {
    for (int at = start; ; at++) {
      if (at == end) {
        at = Math.min(end - start, LONGEST_LINE_CHARS + 1);
        System.arraycopy(chars, start, chars, 0, at);
        start = 0;
        end = at + Math.max(0, reader.read(chars, at, chars.length - at));
        if (end == at) {
          start = end;
          return at == 0 ? null : new String(chars, 0, at);
        }
      }
      char c = chars[at];
      if (c == '\n' && afterReturn) {
        start++;
      } else if (c == '\n' || c == '\r') {
        String line = new String(chars, start, Math.min(at - start, LONGEST_LINE_CHARS + 1));
        start = at + 1;
        afterReturn = c == '\r';
        return line;
      }
      afterReturn = false;
    }
  }
}
