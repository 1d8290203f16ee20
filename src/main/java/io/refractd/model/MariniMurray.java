package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;

/**
 * Marini and Murray (1973), <i>Correction of Laser Range Tracking Data for Atmospheric Refraction
 * at Elevations Above 10 Degrees</i>: laser range, from surface weather.
 *
 * <p>Corrections are measured minus true, in metres and degrees. The formula takes the true
 * elevation (the apparent one costs 11 cm at 10°), so angles come from the optical {@link
 * BermanRockwell}. Valid from 10°, for targets above 70 km, and from 300 to 1700 nm. It is about 6
 * mm (RMS) from rays traced through real soundings at 10°, and 26 cm short at 5°. Below the horizon
 * it has a pole, and no value is given.
 */
public final class MariniMurray implements Model {

  @Override
  public ModelName name() {
    return ModelName.MARINI_MURRAY;
  }

  @Override
  public PreparedModel prepare(Conditions conditions) {
    name().requireSuited(conditions);
    Weather weather = conditions.weather();
    double hpa = weather.pressureHpa();
    double kelvin = weather.temperatureK();
    double cos2Latitude = Math.cos(2 * Math.toRadians(conditions.site().latitudeDeg()));
    double k = 1.163 - 0.00968 * cos2Latitude - 0.00104 * kelvin + 0.00001435 * hpa;
    double a = 0.002357 * hpa + 0.000141 * Vapour.pressureHpa(weather);
    double b = 1.084e-8 * hpa * kelvin * k + 4.734e-8 * hpa * hpa / kelvin * 2 / (3 - 1 / k);

    double wavelengthNm = conditions.wavelengthNm();
    double perUm2 = 1e6 / (wavelengthNm * wavelengthNm);
    double colour = 0.9650 + 0.0164 * perUm2 + 0.000228 * perUm2 * perUm2;
    double gravity = 1 - 0.0026 * cos2Latitude - 0.00031 * conditions.site().heightM() / 1000;
    double scaleM = colour / gravity * (a + b);
    double curvature = b / (a + b);
    return new LaserFormula(
        conditions,
        ErrorCurve.Case.MARINI_MURRAY,
        ErrorCurve.Case.MARINI_MURRAY_GEOMETRIC,
        10,
        wavelengthNm < 300 || wavelengthNm > 1700,
        sin -> scaleM / (sin + curvature / (sin + 0.01)));
  }
}
