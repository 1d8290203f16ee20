package io.refractd.support.text;

import static io.refractd.support.text.Decimals.afterDigits;
import static io.refractd.support.text.Decimals.isDigit;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Reads times. One with no zone is UTC. */
public final class Timestamps {
  /** Stands for text that is not a time. */
  public static final long UNREADABLE = Long.MIN_VALUE;

  /** The shortest ISO 8601 time that is read. */
  private static final String SHAPE = "0000-00-00T00:00";

  private Timestamps() {}

  /** Reads a time in ISO 8601 or another usual spelling, or throws with a message for the user. */
  public static long parseNs(String text) {
    return new TimeSpelling().parseNs(text);
  }

  /** Reads ISO 8601 or POSIX seconds with no allocation. Other text gives {@link #UNREADABLE}. */
  public static long plainNs(char[] chars, int from, int to) {
    long timeNs = iso(chars, from, to);
    return timeNs != UNREADABLE ? timeNs : posix(chars, from, to);
  }

  /** Whether some text is a time, even if one whose day and month could be either way round. */
  public static boolean isSpelling(String text) {
    return new TimeSpelling().readNs(text, false) != UNREADABLE;
  }

  public static long nowNs() {
    return ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
  }

  private static long iso(char[] chars, int from, int to) {
    int at = from + SHAPE.length();
    if (at > to
        || chars[from + 4] != '-'
        || chars[from + 7] != '-'
        || chars[from + 13] != ':'
        || (chars[from + 10] != 'T' && chars[from + 10] != ' ')) {
      return UNREADABLE;
    }
    int second = 0;
    long fractionNs = 0;
    if (at + 3 <= to && chars[at] == ':') {
      second = pair(chars, at + 1);
      at += 3;
      if (at + 1 < to && (chars[at] == '.' || chars[at] == ',')) {
        int start = at + 1;
        at = afterDigits(chars, start, to);
        fractionNs = leadingDigits(chars, start, at, 9);
      }
    }
    long dayNs =
        DayTime.startOrUnreadableNs(
            100 * pair(chars, from) + pair(chars, from + 2),
            pair(chars, from + 5),
            pair(chars, from + 8));
    int hour = pair(chars, from + 11);
    int minute = pair(chars, from + 14);
    int offsetMinutes = offsetMinutes(chars, at, to);
    // POSIX time has no leap second: it is the same as the second after it.
    boolean real =
        dayNs != UNREADABLE
            && hour >= 0
            && (hour < 24 || (hour == 24 && minute == 0 && second == 0 && fractionNs == 0))
            && minute >= 0
            && minute < 60
            && second >= 0
            && second <= (minute == 59 ? 60 : 59)
            && Math.abs(offsetMinutes) <= 18 * 60;
    return real
        ? dayNs
            + (3600L * hour + 60L * (minute - offsetMinutes) + second) * DayTime.NS_PER_S
            + fractionNs
        : UNREADABLE;
  }

  /** Reads POSIX seconds or milliseconds from 2001 to 2096. Smaller numbers are ambiguous. */
  private static long posix(char[] chars, int from, int to) {
    int point = afterDigits(chars, from, to);
    int count = point - from;
    boolean plain = point == to || (chars[point] == '.' && afterDigits(chars, point + 1, to) == to);
    if (!plain || (count != 10 && count != 13) || chars[from] < '1' || chars[from] > '3') {
      return UNREADABLE;
    }
    return leadingDigits(chars, from, point, 19) + leadingDigits(chars, point + 1, to, 19 - count);
  }

  /** Reads a zone: none, Z, +01, +0100 or +01:00. Anything else gives an impossible offset. */
  private static int offsetMinutes(char[] chars, int from, int to) {
    int length = to - from;
    if (length == 0 || (length == 1 && chars[from] == 'Z')) {
      return 0;
    }
    boolean shaped =
        (chars[from] == '+' || chars[from] == '-')
            && (length == 3 || length == 5 || (length == 6 && chars[from + 3] == ':'));
    int hours = shaped ? pair(chars, from + 1) : -1;
    int minutes = shaped && length > 3 ? pair(chars, to - 2) : 0;
    return hours < 0 || minutes < 0 || minutes > 59
        ? Integer.MAX_VALUE
        : (chars[from] == '-' ? -1 : 1) * (60 * hours + minutes);
  }

  /** The value of two digits, or a large negative number if they are not digits. */
  private static int pair(char[] chars, int at) {
    return isDigit(chars[at]) && isDigit(chars[at + 1])
        ? 10 * (chars[at] - '0') + chars[at + 1] - '0'
        : -100_000;
  }

  /** Digits, cut or padded with zeros to a count. */
  private static long leadingDigits(char[] chars, int from, int to, int count) {
    long value = 0;
    for (int at = from; at < from + count; at++) {
      value = 10 * value + (at < to ? chars[at] - '0' : 0);
    }
    return value;
  }
}
