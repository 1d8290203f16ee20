package io.refractd.trace;

import io.refractd.air.Profile;

/**
 * An independent tracer for radio: the ray equation in the plane, stepped by Runge and Kutta's
 * method. It uses no invariant, and knows nothing of turning points.
 */
final class SteppedRay {
  private static final double STEP_M = 50;

  /** A step across a kink is halved until it is this short. */
  private static final double KINK_STEP_M = 1e-4;

  private final Profile air;
  private final double elevationDeg;

  /** Metres ahead of the station, metres above its horizon, and the direction in radians. */
  private double[] state;

  double rangeM;
  double lowestM;
  int crests;

  SteppedRay(Profile air, double elevationDeg, double toRangeM) {
    this.air = air;
    this.elevationDeg = elevationDeg;
    state = new double[] {0, 0, Math.toRadians(elevationDeg)};
    while (rangeM < toRangeM && lowestM > air.heightM(0) - 20) {
      int layer = layer(state);
      double stepM = Math.min(STEP_M, toRangeM - rangeM);
      double[] next = step(layer, stepM);
      while (layer(next) != layer && stepM > KINK_STEP_M) {
        stepM /= 2;
        next = step(layer, stepM);
      }
      crests += slopeRad(state) > 0 && slopeRad(next) <= 0 ? 1 : 0;
      state = next;
      rangeM += stepM;
      lowestM = Math.min(lowestM, heightM(state));
    }
  }

  double rangeCorrectionM() {
    return rangeM - Math.hypot(state[0], state[1]);
  }

  double elevationCorrectionDeg() {
    return elevationDeg - Math.toDegrees(Math.atan2(state[1], state[0]));
  }

  private double[] step(int layer, double byM) {
    double[] a = rates(layer, state);
    double[] b = rates(layer, moved(state, a, byM / 2));
    double[] c = rates(layer, moved(state, b, byM / 2));
    double[] d = rates(layer, moved(state, c, byM));
    return moved(moved(moved(moved(state, a, byM / 6), b, byM / 3), c, byM / 3), d, byM / 6);
  }

  /** The state's change for each metre of measured range. */
  private double[] rates(int layer, double[] at) {
    double perM =
        Math.log(air.phaseN(layer + 1) / air.phaseN(layer))
            / (air.heightM(layer + 1) - air.heightM(layer));
    double excess = 1e-6 * air.phaseN(layer) * Math.exp(perM * (heightM(at) - air.heightM(layer)));
    double n = 1 + excess;
    return new double[] {
      Math.cos(at[2]) / n, Math.sin(at[2]) / n, perM * excess * Math.cos(slopeRad(at)) / (n * n)
    };
  }

  private static double[] moved(double[] from, double[] rates, double byM) {
    return new double[] {
      from[0] + byM * rates[0], from[1] + byM * rates[1], from[2] + byM * rates[2]
    };
  }

  private int layer(double[] at) {
    return air.layerAt(heightM(at));
  }

  private double heightM(double[] at) {
    double raised = at[0] * at[0] + at[1] * (at[1] + 2 * air.radiusM());
    return raised / (air.radiusM() + Math.sqrt(air.radiusM() * air.radiusM() + raised));
  }

  private double slopeRad(double[] at) {
    return at[2] + Math.atan2(at[0], air.radiusM() + at[1]);
  }
}
