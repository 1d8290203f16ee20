package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Weather;
import io.refractd.support.math.Earth;

/**
 * Berman and Rockwell (1975), <i>New Optical and Radio Frequency Angular Tropospheric Refraction
 * Models for Deep Space Applications</i>: the bending of light or radio from a far target.
 *
 * <p>It gives apparent minus true elevation, in degrees, and no range. Valid for true elevations
 * from −3° and targets above 70 km; it ignores colour, and the parallax of a near target. The
 * optical form is within 6″ of Garfinkel's tables above 5°, and 16″ below. The radio form
 * undercounts water vapour, and is about 49″ (RMS) from real soundings at 10°. The full form stays
 * finite at every angle; the abbreviated one lacks the three terms that matter near the horizon.
 */
public record BermanRockwell(ModelName name) implements Model {
  private static final double[] POLYNOMIAL = {
    4.1572, 1.4468, 0.25391, 2.2716, -1.3465, -4.3877, 3.1484, 4.5201, -1.8982
  };

  private static final ElevationTable PER_MMHG = new ElevationTable(BermanRockwell::perMmHg);
  private static final ElevationTable PER_KELVIN = new ElevationTable(BermanRockwell::perKelvin);
  private static final ElevationTable ARCSEC = new ElevationTable(BermanRockwell::arcsec);

  @Override
  public PreparedModel prepare(Conditions conditions) {
    boolean full = name == ModelName.BERMAN_ROCKWELL;
    ErrorCurve.Case light =
        full
            ? ErrorCurve.Case.BERMAN_ROCKWELL_LASER
            : ErrorCurve.Case.BERMAN_ROCKWELL_ABBREVIATED_LASER;
    ErrorCurve.Case radio =
        full
            ? ErrorCurve.Case.BERMAN_ROCKWELL_RADAR
            : ErrorCurve.Case.BERMAN_ROCKWELL_ABBREVIATED_RADAR;
    return formula(
        conditions, full, Sigmas.of(conditions.isLaser() ? light : radio, conditions.weather(), 0));
  }

  static Formula formula(Conditions conditions, boolean full, Sigmas sigmas) {
    Weather weather = conditions.weather();
    double mmHg = weather.pressureHpa() * 760 / 1013.25;
    double kelvin = weather.temperatureK();
    double saturation = Math.exp((17.149 * kelvin - 4684.1) / (kelvin - 38.45));
    double wet = 71 * weather.humidityPct() * saturation / (kelvin * mmHg);
    double scale = mmHg / 760 * 273 / kelvin * (conditions.isLaser() ? 1 : 1 + wet);
    return new Formula(full, scale, mmHg, kelvin, sigmas);
  }

  private static double polynomial(double trueDeg) {
    double u = (90 - trueDeg - 46.625) / 45.375;
    double x = 0;
    for (int power = POLYNOMIAL.length - 1; power >= 0; power--) {
      x = x * u + POLYNOMIAL[power];
    }
    return x;
  }

  private static double damping(double trueDeg) {
    return 1 + (90 - trueDeg - 91.87) * Math.exp(0.8 * (90 - trueDeg - 99.344));
  }

  private static double perMmHg(double trueDeg) {
    return Math.exp(0.40816 * (90 - trueDeg - 112.30)) / damping(trueDeg);
  }

  private static double perKelvin(double trueDeg) {
    return Math.exp(0.12820 * (90 - trueDeg - 142.88)) / damping(trueDeg);
  }

  private static double arcsec(double trueDeg) {
    return Math.exp(polynomial(trueDeg) / damping(trueDeg)) - 0.89;
  }

  record Formula(boolean full, double scale, double mmHg, double kelvin, Sigmas sigmas)
      implements PreparedModel {
    @Override
    public void fromApparent(double rangeM, double elevationDeg, Correction out) {
      Inversion.fromApparent(this, rangeM, elevationDeg, out);
      if (elevationDeg - out.elevationDeg() > 90) {
        // The fit dips to −0.004″ overhead, which would put the target beyond the zenith.
        out.set(NaN, elevationDeg - 90, out.isOutsideModel());
        sigmas.apply(90, out);
      }
    }

    @Override
    public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
      double correctionDeg = correctionDeg(trueElevationDeg);
      if (!(Math.abs(correctionDeg) < 90)) {
        out.setMeaningless();
        return;
      }
      double sin = ElevationTable.sin(trueElevationDeg);
      boolean unlike = trueElevationDeg < -3 || Earth.isTargetBelow(70_000, rangeM, sin);
      out.set(NaN, correctionDeg, unlike);
      sigmas.apply(trueElevationDeg + correctionDeg, out);
      if (unlike) {
        out.doubtWhole();
      }
    }

    /** The paper's formula. Above the horizon, its three functions of elevation are tabulated. */
    double correctionDeg(double trueDeg) {
      if (!full) {
        return scale / 3600 * (Math.exp(polynomial(trueDeg)) - 0.89);
      }
      boolean tabled = ElevationTable.covers(trueDeg);
      return scale
          * (1.0 / 3600)
          * (1 - (mmHg - 760) * (tabled ? PER_MMHG.at(trueDeg) : perMmHg(trueDeg)))
          * (1 - (kelvin - 273) * (tabled ? PER_KELVIN.at(trueDeg) : perKelvin(trueDeg)))
          * (tabled ? ARCSEC.at(trueDeg) : arcsec(trueDeg));
    }
  }
}
