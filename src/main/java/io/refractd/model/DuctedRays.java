package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Duct;
import io.refractd.air.Profile;
import java.util.List;

/**
 * What a profile's ducts mean for the sensor's rays: which are flagged, their sigmas, and how to
 * aim where rays cross each other and leave gaps.
 *
 * @param trappingDeg rays that leave nearer than this to the horizontal are trapped
 * @param isAnyBelow whether a falling ray may pass through a duct
 */
record DuctedRays(List<Duct> ducts, double trappingDeg, boolean isAnyBelow) {
  /**
   * The search for an apparent elevation may get no nearer than this: a very short ray's angle is
   * noisy, and there is a tiny step from a table to traced rays.
   */
  private static final double SETTLE_DEG = 0.03 / 3600;

  private static final double MOST_BENDING_DEG = 3;
  private static final double MOST_UPWARD_BENDING_DEG = 0.1;

  /** A falling ray needs at least this range to level out, for each degree that it dips. */
  private static final double LEVELLING_M_PER_DEG = 35e3;

  static DuctedRays in(Profile air, double sensorM) {
    List<Duct> ducts = Duct.findAll(air, sensorM);
    return new DuctedRays(
        ducts,
        Duct.trappingElevationDeg(ducts),
        ducts.stream().anyMatch(duct -> duct.baseHeightM() < sensorM));
  }

  /** Flags an answer if its ray is trapped, whether or not it has turned yet. */
  void judge(double rangeM, double apparentDeg, Correction out) {
    if (Math.abs(apparentDeg) < trappingDeg && rangeM > 0) {
      doubt(rangeM, out);
    }
  }

  /** Finds a ray that gets to a target, or else flags why none does. */
  void aim(PreparedModel model, double rangeM, double trueDeg, Correction out) {
    boolean possible = rangeM > 0 && Math.abs(trueDeg) <= 90;
    if (Inversion.solve(model, true, rangeM, trueDeg, SETTLE_DEG, out)
        || (possible && !ducts.isEmpty() && sweep(model, rangeM, trueDeg, out))) {
      // Rays that dip through a duct and rise again cross, so this may be one image of several.
      double dipDeg = -(trueDeg + out.elevationDeg());
      if (isAnyBelow && dipDeg > 0 && rangeM > LEVELLING_M_PER_DEG * dipDeg) {
        doubt(rangeM, out);
      }
    } else if (possible) {
      model.fromApparent(rangeM, trueDeg, out);
      boolean blocked = out.isBlocked();
      boolean ducted = out.isDucted() || (!blocked && !ducts.isEmpty());
      out.set(NaN, NaN, !blocked && !ducted);
      out.setPath(ducted, blocked);
    }
  }

  /** Tries the rays that escape upward, then the trapped ones, and then those that dive. */
  private boolean sweep(PreparedModel model, double rangeM, double trueDeg, Correction out) {
    double highestDeg = Math.max(trueDeg, trappingDeg) + MOST_BENDING_DEG;
    double lowestDeg = Math.min(trueDeg, -trappingDeg) - MOST_UPWARD_BENDING_DEG;
    return Inversion.sweep(model, rangeM, trueDeg, highestDeg, trappingDeg, SETTLE_DEG, out)
        || Inversion.sweep(model, rangeM, trueDeg, trappingDeg, -trappingDeg, SETTLE_DEG, out)
        || Inversion.sweep(model, rangeM, trueDeg, -trappingDeg, lowestDeg, SETTLE_DEG, out);
  }

  /**
   * The duct may not be there, so all of the bending is in doubt. The ray would then climb into
   * thinner air, which matters more to its delay the farther it goes.
   */
  private static void doubt(double rangeM, Correction out) {
    out.setPath(true, out.isBlocked());
    out.widenSigmas(
        Math.min(0.5, 0.05 + rangeM / 1e6) * out.rangeM(), Math.abs(out.elevationDeg()));
  }
}
