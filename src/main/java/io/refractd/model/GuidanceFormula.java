package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.support.math.Earth;

/**
 * The real-time radar corrections of the Atlas and Gemini launch vehicles, as Whitcombe (1979)
 * gives them in his appendix B.
 *
 * <p>Corrections are measured minus true, in metres and degrees. Valid for Ns from 200 to 450,
 * apparent elevations from 6°, and targets above 25 km. At 6° the paper puts Atlas 0.01° off, and
 * Gemini 0.005°. Both have a pole at the horizon. Atlas takes the Earth to be flat, and Gemini's
 * elevation correction allows for its curvature.
 */
public record GuidanceFormula(ModelName name) implements Model {
  private static final double EARTH_RADIUS_M = 6_373_000;

  @Override
  public PreparedModel prepare(Conditions conditions) {
    name.requireSuited(conditions);
    double surfaceN = SingleLayer.surfaceRefractivityN(conditions.weather());
    double scaleHeightM =
        1000 / Math.log(surfaceN / (surfaceN - 7.32 * Math.exp(0.005577 * surfaceN)));
    // Its zenith delay hardly falls with height, so it is too large in thin mountain air.
    double tooMuchM =
        Math.max(0, 1e-6 * surfaceN * scaleHeightM - Sigmas.likelyZenithM(conditions.weather()));
    boolean isGemini = name == ModelName.GEMINI;
    return new Formula(
        isGemini,
        surfaceN,
        scaleHeightM,
        Sigmas.of(
            isGemini ? ErrorCurve.Case.GEMINI : ErrorCurve.Case.ATLAS,
            conditions.weather(),
            tooMuchM));
  }

  private record Formula(boolean curvedEarth, double surfaceN, double scaleHeightM, Sigmas sigmas)
      implements PreparedModel {
    @Override
    public void fromApparent(double rangeM, double elevationDeg, Correction out) {
      double sin = Math.sin(Math.toRadians(elevationDeg));
      double cos = Math.sin(Math.toRadians(90 - elevationDeg));
      double curvature = curvedEarth ? 1 + rangeM / (2 * EARTH_RADIUS_M * sin) : 1;
      double correctionDeg =
          Math.toDegrees(
              1e-6 * surfaceN * cos / sin * (1 - curvature * scaleHeightM / (rangeM * sin)));
      if (!(elevationDeg > 0 && Math.abs(elevationDeg - correctionDeg) <= 90)) {
        out.setMeaningless();
        return;
      }
      boolean unlike = surfaceN < 200 || surfaceN > 450 || Earth.isTargetBelow(25_000, rangeM, sin);
      out.set(1e-6 * surfaceN * scaleHeightM / sin, correctionDeg, unlike || elevationDeg < 6);
      sigmas.apply(elevationDeg, out);
      if (unlike || elevationDeg < 1) {
        out.doubtWhole();
      }
    }

    @Override
    public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
      Inversion.fromTrue(this, rangeM, trueElevationDeg, out);
    }
  }
}
