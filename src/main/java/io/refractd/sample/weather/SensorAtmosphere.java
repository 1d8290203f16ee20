package io.refractd.sample.weather;

import io.refractd.air.Conditions;
import java.util.concurrent.TimeUnit;

/** What a sensor's model is prepared for, and its number in frames. */
public record SensorAtmosphere(Conditions conditions, SurfaceWeather surface, long atmosphere) {
  /** No earlier tag can date the air: a clock that was never set says 1970 or 1980. */
  public static final long EARLIEST_TIME_NS = TimeUnit.DAYS.toNanos(11 * 365);
}
