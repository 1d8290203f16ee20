package io.refractd.format.file;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Supplier;

/** Builds the lines of a file that is written again, and writes them in blocks. */
public final class AsciiOutput {
  private static final int BLOCK_CHARS = 1 << 16;
  private static final int LONGEST_NUMBER_CHARS = 21;

  private final OutputStream out;
  private final Charset encoding;
  private final Supplier<String> lineEnd;
  private final char[] digits = new char[LONGEST_NUMBER_CHARS];
  private char[] chars = new char[2 * BLOCK_CHARS];
  private int length;

  AsciiOutput(OutputStream out, Charset encoding, Supplier<String> lineEnd) {
    this.out = out;
    this.encoding = encoding;
    this.lineEnd = lineEnd;
  }

  public AsciiOutput add(char c) {
    reserve(1);
    chars[length++] = c;
    return this;
  }

  public AsciiOutput add(String text) {
    reserve(text.length());
    text.getChars(0, text.length(), chars, length);
    length += text.length();
    return this;
  }

  public AsciiOutput add(char[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, chars, length, to - from);
    length += to - from;
    return this;
  }

  /** Adds a number that is counted in units of its last decimal, of which it has 1 to 18. */
  public AsciiOutput addScaled(long units, int decimals) {
    int at = digits.length;
    int point = at - decimals - 1;
    for (long left = Math.abs(units); left > 0 || at >= point; left /= 10) {
      if (at - 1 == point) {
        digits[--at] = '.';
      }
      digits[--at] = (char) ('0' + left % 10);
    }
    return (units < 0 ? add('-') : this).add(digits, at, digits.length);
  }

  public void endLine() throws IOException {
    add(lineEnd.get());
    if (length >= BLOCK_CHARS) {
      flush();
    }
  }

  public void flush() throws IOException {
    out.write(new String(chars, 0, length).getBytes(encoding));
    length = 0;
  }

  private void reserve(int count) {
    if (length + count > chars.length) {
      chars = Arrays.copyOf(chars, 2 * (length + count));
    }
  }
}
