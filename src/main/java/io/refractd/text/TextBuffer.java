package io.refractd.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds UTF-8 text in a reused array. It allocates only when it must grow. */
public final class TextBuffer {
  public static final int METRE_DECIMALS = 6;
  public static final int DEGREE_DECIMALS = 9;
  private static final long S_PER_DAY = 86_400;

  private static final byte[] PAIRS =
      IntStream.range(100, 200)
          .mapToObj(n -> Integer.toString(n).substring(1))
          .collect(Collectors.joining())
          .getBytes(UTF_8);

  private byte[] bytes;
  private int length;

  public TextBuffer(int capacity) {
    bytes = new byte[capacity];
  }

  /** The text is the first {@link #length} of these. */
  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public TextBuffer clear() {
    length = 0;
    return this;
  }

  /** Adds an ASCII character. */
  public TextBuffer add(char c) {
    reserve(1);
    bytes[length++] = (byte) c;
    return this;
  }

  public TextBuffer add(String text) {
    reserve(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        byte[] encoded = text.getBytes(UTF_8);
        return add(encoded, 0, encoded.length);
      }
      bytes[length + i] = (byte) c;
    }
    length += text.length();
    return this;
  }

  public TextBuffer add(byte[] source, int offset, int count) {
    reserve(count);
    System.arraycopy(source, offset, bytes, length, count);
    length += count;
    return this;
  }

  /** Adds a part of an array. */
  public TextBuffer add(char[] chars, int from, int to) {
    reserve(to - from);
    int all = 0;
    for (int i = from; i < to; i++) {
      all |= chars[i];
      bytes[length + i - from] = (byte) chars[i];
    }
    if (all >= 0x80) {
      return add(new String(chars, from, to - from));
    }
    length += to - from;
    return this;
  }

  public TextBuffer addInteger(long value) {
    if (value == Long.MIN_VALUE) {
      return add(Long.toString(value));
    }
    if (value < 0) {
      add('-');
    }
    long size = Math.abs(value);
    int width = 1;
    while (width < 19 && size >= Decimals.powerOfTen(width)) {
      width++;
    }
    return addDigits(size, width);
  }

  /** Adds a finite number, rounded to a fixed count of decimals. */
  public TextBuffer addFixed(double value, int decimals) {
    double size = Math.abs(value);
    if (!(size < 1e18)) {
      return add(Double.toString(value));
    }
    long scale = Decimals.powerOfTen(decimals);
    long whole = (long) size;
    long fraction = (long) ((size - whole) * scale + 0.5);
    if (fraction == scale) {
      whole++;
      fraction = 0;
    }
    if (value < 0 && (whole | fraction) != 0) {
      add('-');
    }
    return addInteger(whole).add('.').addDigits(fraction, decimals);
  }

  /** Adds a POSIX time in ISO 8601, to the nanosecond. */
  public TextBuffer addTime(long timeNs) {
    long seconds = Math.floorDiv(timeNs, Days.NS_PER_S);
    long secondOfDay = Math.floorMod(seconds, S_PER_DAY);
    // Counting from 1 March 1600 puts each leap day at the end of its year, and of its cycle.
    long day = Math.floorDiv(seconds, S_PER_DAY) + 135_080;
    long century = (4 * day + 3) / 146_097;
    day -= 146_097 * century / 4;
    long year = (4 * day + 3) / 1461;
    day -= 1461 * year / 4;
    long month = (5 * day + 2) / 153;
    day -= (153 * month + 2) / 5;
    addDigits(1600 + 100 * century + year + month / 10, 4).add('-');
    addDigits((month + 2) % 12 + 1, 2).add('-').addDigits(day + 1, 2).add('T');
    addDigits(secondOfDay / 3600, 2).add(':').addDigits(secondOfDay / 60 % 60, 2).add(':');
    addDigits(secondOfDay % 60, 2).add('.');
    return addDigits(Math.floorMod(timeNs, Days.NS_PER_S), 9).add('Z');
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, UTF_8);
  }

  /** Two digits at a time, since the divisions are most of the cost of writing a table. */
  private TextBuffer addDigits(long value, int width) {
    reserve(width);
    byte[] into = bytes;
    long rest = value;
    int at = length + width;
    for (; at - length >= 2; at -= 2) {
      long higher = rest / 100;
      int pair = 2 * (int) (rest - 100 * higher);
      into[at - 2] = PAIRS[pair];
      into[at - 1] = PAIRS[pair + 1];
      rest = higher;
    }
    if (at > length) {
      into[length] = (byte) ('0' + rest);
    }
    length += width;
    return this;
  }

  private void reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }
}
