package io.refractd.trace;

import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import io.refractd.support.math.QuinticPiece;

/**
 * The corrections for targets beyond the air, over one piece of elevation. Immutable.
 *
 * <p>Beyond the air a ray is a straight line, which three functions of the apparent elevation
 * describe exactly: the bending, the line's offset from the station, and the measured range minus
 * the distance along the line. Each is a quintic in t, which goes from 0 to 1 across the piece.
 */
final class FarPiece {
  private static final int TERMS = QuinticPiece.TERMS;
  private static final double FAR_M = 1e12;
  private static final double DEG_PER_RAD = 180 / Math.PI;

  /** The least measured range that is beyond the air, or NaN if the piece failed its checks. */
  final double leastRangeM;

  private final double[] terms = new double[3 * TERMS];

  /** Takes the values of t at which a traced ray must agree. */
  FarPiece(Profile air, double fromDeg, double widthDeg, double... checkedAt) {
    Ray ray = new Ray();
    double[][] values = new double[3][TERMS];
    double leastM = 0;
    for (int i = 0; i < TERMS; i++) {
      boolean escapes = escapes(ray.launch(air, 0, fromDeg + widthDeg * QuinticPiece.node(i)));
      leastM = Math.max(leastM, escapes ? ray.airRangeM() : NaN);
      values[0][i] = ray.bendingDeg();
      values[1][i] = ray.offsetM();
      values[2][i] = ray.delayM();
    }
    for (int function = 0; function < values.length; function++) {
      QuinticPiece.fit(values[function], terms, TERMS * function);
    }
    for (double t : checkedAt) {
      boolean agrees =
          escapes(ray.launch(air, 0, fromDeg + widthDeg * t))
              && Math.abs(delayM(t) - ray.delayM()) < 3e-5
              && Math.abs(bendingDeg(t) - ray.bendingDeg()) < 0.003 / 3600;
      leastM = agrees ? leastM : NaN;
    }
    leastRangeM = leastM;
  }

  private static boolean escapes(Ray ray) {
    return ray.toRange(FAR_M) && !ray.isBlocked();
  }

  double bendingDeg(double t) {
    return QuinticPiece.value(terms, 0, t);
  }

  double offsetM(double t) {
    return QuinticPiece.value(terms, TERMS, t);
  }

  double delayM(double t) {
    return QuinticPiece.value(terms, 2 * TERMS, t);
  }

  /** Gives the answer its corrections, unless the piece failed its checks. */
  NearTable.Found lookUp(double rangeM, double t, RayTable.Answer answer) {
    if (Double.isNaN(leastRangeM)) {
      return NearTable.Found.NOTHING;
    }
    double offsetM = offsetM(t);
    double delayM = delayM(t);
    // The offset is a few hundredths of the distance at most, so two terms of a series suffice.
    double ratio = offsetM / (rangeM - delayM);
    double squared = ratio * ratio;
    answer.corrections(
        delayM - offsetM * ratio * (0.5 - 0.125 * squared),
        bendingDeg(t) - DEG_PER_RAD * ratio * (1 - squared * (1.0 / 3)));
    return NearTable.Found.BEYOND_AIR;
  }
}
