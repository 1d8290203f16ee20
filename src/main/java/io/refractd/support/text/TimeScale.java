package io.refractd.support.text;

import java.util.Arrays;
import java.util.stream.Stream;

/** The time scales that tracking and weather files are tagged in. */
public enum TimeScale {
  UTC(0),
  TAI(0),
  GPS(19_000),
  TT(-32_184);

  static final int FIRST_OFFSET_S = 10;

  /** The months that began after a leap second, as POSIX times. */
  static final long[] LEAPS_NS =
      Stream.of(
              "1972-07", "1973-01", "1974-01", "1975-01", "1976-01", "1977-01", "1978-01",
              "1979-01", "1980-01", "1981-07", "1982-07", "1983-07", "1985-07", "1988-01",
              "1990-01", "1991-01", "1992-07", "1993-07", "1994-07", "1996-01", "1997-07",
              "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01")
          .mapToLong(month -> Timestamps.parseNs(month + "-01T00:00:00"))
          .toArray();

  private final long behindTaiMs;

  TimeScale(long behindTaiMs) {
    this.behindTaiMs = behindTaiMs;
  }

  /** The POSIX time at which a clock in this scale shows a date, given as if it were UTC. */
  public long toPosixNs(long shownNs) {
    if (this == UTC) {
      return shownNs;
    }
    long posixNs = shownNs + behindTaiMs * 1_000_000 - FIRST_OFFSET_S * DayTime.NS_PER_S;
    long ifAllNs = posixNs - LEAPS_NS.length * DayTime.NS_PER_S;
    if (ifAllNs >= LEAPS_NS[LEAPS_NS.length - 1]) {
      return ifAllNs;
    }
    for (long leapNs : LEAPS_NS) {
      posixNs -= posixNs >= leapNs ? DayTime.NS_PER_S : 0;
    }
    return posixNs;
  }

  /**
   * What a TAI clock shows when one in this scale shows a date. Its differences count leap seconds.
   */
  public long toTaiNs(long shownNs) {
    int leaps =
        shownNs >= LEAPS_NS[LEAPS_NS.length - 1]
            ? LEAPS_NS.length
            : Math.abs(Arrays.binarySearch(LEAPS_NS, shownNs) + 1);
    return shownNs
        + (this == UTC ? (FIRST_OFFSET_S + leaps) * DayTime.NS_PER_S : behindTaiMs * 1_000_000);
  }
}
