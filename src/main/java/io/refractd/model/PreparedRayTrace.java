package io.refractd.model;

import io.refractd.air.Profile;
import io.refractd.trace.Ray;
import io.refractd.trace.RayTable;
import org.jspecify.annotations.Nullable;

/** A {@link RayTrace} prepared for one profile. */
record PreparedRayTrace(Profile profile, @Nullable RayTable table, Sigmas sigmas, boolean outside)
    implements PreparedModel {
  /** An infinite range, such as a star's, is traced only this far. */
  private static final double FARTHEST_M = 1e18;

  @Override
  public void fromApparent(double rangeM, double elevationDeg, Correction out) {
    if (table != null && table.lookUp(rangeM, elevationDeg, out.fromTable)) {
      sigmas.apply(elevationDeg, out);
      out.setOutsideModel(outside);
    } else {
      trace(rangeM, elevationDeg, out);
    }
  }

  @Override
  public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    Inversion.fromTrue(this, rangeM, trueElevationDeg, out);
  }

  private void trace(double rangeM, double elevationDeg, Correction out) {
    Ray ray = out.ray;
    if (!(rangeM > 0 && Math.abs(elevationDeg) <= 91)) {
      out.setMeaningless();
    } else if (!ray.launch(profile, 0, elevationDeg).toRange(Math.min(rangeM, FARTHEST_M))) {
      out.setDucted();
    } else {
      out.set(ray.rangeCorrectionM(), ray.elevationCorrectionDeg(), outside);
      sigmas.apply(elevationDeg, out);
      if (!ray.isInVacuum()) {
        scaleSigmas(rangeM, elevationDeg, out);
      }
    }
  }

  /**
   * The sigmas were measured on far targets. A target inside the air has less air before it, which
   * limits the range error; but the nearer it is, the larger the angle error that goes with that.
   */
  private static void scaleSigmas(double rangeM, double elevationDeg, Correction out) {
    double rangeSigmaM = Math.min(out.rangeSigmaM(), 0.05 * out.rangeM());
    double tiltDeg =
        Math.toDegrees(
            rangeSigmaM / rangeM / Math.tan(Math.toRadians(Math.max(0.5, elevationDeg))));
    double sigmaDeg =
        Math.sqrt(out.elevationSigmaDeg() * out.elevationSigmaDeg() + tiltDeg * tiltDeg);
    out.setSigmas(rangeSigmaM, Math.min(sigmaDeg, Math.abs(out.elevationDeg()) / 2));
  }
}
