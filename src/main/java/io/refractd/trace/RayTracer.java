package io.refractd.trace;

import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Traces rising rays through a {@link Profile} (Link and Sekera 1940; Marini and Murray 1973,
 * appendix 4). Valid from the horizon to the zenith. In CRPL air it meets an independent tracer to
 * 0.1 mm and 1e-7°.
 *
 * <p>With x = n·r, the product k = x·cos(local elevation) is constant along a ray. Only the small
 * parts are integrated, the bending and the delay beyond √(x² − k²), so that few nodes give
 * micrometres on a path of a thousand kilometres. Integrating in the square root of height removes
 * the singularity at the horizon.
 */
public final class RayTracer {
  private static final GaussIntegrator NODES = new GaussIntegratorFactory().legendre(8);

  private final Profile profile;

  public RayTracer(Profile profile) {
    this.profile = profile;
  }

  /** The ray that leaves at an apparent elevation and ends at a height above the station. */
  public Ray toHeight(double elevationDeg, double heightM) {
    if (!(elevationDeg >= 0 && elevationDeg <= 90 && heightM > 0)) {
      return new Ray(NaN, elevationDeg, NaN, NaN, NaN);
    }
    Ascent ascent = new Ascent(Math.toRadians(elevationDeg));
    for (int i = 0; i + 1 < profile.levels() && profile.heightM(i) < heightM; i++) {
      ascent.climbLayer(i, Math.min(heightM, profile.heightM(i + 1)));
    }
    if (heightM > ascent.heightM) {
      ascent.climbVacuum(heightM);
    }
    double radiusM = profile.radiusM() + heightM;
    double centralRad = ascent.localElevationRad() - ascent.startRad + ascent.bendingRad;
    double halfSin = Math.sin(centralRad / 2);
    double upM = heightM - 2 * radiusM * halfSin * halfSin;
    double outM = radiusM * Math.sin(centralRad);
    return new Ray(
        ascent.rangeM,
        elevationDeg,
        Math.hypot(upM, outM),
        Math.toDegrees(Math.atan2(upM, outM)),
        Math.toDegrees(ascent.bendingRad));
  }

  /** One ray on its way up. */
  private final class Ascent {
    private final double startRad;
    private final double startExcess = 1e-6 * profile.phaseN(0);
    private final double startX = profile.radiusM() * (1 + startExcess);
    private final double invariant;
    private final double startRise;
    private double heightM;
    private double rise;
    private double bendingRad;
    private double rangeM;

    Ascent(double startRad) {
      this.startRad = startRad;
      invariant = startX * Math.cos(startRad);
      startRise = startX * Math.sin(startRad);
      rise = startRise;
    }

    double localElevationRad() {
      return Math.atan2(rise, invariant);
    }

    void climbLayer(int level, double toM) {
      double baseM = profile.heightM(level);
      double thicknessM = profile.heightM(level + 1) - baseM;
      double phaseSlope = Math.log(profile.phaseN(level + 1) / profile.phaseN(level)) / thicknessM;
      double groupSlope = Math.log(profile.groupN(level + 1) / profile.groupN(level)) / thicknessM;
      double middleU = (Math.sqrt(toM) + Math.sqrt(baseM)) / 2;
      double halfU = (Math.sqrt(toM) - Math.sqrt(baseM)) / 2;
      for (int node = 0; node < NODES.getNumberOfPoints(); node++) {
        double u = middleU + halfU * NODES.getPoint(node);
        double atM = u * u;
        double excess = 1e-6 * profile.phaseN(level) * Math.exp(phaseSlope * (atM - baseM));
        double groupExcess = 1e-6 * profile.groupN(level) * Math.exp(groupSlope * (atM - baseM));
        double radiusM = profile.radiusM() + atM;
        double gradient = excess * phaseSlope;
        double weight = 2 * u * halfU * NODES.getWeight(node) / riseAt(atM, excess);
        bendingRad -= weight * invariant * gradient / (1 + excess);
        rangeM += weight * radiusM * (1 + excess) * (groupExcess - excess - radiusM * gradient);
      }
      arrive(toM, 1e-6 * profile.phaseN(level) * Math.exp(phaseSlope * (toM - baseM)));
    }

    void climbVacuum(double toM) {
      double insideRad = localElevationRad();
      rise = riseAt(heightM, 0);
      bendingRad += insideRad - localElevationRad();
      arrive(toM, 0);
    }

    private void arrive(double toM, double excess) {
      double toRise = riseAt(toM, excess);
      rangeM += toRise - rise;
      rise = toRise;
      heightM = toM;
    }

    /** √(x² − k²), from differences that keep their digits. NaN where the ray cannot be. */
    private double riseAt(double atM, double excess) {
      double gainX = atM * (1 + excess) + profile.radiusM() * (excess - startExcess);
      return Math.sqrt(gainX * (2 * startX + gainX) + startRise * startRise);
    }
  }
}
