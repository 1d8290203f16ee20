package io.refractd.model;

import io.refractd.air.Conditions;

/** A formula for a laser's range in the true elevation; its angles are Berman and Rockwell's. */
abstract class LaserFormula implements PreparedModel {
  private static final double LOWEST_TARGET_M = 70_000;

  private final PreparedModel angles;
  private final Sigmas apparentSigmas;
  private final Sigmas geometricSigmas;
  private final double lowestDeg;
  private final boolean oddColour;

  LaserFormula(
      Conditions conditions,
      ErrorCurve.Case apparent,
      ErrorCurve.Case geometric,
      double lowestDeg,
      double bluestNm,
      double reddestNm) {
    angles = BermanRockwell.full().prepare(conditions);
    apparentSigmas = Sigmas.of(apparent, conditions.weather(), 0);
    geometricSigmas = Sigmas.of(geometric, conditions.weather(), 0);
    this.lowestDeg = lowestDeg;
    oddColour = conditions.wavelengthNm() < bluestNm || conditions.wavelengthNm() > reddestNm;
  }

  abstract double delayM(double sinTrueElevation);

  @Override
  public final void fromApparent(double rangeM, double elevationDeg, Correction out) {
    angles.fromApparent(rangeM, elevationDeg, out);
    addRange(rangeM, elevationDeg - out.elevationDeg(), apparentSigmas, out);
  }

  @Override
  public final void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    angles.fromTrue(rangeM, trueElevationDeg, out);
    addRange(rangeM, trueElevationDeg, geometricSigmas, out);
  }

  private void addRange(double rangeM, double trueElevationDeg, Sigmas sigmas, Correction out) {
    if (!(trueElevationDeg >= 0)) {
      out.setMeaningless();
      return;
    }
    double sin = Math.sin(Math.toRadians(trueElevationDeg));
    boolean outside =
        oddColour || trueElevationDeg < lowestDeg || Target.isBelow(LOWEST_TARGET_M, rangeM, sin);
    out.set(delayM(sin), out.elevationDeg(), outside);
    sigmas.apply(trueElevationDeg + out.elevationDeg(), out);
  }
}
