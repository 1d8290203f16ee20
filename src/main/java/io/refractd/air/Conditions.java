package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a model may need to know besides the measurement itself.
 *
 * @param site where the instrument stands
 * @param weather the weather at the instrument
 * @param wavelengthNm a laser's wavelength in nanometres, or NaN for a radar
 * @param time gives the season, or is null
 * @param evidence what is known of the air aloft
 */
public record Conditions(
    Site site, Weather weather, double wavelengthNm, @Nullable Instant time, Evidence evidence) {

  /** Refuses an impossible wavelength. */
  public Conditions {
    if (!Double.isNaN(wavelengthNm)) {
      Quantity.WAVELENGTH.require(wavelengthNm);
    }
  }

  /** Makes conditions with no time and no sounding. */
  public Conditions(Site site, Weather weather, double wavelengthNm) {
    this(site, weather, wavelengthNm, null);
  }

  /** Makes conditions with no sounding. */
  public Conditions(Site site, Weather weather, double wavelengthNm, @Nullable Instant time) {
    this(site, weather, wavelengthNm, time, Evidence.NONE);
  }

  /** The conditions for a radar, whose frequency does not matter. */
  public static Conditions radar(Site site, Weather weather) {
    return new Conditions(site, weather, NaN);
  }

  /** The conditions for a laser, whose wavelength is in nanometres. */
  public static Conditions laser(Site site, Weather weather, double wavelengthNm) {
    return new Conditions(site, weather, Quantity.WAVELENGTH.require(wavelengthNm));
  }

  /** These conditions at a time, with one sounding or none. */
  public Conditions at(@Nullable Instant when, @Nullable Sounding sounding) {
    return knowing(
        when,
        sounding == null
            ? Evidence.NONE
            : new Evidence(List.of(Evidence.Column.at(when, sounding)), 0, 0, 1));
  }

  /** The time is rounded down to the day, so that like conditions are prepared only once. */
  public Conditions knowing(@Nullable Instant when, Evidence known) {
    return new Conditions(
        site,
        weather,
        wavelengthNm,
        when == null ? null : when.truncatedTo(ChronoUnit.DAYS),
        known);
  }

  /** These conditions in other weather. */
  public Conditions with(Weather other) {
    return new Conditions(site, other, wavelengthNm, time, evidence);
  }

  /** Whether the instrument is a laser rather than a radar. */
  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }
}
