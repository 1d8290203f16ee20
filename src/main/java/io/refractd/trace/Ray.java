package io.refractd.trace;

/**
 * A ray from the station to a target. Its values are NaN if it never gets there.
 *
 * @param rangeM what the instrument measures: the speed of light times the one-way delay
 * @param elevationDeg where the instrument points
 * @param trueRangeM the straight distance to the target
 * @param trueElevationDeg where the target is
 * @param bendingDeg how far the ray turns on its way, downward positive
 */
public record Ray(
    double rangeM,
    double elevationDeg,
    double trueRangeM,
    double trueElevationDeg,
    double bendingDeg) {

  public double rangeCorrectionM() {
    return rangeM - trueRangeM;
  }

  public double elevationCorrectionDeg() {
    return elevationDeg - trueElevationDeg;
  }
}
