package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a model may need to know besides the measurement itself.
 *
 * @param site where the instrument stands
 * @param weather the weather at the instrument
 * @param wavelengthNm a laser's wavelength in nanometres, or NaN for a radar
 * @param time gives the season and a sounding's age; if null, a sounding counts in full, with the
 *     sigma of one a day old
 * @param sounding the latest sounding from near the site, or null
 */
public record Conditions(
    Site site,
    Weather weather,
    double wavelengthNm,
    @Nullable Instant time,
    @Nullable Sounding sounding) {
  private static final long AGE_STEP_S = 600;

  /** Refuses an impossible wavelength. */
  public Conditions {
    if (!Double.isNaN(wavelengthNm)) {
      Quantity.WAVELENGTH.require(wavelengthNm);
    }
  }

  /** Makes conditions with no time and no sounding. */
  public Conditions(Site site, Weather weather, double wavelengthNm) {
    this(site, weather, wavelengthNm, null, null);
  }

  /** The conditions for a radar, whose frequency does not matter. */
  public static Conditions radar(Site site, Weather weather) {
    return new Conditions(site, weather, NaN);
  }

  /** The conditions for a laser, whose wavelength is in nanometres. */
  public static Conditions laser(Site site, Weather weather, double wavelengthNm) {
    return new Conditions(site, weather, Quantity.WAVELENGTH.require(wavelengthNm));
  }

  /**
   * These conditions at a time. The time is rounded down to the day, or to ten minutes of the
   * sounding's age, so that nearly identical conditions are equal and are prepared only once.
   */
  public Conditions at(@Nullable Instant when, @Nullable Sounding latest) {
    Instant launched = latest == null ? null : latest.time();
    Instant rounded = null;
    if (when != null && launched != null) {
      long ageS = Duration.between(launched, when).toSeconds();
      rounded = launched.plusSeconds(ageS - ageS % AGE_STEP_S);
    } else if (when != null) {
      rounded = when.truncatedTo(ChronoUnit.DAYS);
    }
    return new Conditions(site, weather, wavelengthNm, rounded, latest);
  }

  /** Whether the instrument is a laser rather than a radar. */
  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }

  /** Whether there is a sounding, and both it and these conditions have a time of their own. */
  public boolean isSoundingAgeKnown() {
    return time != null && sounding != null && sounding.isDated();
  }

  /** The least that the sounding's age can be, in hours, or infinity if there is none. */
  public double soundingAgeH() {
    if (sounding == null) {
      return Double.POSITIVE_INFINITY;
    }
    Instant launched = sounding.time();
    return time == null || launched == null
        ? 0
        : Math.abs(Duration.between(launched, time).toSeconds()) / 3600.0;
  }
}
