package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.support.math.Earth;
import java.util.function.DoubleUnaryOperator;

/** A formula for a laser's range in the true elevation; its angles are Berman and Rockwell's. */
final class LaserFormula implements PreparedModel {
  private static final double LOWEST_TARGET_M = 70_000;

  private final BermanRockwell.Formula angles;
  private final Sigmas apparentSigmas;
  private final Sigmas geometricSigmas;
  private final double lowestDeg;
  private final boolean oddColour;
  private final DoubleUnaryOperator delayMAtSine;

  LaserFormula(
      Conditions conditions,
      ErrorCurve.Case apparent,
      ErrorCurve.Case geometric,
      double lowestDeg,
      boolean oddColour,
      DoubleUnaryOperator delayMAtSine) {
    angles = BermanRockwell.formula(conditions, true, Sigmas.UNKNOWN);
    apparentSigmas = Sigmas.of(apparent, conditions.weather(), 0);
    geometricSigmas = Sigmas.of(geometric, conditions.weather(), 0);
    this.lowestDeg = lowestDeg;
    this.oddColour = oddColour;
    this.delayMAtSine = delayMAtSine;
  }

  @Override
  public void fromApparent(double rangeM, double elevationDeg, Correction out) {
    angles.fromApparent(rangeM, elevationDeg, out);
    addRange(rangeM, elevationDeg - out.elevationDeg(), out.elevationDeg(), apparentSigmas, out);
  }

  @Override
  public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    addRange(
        rangeM, trueElevationDeg, angles.correctionDeg(trueElevationDeg), geometricSigmas, out);
  }

  private void addRange(
      double rangeM, double trueElevationDeg, double bendingDeg, Sigmas sigmas, Correction out) {
    if (!(trueElevationDeg >= 0 && Math.abs(bendingDeg) < 90)) {
      out.setMeaningless();
      return;
    }
    double sin = ElevationTable.sin(trueElevationDeg);
    boolean isNear = Earth.isTargetBelow(LOWEST_TARGET_M, rangeM, sin);
    out.set(
        delayMAtSine.applyAsDouble(sin),
        bendingDeg,
        oddColour || isNear || trueElevationDeg < lowestDeg);
    sigmas.apply(trueElevationDeg + bendingDeg, out);
    if (isNear) {
      out.doubtWhole();
    }
  }
}
