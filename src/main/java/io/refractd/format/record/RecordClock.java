package io.refractd.format.record;

import static io.refractd.support.text.DayTime.NS_PER_DAY;
import static io.refractd.support.text.DayTime.NS_PER_S;

import io.refractd.support.text.DayTime;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins a layout's time fields into a POSIX time, and parts one among them. */
final class RecordClock {
  /** What {@link #read} gives for fields that spell no time. */
  static final long IMPOSSIBLE = Long.MIN_VALUE;

  private static final int FIRST_YEAR = 1970;
  private static final int END_YEAR = 2199;

  /** A field that adds to the time. Its value is at least {@code first}, and under {@code end}. */
  private record Part(RecordField field, long unitNs, int first, double end) {}

  private final @Nullable RecordField year;

  /** The longest unit comes first. */
  private final Part[] parts;

  private final boolean isAbsolute;
  private final boolean countsDays;

  RecordClock(RecordLayout layout) {
    year = layout.field(FieldRole.YEAR);
    isAbsolute = layout.has(FieldRole.TIME_NS);
    countsDays = layout.has(FieldRole.DAY_OF_YEAR) || layout.has(FieldRole.TIME_OF_YEAR_S);
    // Each count of seconds has room for a leap second.
    parts =
        Stream.of(
                part(layout.field(FieldRole.TIME_NS), 1, 0, 7e18),
                part(layout.field(FieldRole.TIME_OF_YEAR_S), NS_PER_S, 0, 366 * 86_400 + 1),
                part(layout.field(FieldRole.DAY_OF_YEAR), NS_PER_DAY, 1, 367),
                part(layout.field(FieldRole.TIME_OF_DAY_S), NS_PER_S, 0, 86_401),
                part(layout.field(FieldRole.HOUR), 3600 * NS_PER_S, 0, 24),
                part(layout.field(FieldRole.MINUTE), 60 * NS_PER_S, 0, 60),
                part(layout.field(FieldRole.SECOND), NS_PER_S, 0, 61),
                part(layout.field(FieldRole.MILLISECOND), 1_000_000, 0, 1000),
                part(layout.field(FieldRole.MICROSECOND), 1000, 0, 1e6))
            .filter(Objects::nonNull)
            .toArray(Part[]::new);
  }

  boolean hasTime() {
    return parts.length > 0;
  }

  /** Whether {@link #read} uses the time that it is given. */
  boolean needsReference() {
    return hasTime() && !isAbsolute && year == null;
  }

  /**
   * A record's time. What it leaves out of the date is chosen to put it nearest to a given time.
   */
  long read(byte[] bytes, int at, long nearNs) {
    long ns = 0;
    for (Part part : parts) {
      double value = part.field.value(bytes, at);
      if (!(value >= part.first && value < part.end)) {
        return IMPOSSIBLE;
      }
      ns += part.field.nanoseconds(bytes, at, part.unitNs) - part.first * part.unitNs;
    }
    if (isAbsolute) {
      return ns;
    } else if (!countsDays) {
      return ns + Math.floorDiv(nearNs - ns + NS_PER_DAY / 2, NS_PER_DAY) * NS_PER_DAY;
    }
    double given =
        year == null ? DayTime.year(nearNs - ns + 183 * NS_PER_DAY) : year.value(bytes, at);
    double full = given >= 0 && given < 100 ? FIRST_YEAR + (given + 30) % 100 : given;
    if (!(full >= FIRST_YEAR && full < END_YEAR)) {
      return IMPOSSIBLE;
    }
    long timeNs = DayTime.yearStartNs((int) full) + ns;
    return timeNs < DayTime.yearStartNs((int) full + 1) + NS_PER_S ? timeNs : IMPOSSIBLE;
  }

  /** Writes a time into a record that starts at 0, and says whether it fits. */
  boolean write(byte[] bytes, long timeNs) {
    if (!hasTime()) {
      return true;
    }
    // Rounding comes first, so that a carry reaches the minute, the day and the year.
    Part finest = parts[parts.length - 1];
    double stepNs = Math.max(1, finest.field.lastDigit(bytes) * finest.unitNs);
    long ofDayNs = Math.floorMod(timeNs, NS_PER_DAY);
    long restNs = timeNs - ofDayNs + Math.round(Math.rint(ofDayNs / stepNs) * stepNs);
    int full = Math.min(END_YEAR, DayTime.year(restNs));
    boolean fits = full >= FIRST_YEAR;
    if (fits && year != null) {
      fits = year.put(bytes, full) || year.put(bytes, full % 100);
    }
    if (fits && !isAbsolute) {
      restNs = countsDays ? restNs - DayTime.yearStartNs(full) : restNs % NS_PER_DAY;
    }
    for (int i = 0; fits && i < parts.length; i++) {
      Part part = parts[i];
      long wholeNs = Math.max(1, Math.round(part.field.step() * part.unitNs));
      long ns = i == parts.length - 1 ? restNs : restNs - restNs % wholeNs;
      fits = part.field.putNanoseconds(bytes, ns + part.first * part.unitNs, part.unitNs);
      restNs -= ns;
    }
    return fits;
  }

  private static @Nullable Part part(
      @Nullable RecordField field, long unitNs, int first, double end) {
    return field == null ? null : new Part(field, unitNs, first, end);
  }
}
