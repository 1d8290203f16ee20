package io.refractd.air;

import io.refractd.unit.Quantity;

/**
 * Refractivity against height above the station, in spherical shells: log-linear between its
 * levels, and vacuum above the last. Immutable.
 */
public final class Profile {
  private static final double CRPL_RADIUS_M = 6_373_000;
  private static final int CRPL_TOP_KM = 150;

  private final double radiusM;
  private final double[] heightsM;
  private final double[] phaseN;
  private final double[] groupN;

  Profile(double radiusM, double[] heightsM, double[] phaseN, double[] groupN) {
    this.radiusM = radiusM;
    this.heightsM = heightsM;
    this.phaseN = phaseN;
    this.groupN = groupN;
  }

  /** The CRPL exponential atmosphere (Bean and Thayer 1959) for a surface refractivity. */
  public static Profile crpl(double surfaceN) {
    Quantity.REFRACTIVITY.require(surfaceN);
    double decayPerKm = Math.log(surfaceN / (surfaceN - 7.32 * Math.exp(0.005577 * surfaceN)));
    double[] heightsM = new double[CRPL_TOP_KM + 1];
    double[] n = new double[heightsM.length];
    for (int km = 0; km <= CRPL_TOP_KM; km++) {
      heightsM[km] = 1000.0 * km;
      n[km] = surfaceN * Math.exp(-decayPerKm * km);
    }
    return new Profile(CRPL_RADIUS_M, heightsM, n, n);
  }

  /** The station's distance from the centre of the shells. */
  public double radiusM() {
    return radiusM;
  }

  public int levels() {
    return heightsM.length;
  }

  public double heightM(int level) {
    return heightsM[level];
  }

  /** The refractivity that bends a ray. */
  public double phaseN(int level) {
    return phaseN[level];
  }

  /** The refractivity that delays a pulse. */
  public double groupN(int level) {
    return groupN[level];
  }
}
