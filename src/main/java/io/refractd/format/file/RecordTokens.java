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

  /** What {@link #scaled} gives for a field that it cannot hold exactly. */
  public static final long INEXACT = Long.MIN_VALUE;

  private static final long MOST_SCALED = 1_000_000_000_000_000L;

  private char[] chars = {};
  private int from;
  private int to;
  private int[] bounds = new int[32];
  private int count;

  /** Most lines repeat their first few words, so each is made a string only when it changes. */
  private final String[] words = {"", "", "", "", "", ""};

  public RecordTokens(String line) {
    split(line.toCharArray(), 0, line.length());
  }

  /** Becomes a view of another line, which is not copied. */
  public RecordTokens split(char[] line, int start, int end) {
    chars = line;
    from = start;
    to = end;
    int found = 0;
    for (int at = start; at < end; at++) {
      if (!isBlank(line[at])) {
        if (found == bounds.length) {
          bounds = Arrays.copyOf(bounds, 2 * found);
        }
        bounds[found++] = at;
        while (at < end && !isBlank(line[at])) {
          at++;
        }
        bounds[found++] = at;
      }
    }
    count = found / 2;
    return this;
  }

  public String line() {
    return new String(chars, from, to - from);
  }

  /** A field is in these, from its {@link #start} to its {@link #end}. */
  public char[] chars() {
    return chars;
  }

  public int start(int index) {
    if (index >= count) {
      throw new IllegalArgumentException("the record is cut short: " + quote(line()));
    }
    return bounds[2 * index];
  }

  public int end(int index) {
    return bounds[2 * index + 1];
  }

  public int size() {
    return count;
  }

  /** The first field in upper case; empty for a blank line. */
  public String tag() {
    return count == 0 ? "" : text(0).toUpperCase(Locale.ROOT);
  }

  public String text(int index) {
    int start = start(index);
    int place = Math.min(index, words.length - 1);
    String word = words[place];
    boolean repeats = word.length() == end(index) - start;
    for (int i = 0; repeats && i < word.length(); i++) {
      repeats = word.charAt(i) == chars[start + i];
    }
    if (!repeats) {
      words[place] = new String(chars, start, end(index) - start);
    }
    return words[place];
  }

  public double number(int index) {
    double value = Decimals.parse(chars, start(index), end(index));
    return Double.isFinite(value) ? value : Decimals.require("", text(index));
  }

  /** A plain number in units of a decimal place, if it has no later place and under 16 digits. */
  public static long scaled(char[] chars, int start, int end, int decimals) {
    int point = end - 1;
    long units = 0;
    for (int at = chars[start] == '-' ? start + 1 : start; at < end; at++) {
      char c = chars[at];
      if (c >= '0' && c <= '9' && units < MOST_SCALED) {
        units = 10 * units + (c - '0');
      } else if (c == '.' && point == end - 1) {
        point = at;
      } else {
        return INEXACT;
      }
    }
    int places = end - 1 - point;
    for (; places < decimals && units < MOST_SCALED; places++) {
      units *= 10;
    }
    return places > decimals || units >= MOST_SCALED
        ? INEXACT
        : chars[start] == '-' ? -units : units;
  }

  /** A number, or NaN where the field says that there is none: na, −1 or asterisks. */
  public double optional(int index) {
    double value = Decimals.parse(chars, start(index), end(index));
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

  public AsciiOutput addLine(AsciiOutput out) {
    return out.add(chars, from, to);
  }

  public AsciiOutput addField(int index, AsciiOutput out) {
    return out.add(chars, start(index), end(index));
  }

  /** With {@link #addAfter}, this copies the line round a field that is replaced. */
  public AsciiOutput addBefore(int index, AsciiOutput out) {
    return out.add(chars, from, start(index));
  }

  public AsciiOutput addAfter(int index, AsciiOutput out) {
    return out.add(chars, end(index), to);
  }

  private static boolean isBlank(char c) {
    return c <= ' ';
  }
}
