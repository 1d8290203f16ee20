package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.unit.Quantity;

/**
 * All that a model may need to know besides the sample.
 *
 * @param wavelengthNm a laser's; NaN for a radar
 */
public record Conditions(Site site, Weather weather, double wavelengthNm) {
  /** Refuses an impossible wavelength. */
  public Conditions {
    if (!Double.isNaN(wavelengthNm)) {
      Quantity.WAVELENGTH.require(wavelengthNm);
    }
  }

  public static Conditions radar(Site site, Weather weather) {
    return new Conditions(site, weather, NaN);
  }

  public static Conditions laser(Site site, Weather weather, double wavelengthNm) {
    return new Conditions(site, weather, Quantity.WAVELENGTH.require(wavelengthNm));
  }

  public boolean isLaser() {
    return !Double.isNaN(wavelengthNm);
  }
}
