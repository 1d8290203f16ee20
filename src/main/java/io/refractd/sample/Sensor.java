package io.refractd.sample;

import io.refractd.air.Site;
import io.refractd.model.Model;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.support.text.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * A radar, a laser or an optical tracker.
 *
 * @param wavelengthNm NaN for a radar
 * @param frequencyMhz a radar's, or NaN if it is not given
 * @param geometric whether its elevations are already true
 * @param maxAgeNs how far a tag may be from the time of day; {@link #ANY_AGE} if not given
 * @param dropsLate whether a late sample is dropped, not flagged
 * @param site where it stands, or null if that is at the station's own position
 * @param hasMast whether its weather is measured where it stands, and not at the station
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
    boolean hasMast,
    AnglesAlone anglesAlone,
    Instrument instrument) {
  public static final long ANY_AGE = Long.MAX_VALUE;

  /** Whether it works in light, as an optical tracker does too. */
  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }

  /** Where it stands, at a station with this position. */
  public Site siteAt(Site station) {
    return site == null ? station : site;
  }

  /** This sensor, with other settings for its corrections. */
  public Sensor with(double otherNm, double otherMhz, @Nullable Site otherSite, AnglesAlone other) {
    return new Sensor(
        id,
        name,
        otherNm,
        otherMhz,
        model,
        geometric,
        budgetNs,
        maxAgeNs,
        dropsLate,
        otherSite,
        hasMast,
        other,
        instrument);
  }

  public Sensor with(Instrument other) {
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
        site,
        hasMast,
        anglesAlone,
        other);
  }

  public Sensor withMast(boolean given) {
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
        site,
        given,
        anglesAlone,
        instrument);
  }

  /** Whether a file or an option means this sensor, by its name or its id. */
  public boolean isCalled(String text) {
    return name.equals(text) || Decimals.parse(text) == id;
  }

  /** The frequency of one of its samples, whose own outranks the sensor's. NaN for a laser. */
  public double frequencyMhz(Sample sample) {
    if (goesByBand(sample)) {
      return sample.nominalFrequencyMhz();
    }
    return isLaser() || Double.isNaN(sample.frequencyMhz()) ? frequencyMhz : sample.frequencyMhz();
  }

  /** Whether a sample gives only its band, and the sensor has no frequency in that band. */
  public boolean goesByBand(Sample sample) {
    return !isLaser()
        && Double.isNaN(sample.frequencyMhz())
        && !Double.isNaN(sample.nominalFrequencyMhz())
        && !RadioBand.holds(sample.nominalFrequencyMhz(), frequencyMhz);
  }

  /** Why a sample with this wavelength, which may be NaN, cannot be its; null if it can. */
  public @Nullable String objection(double givenNm) {
    return isLaser() || Double.isNaN(givenNm)
        ? null
        : name + " is a radar, but a wavelength is given";
  }
}
