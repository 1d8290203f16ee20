package io.refractd.station;

import io.refractd.model.Model;

/**
 * A radar or a laser.
 *
 * @param wavelengthNm NaN for a radar
 * @param frequencyMhz a radar's, or NaN if it is not given
 * @param geometric whether its elevations are already true
 * @param maxAgeNs how far a tag may be from the time of day; {@link #ANY_AGE} if not given
 * @param dropsLate whether a late sample is dropped, not flagged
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
    boolean dropsLate) {
  public static final long ANY_AGE = Long.MAX_VALUE;

  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }
}
