package io.refractd.format.file.tdm;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads epochs, which have either a month and day or a day of the year. */
final class EpochReader {
  private static final Pattern EPOCH =
      Pattern.compile(
          "(\\d{4})-(?:(\\d\\d)-(\\d\\d)|(\\d{3}))[Tt](\\d\\d):(\\d\\d):(\\d\\d)(\\.\\d*)?[Zz]?");
  private static final int NANOSECOND_DECIMALS = 9;

  private final TimeScale scale;

  /** The last epoch as far as its seconds. Most are in the same minute as the one before. */
  private char[] minute = {};

  private long minuteTaiNs;

  EpochReader(TimeScale scale) {
    this.scale = scale;
  }

  long taiNs(TdmEntry entry) {
    char[] chars = entry.chars();
    int seconds = entry.epochFrom() + minute.length;
    long secondsNs =
        minute.length > 0
                && seconds + 2 <= entry.epochTo()
                && Arrays.equals(minute, 0, minute.length, chars, entry.epochFrom(), seconds)
            ? secondsNs(chars, seconds, entry.epochTo())
            : -1;
    if (secondsNs < 0) {
      seconds = entry.epochFrom() + readMinute(entry.epoch());
      secondsNs = secondsNs(chars, seconds, entry.epochTo());
    }
    return minuteTaiNs + secondsNs;
  }

  /** Checks a whole epoch, and returns where its seconds start. */
  private int readMinute(String epoch) {
    Matcher parts = EPOCH.matcher(epoch);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          quote(epoch) + " is not an epoch such as 2024-060T12:00:00.25");
    }
    int[] fields = new int[6];
    int[] groups = {1, 2, 3, 5, 6, 7};
    Arrays.setAll(
        fields, i -> parts.group(groups[i]) == null ? 1 : Integer.parseInt(parts.group(groups[i])));
    long shownNs = DayTime.timeNs(fields) - fields[5] * DayTime.NS_PER_S;
    if (parts.group(4) != null) {
      int day = Integer.parseInt(parts.group(4));
      if (day < 1 || day > LocalDate.of(fields[0], 1, 1).lengthOfYear()) {
        throw new IllegalArgumentException(fields[0] + " has no day " + day);
      }
      shownNs += (day - 1) * DayTime.NS_PER_DAY;
    }
    minute = epoch.substring(0, parts.start(7)).toCharArray();
    minuteTaiNs = scale.toTaiNs(shownNs);
    return minute.length;
  }

  /** Reads two digits up to 60, with any fraction and zone; −1 for anything else. */
  private static long secondsNs(char[] chars, int from, int end) {
    int to = chars[end - 1] == 'Z' || chars[end - 1] == 'z' ? end - 1 : end;
    int point = from + 2;
    if (to < point || (to > point && chars[point] != '.')) {
      return -1;
    }
    long ns = 0;
    int last = point + NANOSECOND_DECIMALS;
    for (int at = from; at < to; at++) {
      if (at != point && (chars[at] < '0' || chars[at] > '9')) {
        return -1;
      }
      ns = at == point || at > last ? ns : 10 * ns + (chars[at] - '0');
    }
    for (int at = Math.max(to, point + 1); at <= last; at++) {
      ns *= 10;
    }
    return ns >= 61 * DayTime.NS_PER_S
        ? -1
        : ns + (to > last + 1 && chars[last + 1] >= '5' ? 1 : 0);
  }
}
