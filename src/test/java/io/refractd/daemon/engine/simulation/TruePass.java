package io.refractd.daemon.engine.simulation;

import java.util.SplittableRandom;

/** A satellite on a circular orbit over a still Earth, as a sound tracker would measure it. */
record TruePass(double orbitRadiusM, double offTrackRad, double startRad) {
  private static final double EARTH_RADIUS_M = 6_371_000;
  private static final double GM_M3_PER_S2 = 3.986004418e14;

  /** It rises through 3° at time 0. */
  static TruePass random(SplittableRandom random) {
    double radiusM = EARTH_RADIUS_M + random.nextDouble(350e3, 1200e3);
    double offTrackRad = centralAngleRad(radiusM, random.nextDouble(12, 89));
    return new TruePass(
        radiusM,
        offTrackRad,
        -Math.acos(Math.cos(centralAngleRad(radiusM, 3)) / Math.cos(offTrackRad)));
  }

  double durationS() {
    return -2 * startRad / motionRadPerS();
  }

  double elevationDeg(double timeS) {
    return Math.toDegrees(
        Math.asin((orbitRadiusM * cosine(timeS) - EARTH_RADIUS_M) / rangeM(timeS)));
  }

  double rangeM(double timeS) {
    return Math.sqrt(
        Math.pow(orbitRadiusM, 2)
            + Math.pow(EARTH_RADIUS_M, 2)
            - 2 * orbitRadiusM * EARTH_RADIUS_M * cosine(timeS));
  }

  double rangeRateMps(double timeS) {
    return (rangeM(timeS + 0.01) - rangeM(timeS - 0.01)) / 0.02;
  }

  private double cosine(double timeS) {
    return Math.cos(offTrackRad) * Math.cos(startRad + motionRadPerS() * timeS);
  }

  private double motionRadPerS() {
    return Math.sqrt(GM_M3_PER_S2 / Math.pow(orbitRadiusM, 3));
  }

  private static double centralAngleRad(double radiusM, double elevationDeg) {
    double elevationRad = Math.toRadians(elevationDeg);
    return Math.acos(EARTH_RADIUS_M * Math.cos(elevationRad) / radiusM) - elevationRad;
  }
}
