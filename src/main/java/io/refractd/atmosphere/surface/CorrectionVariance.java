package io.refractd.atmosphere.surface;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.support.unit.Quantity;

/**
 * What errors in the weather do to the two corrections, as variances in shares of their squares.
 * Delay follows the pressure and the vapour, and hardly feels the temperature. Bending follows the
 * refractivity at the ground. Light hardly feels the vapour.
 */
public record CorrectionVariance(double range, double angle) {
  static final CorrectionVariance NONE = new CorrectionVariance(0, 0);

  // Shares of a correction for each kelvin, and at sea level for each hPa of vapour.
  private static final double RANGE_PER_K = 1e-4;
  private static final double RANGE_PER_VAPOUR_HPA = 0.0038;
  private static final double ANGLE_PER_VAPOUR_HPA = 0.015;
  private static final double LIGHT_SHARE_OF_VAPOUR = 0.013;

  /** No error in the vapour is larger than this, unless the vapour itself is. */
  private static final double MOST_VAPOUR_HPA = 40;

  /** A measured zenith delay leaves the weather only its say in how that is mapped. */
  private static final double RANGE_BESIDE_A_DELAY = 0.2;

  /** For quantities that were not measured: they are off by 10 hPa, 12 K and 7 hPa of vapour. */
  static CorrectionVariance ofUnknown(
      boolean pressure, boolean temperature, boolean vapour, boolean laser) {
    double common = pressure ? 0.01 * 0.01 : 0;
    double range = common + (temperature ? 0.0012 * 0.0012 : 0);
    double angle = common + (temperature ? 0.04 * 0.04 : 0);
    // A humidity says little about the vapour without its temperature.
    double wet = !vapour && !temperature ? 0 : laser ? 1e-4 : 1;
    return new CorrectionVariance(range + wet * 0.03 * 0.03, angle + wet * 0.1 * 0.1);
  }

  /** For measurements that are each off by so much. */
  static CorrectionVariance ofMeasured(Weather air, WeatherMargins errors, boolean laser) {
    double saturatedHpa =
        Vapour.pressureHpa(new Weather(air.pressureHpa(), air.temperatureC(), 100));
    double warmerC =
        Quantity.TEMPERATURE.nearestPossible(air.temperatureC() + errors.temperatureC());
    double ownHpa = Vapour.pressureHpa(air);
    double gainHpa =
        Vapour.pressureHpa(new Weather(air.pressureHpa(), warmerC, air.humidityPct())) - ownHpa;
    double vapourHpa =
        Math.min(
                Math.max(ownHpa, MOST_VAPOUR_HPA),
                Math.hypot(saturatedHpa * errors.humidityPct() / 100, gainHpa))
            * (laser ? LIGHT_SHARE_OF_VAPOUR : 1)
            * Weather.standard(0).pressureHpa()
            / air.pressureHpa();
    double pressure = errors.pressureHpa() / air.pressureHpa();
    return ofShares(pressure, pressure)
        .plus(
            ofShares(
                RANGE_PER_K * errors.temperatureC(), errors.temperatureC() / air.temperatureK()))
        .plus(ofShares(RANGE_PER_VAPOUR_HPA * vapourHpa, ANGLE_PER_VAPOUR_HPA * vapourHpa));
  }

  static CorrectionVariance ofShares(double range, double angle) {
    return new CorrectionVariance(range * range, angle * angle);
  }

  CorrectionVariance plus(CorrectionVariance other) {
    return new CorrectionVariance(range + other.range, angle + other.angle);
  }

  CorrectionVariance besideMeasuredDelay(double trust) {
    double left = 1 - trust * (1 - RANGE_BESIDE_A_DELAY);
    return new CorrectionVariance(range * left * left, angle);
  }
}
