package io.refractd.support.text;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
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
