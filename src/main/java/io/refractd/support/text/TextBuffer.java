package io.refractd.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Builds UTF-8 text in a reused array. It allocates only when it must grow. */
public final class TextBuffer {
  public static final int METRE_DECIMALS = 6;
  public static final int DEGREE_DECIMALS = 9;
  private static final long S_PER_DAY = 86_400;

  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030_3030_3030_3030L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Each number under 10,000 as four digits, since dividing was most of the cost of a table. */
  private static final int[] FOURS = new int[10_000];

  static {
    for (int i = 0; i < FOURS.length; i++) {
      FOURS[i] = (i / 1000) | ((i / 100 % 10) << 8) | ((i / 10 % 10) << 16) | ((i % 10) << 24);
    }
  }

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
    byte[] into = bytes;
    int start = length;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        byte[] encoded = text.getBytes(UTF_8);
        return add(encoded, 0, encoded.length);
      }
      into[start + i] = (byte) c;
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
    byte[] into = bytes;
    int shift = length - from;
    for (int i = from; i < to; i++) {
      char c = chars[i];
      all |= c;
      into[shift + i] = (byte) c;
    }
    if (all >= 0x80) {
      return add(new String(chars, from, to - from));
    }
    length += to - from;
    return this;
  }

  public TextBuffer addInteger(long value) {
    if (value < 0) {
      return value == Long.MIN_VALUE ? add(Long.toString(value)) : add('-').addInteger(-value);
    }
    if (value >= EIGHT_DIGITS) {
      return addInteger(value / EIGHT_DIGITS).addDigits(value % EIGHT_DIGITS, 8);
    }
    long digits = spread(value);
    return addLast(digits, 8 - Math.min(7, Long.numberOfTrailingZeros(digits) / Byte.SIZE));
  }

  /** Adds a finite number, rounded to a fixed count of decimals, from 1 to 16. */
  public TextBuffer addFixed(double value, int decimals) {
    double size = Math.abs(value);
    if (!(size < EIGHT_DIGITS - 1) || decimals > 9) {
      return addLongFixed(value, decimals);
    }
    int scale = (int) Decimals.powerOfTen(decimals);
    int whole = (int) size;
    int fraction = (int) ((size - whole) * scale + 0.5);
    if (fraction == scale) {
      whole++;
      fraction = 0;
    }
    // Tables are mostly such numbers, so they are written with one check of the room.
    reserve(3 * Long.BYTES);
    byte[] to = bytes;
    int at = length;
    if (value < 0 && (whole | fraction) != 0) {
      to[at++] = '-';
    }
    if (whole < 10) {
      to[at++] = (byte) ('0' + whole);
    } else {
      long digits = spread(whole);
      int zeros = Long.numberOfTrailingZeros(digits) / Byte.SIZE;
      LONGS.set(to, at, (digits >>> (Byte.SIZE * zeros)) | ZEROS);
      at += 8 - zeros;
    }
    to[at++] = '.';
    if (decimals == 9) {
      int first = fraction / (int) EIGHT_DIGITS;
      to[at] = (byte) ('0' + first);
      LONGS.set(to, at + 1, spread(fraction - first * (int) EIGHT_DIGITS) | ZEROS);
    } else {
      LONGS.set(to, at, (spread(fraction) >>> (Byte.SIZE * (8 - decimals))) | ZEROS);
    }
    length = at + decimals;
    return this;
  }

  private TextBuffer addLongFixed(double value, int decimals) {
    double size = Math.abs(value);
    if (!(size < 1e18)) {
      return add(Double.toString(value));
    }
    long scale = Decimals.powerOfTen(decimals);
    long fraction = (long) ((size - (long) size) * scale + 0.5);
    long whole = (long) size + fraction / scale;
    if (value < 0 && (whole | fraction) != 0) {
      add('-');
    }
    return addInteger(whole).add('.').addDigits(fraction % scale, decimals);
  }

  /** Adds a POSIX time in ISO 8601, to the nanosecond. */
  public TextBuffer addTime(long timeNs) {
    long seconds = Math.floorDiv(timeNs, DayTime.NS_PER_S);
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
    return addDigits(Math.floorMod(timeNs, DayTime.NS_PER_S), 9).add('Z');
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, UTF_8);
  }

  private TextBuffer addDigit(long value) {
    return add((char) ('0' + value));
  }

  /** Adds a number that fits a width of up to 16, with zeros in front. */
  private TextBuffer addDigits(long value, int width) {
    if (width <= 8) {
      return addLast(spread(value), width);
    }
    long high = value / EIGHT_DIGITS;
    return (width == 9 ? addDigit(high) : addLast(spread(high), width - 8))
        .addLast(spread(value - high * EIGHT_DIGITS), 8);
  }

  /** Eight digits, one to a byte and the first in the lowest. */
  private static long spread(long value) {
    long high = (value * 109_951_163) >>> 40; // divided by 10,000
    return FOURS[(int) high] | ((long) FOURS[(int) (value - 10_000 * high)] << 32);
  }

  private TextBuffer addLast(long digits, int count) {
    reserve(Long.BYTES);
    LONGS.set(bytes, length, (digits | ZEROS) >>> (Byte.SIZE * (8 - count)));
    length += count;
    return this;
  }

  private void reserve(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }
}
