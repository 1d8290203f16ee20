package io.refractd.support.text;

import java.time.Instant;
import java.time.LocalDate;

/** Days and seconds of day, as tracking files count time. */
public final class DayTime {
  public static final long NS_PER_S = 1_000_000_000;
  public static final long NS_PER_DAY = 86_400 * NS_PER_S;

  private static final long MJD_OF_1970 = 40_587;

  private DayTime() {}

  /** The POSIX time at which a day starts. A date that is not from 1950 to 2199 is an error. */
  public static long startNs(int year, int month, int day) {
    if (year < 1950
        || year > 2199
        || month < 1
        || month > 12
        || day < 1
        || day > LocalDate.of(year, month, 1).lengthOfMonth()) {
      throw new IllegalArgumentException(year + "-" + month + "-" + day + " is not a date");
    }
    return LocalDate.of(year, month, day).toEpochDay() * NS_PER_DAY;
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
