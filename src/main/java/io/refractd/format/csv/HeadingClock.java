package io.refractd.format.csv;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;
import io.refractd.support.text.Timestamps;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The clock that the heading of a time column names, as in {@code Date Time, GMT-05:00} or {@code
 * Time (GPS)}. It holds for each cell that has no zone of its own.
 *
 * @param offsetNs how far that clock is ahead of UTC
 * @param vagueZone a zone's name that gives no offset, or empty
 */
record HeadingClock(long offsetNs, boolean isGps, String vagueZone) {
  static final Pattern OFFSET =
      Pattern.compile("(?i)(?:GMT|UTC?)\\h*([-+−])\\h*(1[0-4]|0?\\d)(?::?([0-5]\\d))?(?![\\d.:])");

  private static final HeadingClock UTC = new HeadingClock(0, false, "");
  private static final Pattern VAGUE =
      Pattern.compile(
          "(?<=^|_)(local|lt|lst|[aecmp][sd]t|[cew]es?t|ak[sd]t|hst|bst|ist|jst|kst|msk|a[ecw][sd]t|nz[sd]t|tai)(?=_|$)");

  /** A POSIX number, or a time that ends in its zone. */
  private static final Pattern ABSOLUTE =
      Pattern.compile("(?i)[\\d.]{10,}|.*:\\d\\d.*(Z|UTC?|GMT|[+-]\\d\\d).*");

  static HeadingClock of(String heading) {
    Matcher offset = OFFSET.matcher(heading);
    if (offset.find()) {
      long minutes =
          60L * Integer.parseInt(offset.group(2))
              + Integer.parseInt(Objects.toString(offset.group(3), "0"));
      return new HeadingClock(
          (offset.group(1).equals("+") ? 60 : -60) * minutes * DayTime.NS_PER_S, false, "");
    }
    String words = ColumnNames.key(heading);
    Matcher vague = VAGUE.matcher(words);
    return new HeadingClock(
        0,
        words.matches("(.*_)?gpst?(_.*)?") && !words.contains("utc"),
        vague.find() && !words.contains("utc") ? vague.group() : "");
  }

  boolean isUtc() {
    return equals(UTC);
  }

  /**
   * The POSIX time of a cell that was read as if it were UTC; unreadable if its zone is not known.
   */
  long toPosixNs(String cell, long readNs) {
    if (ABSOLUTE.matcher(cell).matches()) {
      return readNs;
    }
    return !vagueZone.isEmpty()
        ? Timestamps.UNREADABLE
        : isGps ? TimeScale.GPS.toPosixNs(readNs) : readNs - offsetNs;
  }
}
