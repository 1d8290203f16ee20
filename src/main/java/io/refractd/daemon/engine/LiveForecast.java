package io.refractd.daemon.engine;

import io.refractd.format.file.forecast.ForecastSeries;
import io.refractd.support.log.Log;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the daemon has from a weather model, and whether it is in use. */
public final class LiveForecast {
  /**
   * The weather model's part in the present air.
   *
   * @param source the file in use; empty if there is none
   * @param ageS the time since its run; infinite if there is none
   * @param reason what it gives, or why it gives nothing
   */
  public record Standing(String source, int levels, double ageS, String reason) {}

  private volatile @Nullable ForecastSeries offered;
  private volatile @Nullable Standing standing;
  private @Nullable ForecastSeries series;
  private ForecastSeries.@Nullable Air air;

  /** From any thread: these are the forecasts, from the next tick on. Null means no folder. */
  public void offer(@Nullable ForecastSeries forecasts) {
    offered = forecasts;
  }

  /** Safe on any thread. Null if the station has no weather model. */
  public @Nullable Standing standing() {
    return standing;
  }

  /** Safe on any thread: the time since the run that is in use, or infinity. */
  public double ageS() {
    Standing now = standing;
    return now == null ? Double.POSITIVE_INFINITY : now.ageS();
  }

  @SuppressWarnings("ReferenceEquality") // each offer is a new object
  boolean hasNews() {
    return offered != series;
  }

  ForecastSeries.@Nullable Air air() {
    return air;
  }

  /** Takes up the air for a time, and logs a change of source. */
  void review(Instant time, Log.Topic log) {
    series = offered;
    if (series == null) {
      air = null;
      standing = null;
      return;
    }
    air = series.at(time);
    Standing next =
        air == null
            ? new Standing(
                "",
                0,
                Double.POSITIVE_INFINITY,
                series.gap() + ", so a sounding or the climate is used")
            : new Standing(
                air.forecast().name(),
                air.sounding().levels().size(),
                Math.max(0, Duration.between(air.forecast().run(), time).toSeconds()),
                "using the weather model's run of " + air.forecast().run());
    Standing before = standing;
    if (before == null || !before.reason().equals(next.reason())) {
      log.say(next.reason());
    }
    standing = next;
  }
}
