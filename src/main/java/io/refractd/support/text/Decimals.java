package io.refractd.support.text;

import static java.lang.Double.NaN;

import java.util.stream.LongStream;

/** Reads and writes decimal numbers. Java's hexadecimal, suffixes and infinities are refused. */
public final class Decimals {
  private static final int MOST_DIGITS = 18;
  private static final long LARGEST_EXACT = 1L << 53;
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

  private Decimals() {}

  /** The number that the text spells, or NaN if it spells none. */
  public static double parse(String text) {
    return parse(text.toCharArray(), 0, text.length());
  }

  /** The same for a part of an array. It allocates only for an exponent, or over 18 digits. */
  public static double parse(char[] chars, int from, int to) {
    int start = afterSign(chars, from, to);
    long digits = 0;
    int point = -1;
    int at = start;
    for (; at < to; at++) {
      char c = chars[at];
      if (isDigit(c)) {
        digits = 10 * digits + (c - '0');
      } else if (c == '.' && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int count = at - start - (point < 0 ? 0 : 1);
    if (count == 0 || (at < to && !isExponent(chars, at, to))) {
      return NaN;
    }
    double size =
        at < to || count > MOST_DIGITS
            ? Double.parseDouble(new String(chars, start, to - start).replace('−', '-'))
            : quotient(digits, POWERS_OF_TEN[point < 0 ? 0 : to - point - 1]);
    return start > from && chars[from] != '+' ? -size : size;
  }

  /** Reads a finite number, or throws an error whose message starts with the label. */
  public static double require(String label, String text) {
    double value = parse(text);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(label + MessageWording.quote(text) + " is not a number");
    }
    return value;
  }

  private static double quotient(long digits, long power) {
    double high = (double) digits;
    double quotient = high / power;
    // Up to 2^53 the division rounds correctly. Above that, its remainder corrects the result.
    return digits <= LARGEST_EXACT
        ? quotient
        : quotient
            + (Math.fma(-quotient, (double) power, high) + (double) (digits - (long) high)) / power;
  }

  private static int afterSign(char[] chars, int at, int to) {
    return at < to && (chars[at] == '-' || chars[at] == '+' || chars[at] == '−') ? at + 1 : at;
  }

  static int afterDigits(char[] chars, int from, int to) {
    int at = from;
    while (at < to && isDigit(chars[at])) {
      at++;
    }
    return at;
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isExponent(char[] chars, int from, int to) {
    int start = afterSign(chars, from + 1, to);
    int at = afterDigits(chars, start, to);
    return (chars[from] == 'e' || chars[from] == 'E') && at > start && at == to;
  }

  /** A number rounded to a count of decimals, or a dash if it is absent. */
  public static String fixed(double value, int decimals) {
    return Double.isNaN(value) ? "-" : new TextBuffer(32).addFixed(value, decimals).toString();
  }

  /** The same for a cell of CSV, which is empty for NaN. */
  public static String cell(double value, int decimals) {
    return Double.isNaN(value) ? "" : fixed(value, decimals);
  }

  /** A number as a message would have it: no exponent, no trailing zeros, no rounding noise. */
  public static String plain(double value) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1e12) {
      return Double.toString(value);
    }
    return fixed(value, 9).replaceFirst("\\.?0+$", "");
  }

  static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }
}
