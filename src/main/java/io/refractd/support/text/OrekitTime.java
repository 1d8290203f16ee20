package io.refractd.support.text;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;
import org.orekit.time.TimeScales;
import org.orekit.time.UTCScale;

/**
 * Orekit's time scales, made from our own leap seconds so that it needs no data files. There is no
 * Earth orientation, so UT1 is UTC. Orekit is slow to load and allocates: keep it off the hot path.
 */
public final class OrekitTime {
  private static final TimeScales SCALES =
      TimeScales.of(offsets(), (conventions, scales) -> List.of());

  private OrekitTime() {}

  public static TimeScales scales() {
    return SCALES;
  }

  public static UTCScale utc() {
    return SCALES.getUTC();
  }

  public static Instant instant(AbsoluteDate date) {
    return date.toInstant(SCALES);
  }

  public static AbsoluteDate date(long posixNs) {
    return new AbsoluteDate(Instant.EPOCH.plusNanos(posixNs), utc());
  }

  /** What a TAI clock shows at a date, as {@link TimeScale#toTaiNs} counts it. */
  public static long taiNs(AbsoluteDate date) {
    AbsoluteDate zero = new AbsoluteDate(DateComponents.JAVA_EPOCH, SCALES.getTAI());
    if (!(date.durationFrom(zero) > -5e8 && date.durationFrom(zero) < 7e9)) {
      throw new IllegalArgumentException("a date is before 1955 or after 2190");
    }
    return date.durationFrom(zero, TimeUnit.NANOSECONDS);
  }

  public static long posixNs(AbsoluteDate date) {
    return TimeScale.TAI.toPosixNs(taiNs(date));
  }

  private static List<OffsetModel> offsets() {
    List<OffsetModel> offsets = new ArrayList<>();
    offsets.add(new OffsetModel(new DateComponents(1972, 1, 1), TimeScale.FIRST_OFFSET_S));
    for (long leapNs : TimeScale.LEAPS_NS) {
      DateComponents day =
          new DateComponents(DateComponents.JAVA_EPOCH, (int) (leapNs / DayTime.NS_PER_DAY));
      offsets.add(new OffsetModel(day, TimeScale.FIRST_OFFSET_S + offsets.size()));
    }
    return offsets;
  }
}
