package io.refractd.config;

import io.refractd.model.Model;

/**
 * A radar or a laser.
 *
 * @param wavelengthNm NaN for a radar
 * @param geometric whether its elevations are already true
 * @param dropsLate whether a sample over the budget is dropped, not flagged
 */
public record Sensor(
    int id,
    String name,
    double wavelengthNm,
    Model model,
    boolean geometric,
    long budgetNs,
    boolean dropsLate) {

  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }
}
