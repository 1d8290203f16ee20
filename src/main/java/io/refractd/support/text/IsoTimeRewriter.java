package io.refractd.support.text;

import java.time.Month;
import java.time.Year;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts the ways in which people and spreadsheets write a time into ISO 8601. */
final class IsoTimeRewriter {
  private static final int LONGEST_CHARS = 64;
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?(?<date>.+?)(?:,?"
              + " +|[T_])(?<hour>\\d\\d?)(?<rest>:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?) ?(?<half>[AP]M)?"
              + " ?(?:Z|UTC|GMT|UT)? ?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern BASIC =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[T _](\\d\\d):?(\\d\\d):?(\\d\\d)");
  private static final Pattern DAY_OF_YEAR = Pattern.compile("(\\d{4})[-/ ](\\d{3})");
  private static final Pattern DATE =
      Pattern.compile("(\\d{1,4}|[A-Z]{3,9})([-/., ]+)(\\d\\d?|[A-Z]{3,9})[-/., ]+(\\d{1,4})");
  private static final String AMBIGUOUS = "?";

  private IsoTimeRewriter() {}

  /** Rewrites a time in ISO 8601, unchecked. Text that is no time gives something unreadable. */
  static String toIso(String text) {
    if (text.length() > LONGEST_CHARS) {
      return "";
    }
    String upper =
        text.toUpperCase(Locale.ROOT).replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    Matcher time = TIME.matcher(BASIC.matcher(upper).replaceFirst("$1-$2-$3T$4:$5:$6"));
    if (!time.matches()) {
      return "";
    }
    int hour = Integer.parseInt(time.group("hour"));
    if (time.group("half") != null) {
      if (hour < 1 || hour > 12) {
        return "";
      }
      hour = hour % 12 + (time.group("half").equals("PM") ? 12 : 0);
    }
    return date(time.group("date"))
        + "T"
        + padded(hour)
        + time.group("rest")
        + Objects.toString(time.group("offset"), "");
  }

  /** Whether the text is a time in which the day and the month could be either way round. */
  static boolean isAmbiguous(String text) {
    return toIso(text).startsWith(AMBIGUOUS);
  }

  private static String date(String text) {
    Matcher ordinal = DAY_OF_YEAR.matcher(text);
    if (ordinal.matches()) {
      Year year = Year.of(Integer.parseInt(ordinal.group(1)));
      int day = Integer.parseInt(ordinal.group(2));
      return day < 1 || day > year.length() ? "" : year.atDay(day).toString();
    }
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return "";
    }
    int first = number(date.group(1));
    int second = number(date.group(3));
    if (first >= 1000) {
      return first + "-" + padded(second) + "-" + padded(number(date.group(4)));
    }
    // With points between them, the day comes first everywhere.
    boolean monthFirst = isName(date.group(1)) || second > 12;
    boolean dayFirst = isName(date.group(3)) || first > 12 || date.group(2).equals(".");
    if (!monthFirst && !dayFirst && first != second) {
      return AMBIGUOUS;
    }
    return date.group(4)
        + "-"
        + padded(dayFirst ? second : first)
        + "-"
        + padded(dayFirst ? first : second);
  }

  private static boolean isName(String part) {
    return part.charAt(0) >= 'A';
  }

  /** A month's name, or its start, is its number; any other word is 0. */
  private static int number(String part) {
    return isName(part)
        ? Stream.of(Month.values())
            .filter(month -> month.name().startsWith(part))
            .mapToInt(Month::getValue)
            .findFirst()
            .orElse(0)
        : Integer.parseInt(part);
  }

  private static String padded(int number) {
    return (number < 10 ? "0" : "") + number;
  }
}
