package io.refractd.text;

import static java.lang.Double.NaN;

import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Reads and writes decimal numbers. It takes none of Java's hexadecimal, suffixes or infinities.
 */
public final class Decimals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
  private static final int EXACT_DIGITS = 15;
  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

  private Decimals() {}

  /** The number that the text spells, or NaN if it spells none. */
  public static double parse(String text) {
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && count < EXACT_DIGITS) {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == '.' && point < 0) {
        point = count;
      } else {
        String ascii = text.replace('−', '-');
        return NUMBER.matcher(ascii).matches() ? Double.parseDouble(ascii) : NaN;
      }
    }
    if (count == 0) {
      return NaN;
    }
    // Both operands are exact, so the quotient is correctly rounded.
    double value = (double) digits / POWERS_OF_TEN[point < 0 ? 0 : count - point];
    return text.charAt(0) == '-' ? -value : value;
  }

  /** A number rounded to a count of decimals, or a dash if it is absent. */
  public static String fixed(double value, int decimals) {
    return Double.isNaN(value) ? "-" : new TextBuffer(32).addFixed(value, decimals).toString();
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
