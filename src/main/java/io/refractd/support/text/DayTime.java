package io.refractd.support.text;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;

/** Days and seconds of day, as tracking files count time. */
public final class DayTime {
  public static final long NS_PER_S = 1_000_000_000;
  public static final long NS_PER_DAY = 86_400 * NS_PER_S;

  private static final long MJD_OF_1970 = 40_587;

  /** The first and last years whose every nanosecond a long can count. */
  private static final int FIRST_YEAR = 1678;

  private static final int LAST_YEAR = 2261;

  private static final long[] YEAR_STARTS_NS = new long[LAST_YEAR - FIRST_YEAR + 1];

  static {
    for (int i = 0; i < YEAR_STARTS_NS.length; i++) {
      YEAR_STARTS_NS[i] = LocalDate.of(FIRST_YEAR + i, 1, 1).toEpochDay() * NS_PER_DAY;
    }
  }

  private DayTime() {}

  /** The POSIX time at which a year starts. Like {@link #year}, it allocates nothing. */
  public static long yearStartNs(int year) {
    return YEAR_STARTS_NS[year - FIRST_YEAR];
  }

  public static int year(long timeNs) {
    int found = Arrays.binarySearch(YEAR_STARTS_NS, timeNs);
    return FIRST_YEAR + (found < 0 ? -found - 2 : found);
  }

  /** A time that is nearer to every time of a date than to the same time on any other day. */
  public static long middleNs(LocalDate date) {
    return date.toEpochDay() * NS_PER_DAY + NS_PER_DAY / 2 - 1;
  }

  /** The POSIX time at which a day starts. A date that is not from 1950 to 2199 is an error. */
  public static long startNs(int year, int month, int day) {
    long startNs = startOrUnreadableNs(year, month, day);
    if (year < 1950 || year > 2199 || startNs == Timestamps.UNREADABLE) {
      throw new IllegalArgumentException(year + "-" + month + "-" + day + " is not a date");
    }
    return startNs;
  }

  /** As {@link #startNs} for any year that can be counted, with no allocation and no error. */
  static long startOrUnreadableNs(int year, int month, int day) {
    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > 12) {
      return Timestamps.UNREADABLE;
    }
    boolean leap = Year.isLeap(year);
    return day < 1 || day > Month.of(month).length(leap)
        ? Timestamps.UNREADABLE
        : yearStartNs(year) + (Month.of(month).firstDayOfYear(leap) + day - 2) * NS_PER_DAY;
  }

  /** The POSIX time of a year, month, day, hour, minute and second. A bad field is an error. */
  public static long timeNs(int... fields) {
    if (fields[3] < 0
        || fields[3] > 24
        || fields[4] < 0
        || fields[4] > 60
        || fields[5] < 0
        || fields[5] > 60) {
      throw new IllegalArgumentException(
          fields[3] + ":" + fields[4] + ":" + fields[5] + " is not a time of day");
    }
    return startNs(fields[0], fields[1], fields[2])
        + (3600L * fields[3] + 60L * fields[4] + fields[5]) * NS_PER_S;
  }

  /** The POSIX time of a modified Julian date. One that is not from 1950 to 2199 is an error. */
  public static long ofMjdNs(double mjd) {
    if (!(mjd >= 33_282 && mjd < 124_593)) {
      throw new IllegalArgumentException(Decimals.plain(mjd) + " is not a modified Julian date");
    }
    return ((long) mjd - MJD_OF_1970) * NS_PER_DAY + Math.round(mjd % 1 * NS_PER_DAY);
  }

  /** A time for a message, to the second. */
  public static String show(long timeNs) {
    return Instant.ofEpochSecond(Math.floorDiv(timeNs, NS_PER_S)).toString();
  }
}
