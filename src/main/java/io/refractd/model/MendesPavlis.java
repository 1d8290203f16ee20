package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;

/**
 * Mendes and Pavlis (2004), as in the IERS Conventions of 2010, with the mapping function FCULa:
 * laser range, from surface weather. It is the standard of laser ranging today.
 *
 * <p>Corrections are measured minus true, in metres and degrees. The formula takes the true
 * elevation, so angles come from the optical {@link BermanRockwell}. Valid from 3°, for targets
 * above 70 km, and from 355 to 1064 nm. It is about 7 mm (RMS) from rays traced through real
 * soundings at 10°, and 3 cm at 5°.
 */
public final class MendesPavlis implements Model {

  @Override
  public ModelName name() {
    return ModelName.MENDES_PAVLIS;
  }

  @Override
  public PreparedModel prepare(Conditions conditions) {
    name().requireSuited(conditions);
    double t = conditions.weather().temperatureC();
    double heightM = conditions.site().heightM();
    double cosLatitude = Math.cos(Math.toRadians(conditions.site().latitudeDeg()));
    double a1 = 1.21008e-3 + 1.7295e-6 * t + 3.191e-5 * cosLatitude - 1.8478e-8 * heightM;
    double a2 = 3.04965e-3 + 2.346e-6 * t - 1.035e-4 * cosLatitude - 1.856e-8 * heightM;
    double a3 = 6.8777e-2 + 1.972e-5 * t - 3.458e-3 * cosLatitude + 1.060e-7 * heightM;
    double scaleM = zenithDelayM(conditions) * (1 + a1 / (1 + a2 / (1 + a3)));
    // Nd:YAG lasers are quoted at up to 1064.5 nm, and tripled at 354.7.
    return new LaserFormula(
        conditions,
        ErrorCurve.Case.MENDES_PAVLIS,
        ErrorCurve.Case.MENDES_PAVLIS_GEOMETRIC,
        3,
        conditions.wavelengthNm() < 354.5 || conditions.wavelengthNm() > 1064.5,
        sin -> scaleM / (sin + a1 / (sin + a2 / (sin + a3))));
  }

  private static double zenithDelayM(Conditions conditions) {
    double s = 1e6 / (conditions.wavelengthNm() * conditions.wavelengthNm());
    double dry =
        0.0099995995
            * (19_990.975 * (238.0185 + s) / Math.pow(238.0185 - s, 2)
                + 579.55174 * (57.362 + s) / Math.pow(57.362 - s, 2));
    double wet = 0.003101 * (295.235 + s * (3 * 2.6422 + s * (-5 * 0.032380 + s * 7 * 0.004028)));
    Weather weather = conditions.weather();
    double kelvin = weather.temperatureK();
    double vapourHpa =
        1e-4
            * weather.humidityPct()
            * Math.exp(
                kelvin * (1.2378847e-5 * kelvin - 1.9121316e-2) + 33.93711047 - 6343.1645 / kelvin)
            * (1.00062
                + 3.14e-6 * weather.pressureHpa()
                + 5.6e-7 * Math.pow(weather.temperatureC(), 2));
    Site site = conditions.site();
    double gravity =
        1 - 0.00266 * Math.cos(2 * Math.toRadians(site.latitudeDeg())) - 2.8e-7 * site.heightM();
    return (0.002416579 * dry * weather.pressureHpa()
            + 1e-4 * (5.316 * wet - 3.759 * dry) * vapourHpa)
        / gravity;
  }
}
