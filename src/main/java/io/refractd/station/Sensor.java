package io.refractd.station;

import io.refractd.air.Site;
import io.refractd.model.Model;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.WeatherTransfer;
import org.jspecify.annotations.Nullable;

/**
 * A radar or a laser.
 *
 * @param wavelengthNm NaN for a radar
 * @param frequencyMhz a radar's, or NaN if it is not given
 * @param geometric whether its elevations are already true
 * @param maxAgeNs how far a tag may be from the time of day; {@link #ANY_AGE} if not given
 * @param dropsLate whether a late sample is dropped, not flagged
 * @param site where it stands, or null if that is at the station's own position
 * @param anglesAlone what is done with a sample that has no range
 */
public record Sensor(
    int id,
    String name,
    double wavelengthNm,
    double frequencyMhz,
    Model model,
    boolean geometric,
    long budgetNs,
    long maxAgeNs,
    boolean dropsLate,
    @Nullable Site site,
    AnglesAlone anglesAlone) {
  public static final long ANY_AGE = Long.MAX_VALUE;

  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }

  /** From the station, where the weather is measured, to where this sensor stands. */
  public WeatherTransfer transferFrom(Site station) {
    return new WeatherTransfer(station, siteAt(station));
  }

  /** Where it stands, at a station with this position. */
  public Site siteAt(Site station) {
    return site == null ? station : site;
  }

  /** This sensor, with another place and another choice for angles alone. */
  public Sensor with(@Nullable Site otherSite, AnglesAlone other) {
    return new Sensor(
        id,
        name,
        wavelengthNm,
        frequencyMhz,
        model,
        geometric,
        budgetNs,
        maxAgeNs,
        dropsLate,
        otherSite,
        other);
  }
}
