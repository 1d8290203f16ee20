package io.refractd.format.file;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A line split at blanks. Reading a bad field throws {@link IllegalArgumentException}. */
public final class RecordTokens {
  private static final Pattern PLACEHOLDER = Pattern.compile("(?i)-?nan?|\\*+");

  private final String line;
  private int[] bounds = new int[32];
  private int count;

  public RecordTokens(String line) {
    this.line = line;
    for (int at = 0; at < line.length(); at++) {
      if (!isBlank(line.charAt(at))) {
        bounds = 2 * count == bounds.length ? Arrays.copyOf(bounds, 4 * count) : bounds;
        bounds[2 * count] = at;
        while (at < line.length() && !isBlank(line.charAt(at))) {
          at++;
        }
        bounds[2 * count++ + 1] = at;
      }
    }
  }

  public String line() {
    return line;
  }

  public int size() {
    return count;
  }

  /** The first field in upper case; empty for a blank line. */
  public String tag() {
    return count == 0 ? "" : text(0).toUpperCase(Locale.ROOT);
  }

  public String text(int index) {
    if (index >= count) {
      throw new IllegalArgumentException("the record is cut short: " + quote(line));
    }
    return line.substring(bounds[2 * index], bounds[2 * index + 1]);
  }

  public double number(int index) {
    return Decimals.require("", text(index));
  }

  /** A number, or NaN where the field says that there is none: na, −1 or asterisks. */
  public double optional(int index) {
    double value = Decimals.parse(text(index));
    if (value == -1 || (Double.isNaN(value) && PLACEHOLDER.matcher(text(index)).matches())) {
      return NaN;
    }
    return Double.isFinite(value) ? value : number(index);
  }

  public int integer(int index) {
    double value = number(index);
    if (value != (int) value) {
      throw new IllegalArgumentException(quote(text(index)) + " is not a whole number");
    }
    return (int) value;
  }

  /** Six whole numbers from the year to the second, as a POSIX time. */
  public long timeNs(int yearIndex) {
    return DayTime.timeNs(IntStream.range(yearIndex, yearIndex + 6).map(this::integer).toArray());
  }

  /** A second of the day, in nanoseconds. */
  public long timeOfDayNs(int index) {
    double seconds = number(index);
    // Some stations count on past midnight instead of starting again.
    if (seconds < 0 || seconds >= 2 * 86_400) {
      throw new IllegalArgumentException(quote(text(index)) + " is not a second of the day");
    }
    return Math.round(seconds * DayTime.NS_PER_S);
  }

  /** The line with one field replaced. */
  public String with(int index, String text) {
    return line.substring(0, bounds[2 * index]) + text + line.substring(bounds[2 * index + 1]);
  }

  private static boolean isBlank(char c) {
    return c <= ' ';
  }
}
