package io.refractd.format.file.forecast;

import io.refractd.air.PressureLevels;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.model.Gradients;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A site's forecasts, interpolated in time. One thread at a time may use it. */
public final class ForecastSeries {
  /** No forecast serves further than this from its own time. */
  private static final Duration REACH = Duration.ofHours(6);

  /** The air is worked out afresh this often, since each change costs a ray table. */
  private static final long STEP_S = 600;

  /** Up to this age, a radiosonde leaves a smaller error than a forecast does. */
  private static final Duration FRESH_SONDE = Duration.ofHours(2);

  /** The air at one time, as a model and a corrector take it. */
  public record Air(SiteForecast forecast, Sounding sounding) {
    /** The gradients for light, or for radio if the wavelength is NaN; null if it gives none. */
    public @Nullable Gradients gradients(double wavelengthNm) {
      if (forecast.north().equals(PressureLevels.Tilt.NONE)
          && forecast.east().equals(PressureLevels.Tilt.NONE)) {
        return null;
      }
      return new Gradients(
          forecast.north().gradientM(wavelengthNm), forecast.east().gradientM(wavelengthNm));
    }

    /** The model's column, unless a radiosonde is fresh enough to be better. */
    public Sounding orFresh(@Nullable Sounding sonde, Instant time) {
      Instant launched = sonde == null ? null : sonde.time();
      return sonde != null && (launched == null || !launched.plus(FRESH_SONDE).isBefore(time))
          ? sonde
          : sounding;
    }
  }

  private final Site site;
  private final NavigableMap<Instant, SiteForecast> byTime = new TreeMap<>();
  private Instant lastStep = Instant.MIN;
  private @Nullable Air last;

  /** Of two forecasts for one time, it keeps that of the later run, or else the later listed. */
  public ForecastSeries(Site site, List<SiteForecast> forecasts) {
    this.site = site;
    for (SiteForecast one : forecasts) {
      byTime.merge(one.valid(), one, (old, next) -> next.run().isBefore(old.run()) ? old : next);
    }
  }

  /** Why there is no air for some time. */
  public String gap() {
    return byTime.isEmpty()
        ? "no weather model covers the site"
        : "the weather model has nothing within %d hours (it runs from %s to %s)"
            .formatted(REACH.toHours(), byTime.firstKey(), byTime.lastKey());
  }

  /** The air at a time, or null if no forecast is near it. Within a step it is the same object. */
  public @Nullable Air at(Instant time) {
    Instant step = Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), STEP_S) * STEP_S);
    if (!step.equals(lastStep)) {
      SiteForecast found = interpolated(step);
      lastStep = step;
      last =
          found == null
              ? null
              : new Air(found, found.column().sounding(found.name(), site, found.valid()));
    }
    return last;
  }

  private @Nullable SiteForecast interpolated(Instant time) {
    SiteForecast before = inReach(byTime.floorEntry(time), time);
    SiteForecast after = inReach(byTime.ceilingEntry(time), time);
    if (before == null || after == null || before.valid().equals(after.valid())) {
      return before == null ? after : before;
    }
    if (before.column().matches(after.column())) {
      return before.toward(after, time);
    }
    return away(before, time).compareTo(away(after, time)) <= 0 ? before : after;
  }

  private static @Nullable SiteForecast inReach(
      Map.@Nullable Entry<Instant, SiteForecast> entry, Instant time) {
    return entry == null || away(entry.getValue(), time).compareTo(REACH) > 0
        ? null
        : entry.getValue();
  }

  private static Duration away(SiteForecast forecast, Instant time) {
    return Duration.between(forecast.valid(), time).abs();
  }
}
