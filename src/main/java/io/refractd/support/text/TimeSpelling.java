package io.refractd.support.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the times of one file, as people and spreadsheets write them. The first date that can be
 * read in only one way chooses, for the rest, whether the day or the month comes first.
 */
public final class TimeSpelling {
  /** Stands for a time that depends on an order which is not yet chosen. */
  public static final long UNDECIDED = Timestamps.UNREADABLE + 1;

  private static final int LONGEST_CHARS = 64;
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,?\\h)?(?<date>.+?)(?:,?\\h+|[T_])"
              + "(?<hour>\\d\\d?)(?::|(?<=\\d\\d)(?=\\d\\d:?\\d\\d))(?<minute>\\d\\d)"
              + "(?::?(?<second>\\d\\d(?:[.,]\\d+)?))?"
              + "\\h?(?<half>[AP]M)?\\h?(?:Z|UTC|GMT|UT)?\\h?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?");

  /** A date's text, and its ISO form in each order; empty where it is no date. */
  private record DateText(String text, String dayFirst, String monthFirst) {
    private static final DateTimeFormatter DAY_FIRST = formatter("d M uuuu");
    private static final DateTimeFormatter MONTH_FIRST = formatter("M d uuuu");

    static DateText of(String text) {
      String words = text.replaceAll("[-/.,\\h]+", " ").replace("SEPT ", "SEP ");
      // With points between them, the day comes first everywhere.
      boolean isDotted = text.matches("\\d\\d?\\..*");
      return new DateText(
          text, iso(words, DAY_FIRST), iso(words, isDotted ? DAY_FIRST : MONTH_FIRST));
    }

    private static String iso(String words, DateTimeFormatter formatter) {
      try {
        return LocalDate.parse(words, formatter).toString();
      } catch (DateTimeException e) {
        return "";
      }
    }

    private static DateTimeFormatter formatter(String allDigits) {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("[uuuu M d][uuuu DDD][uuuuMMdd][" + allDigits + "]")
          .appendPattern(
              "[d MMMM uuuu][d MMM uuuu][MMMM d uuuu][MMM d uuuu][uuuu MMMM d][uuuu MMM d]")
          .toFormatter(Locale.US)
          .withResolverStyle(ResolverStyle.STRICT);
    }
  }

  private volatile @Nullable Boolean isDayFirst;

  /** A formatter is slow, and the date seldom changes from row to row. */
  private volatile @Nullable DateText latest;

  /** Reads the file's next time, or throws with a message for the user. */
  public long parseNs(String text) {
    long timeNs = readNs(text, true);
    if (timeNs > UNDECIDED) {
      return timeNs;
    }
    String cause =
        timeNs == UNDECIDED
            ? "could have the day or the month first; write the year first, as in"
            : Timestamps.isSpelling(text)
                ? "has its day and month the other way round from those above; write it as in"
                : "is not a time such as";
    throw new IllegalArgumentException(
        "time " + MessageWording.quote(text) + " " + cause + " 2026-03-01T12:00:00.25Z");
  }

  /**
   * A time, or else {@link #UNDECIDED} or {@link Timestamps#UNREADABLE}.
   *
   * @param mayChoose false for a row that is read out of its turn, as on another thread
   */
  public long readNs(String text, boolean mayChoose) {
    long plainNs = Timestamps.plainNs(text.toCharArray(), 0, text.length());
    if (plainNs != Timestamps.UNREADABLE || text.length() > LONGEST_CHARS) {
      return plainNs;
    }
    Matcher time = TIME.matcher(text.toUpperCase(Locale.ROOT).strip());
    if (!time.matches()) {
      return Timestamps.UNREADABLE;
    }
    String date = isoDate(time.group("date"), mayChoose);
    if (date == null) {
      return UNDECIDED;
    }
    String iso = date + "T" + isoClock(time);
    return Timestamps.plainNs(iso.toCharArray(), 0, iso.length());
  }

  private @Nullable String isoDate(String text, boolean mayChoose) {
    DateText date = latest;
    if (date == null || !date.text().equals(text)) {
      date = DateText.of(text);
      latest = date;
    }
    if (date.dayFirst().equals(date.monthFirst())) {
      return date.dayFirst();
    }
    if (isDayFirst == null
        && mayChoose
        && (date.dayFirst().isEmpty() || date.monthFirst().isEmpty())) {
      isDayFirst = date.monthFirst().isEmpty();
    }
    return isDayFirst == null ? null : isDayFirst ? date.dayFirst() : date.monthFirst();
  }

  /** The clock is left to {@link Timestamps}, since a formatter refuses a leap second. */
  private static String isoClock(Matcher time) {
    int hour = Integer.parseInt(time.group("hour"));
    if (time.group("half") != null) {
      if (hour < 1 || hour > 12) {
        return "";
      }
      hour = hour % 12 + (time.group("half").equals("PM") ? 12 : 0);
    }
    return (hour < 10 ? "0" : "")
        + hour
        + ":"
        + time.group("minute")
        + ":"
        + Objects.toString(time.group("second"), "00")
        + Objects.toString(time.group("offset"), "");
  }
}
