package io.refractd.atmosphere;

import io.refractd.air.Site;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The place and the moment that the air is wanted for.
 *
 * @param station picks among soundings from several stations; may be empty
 * @param site where the surface weather is measured
 * @param time null if it is unknown
 * @param nowNs the same moment, on the clock that readings arrive by
 * @param tagNs the same moment by the samples' tags; 0 if that is unknown
 * @param wantsColumn false if no model would use the air aloft, which may be slow to find
 */
public record Occasion(
    String station,
    Site site,
    @Nullable Instant time,
    long nowNs,
    long tagNs,
    boolean wantsColumn) {
  private static final long EARLIEST_NS = TimeUnit.DAYS.toNanos(11 * 365);

  /** Whether a tag can date the air. A clock that was never set says 1970 or 1980. */
  public static boolean isDated(long tagNs) {
    return tagNs > EARLIEST_NS;
  }

  /** The time as POSIX nanoseconds; 0 if it is unknown. */
  public long timeNs() {
    return time == null ? 0 : TimeUnit.NANOSECONDS.convert(Duration.between(Instant.EPOCH, time));
  }

  /** The same place, at a later reading of the same clocks. */
  public Occasion at(long laterNs, long laterTagNs) {
    return new Occasion(
        station,
        site,
        time == null ? null : time.plusNanos(laterNs - nowNs),
        laterNs,
        laterTagNs,
        wantsColumn);
  }
}
