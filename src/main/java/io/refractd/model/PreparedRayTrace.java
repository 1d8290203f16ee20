package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.air.Duct;
import io.refractd.air.Profile;
import io.refractd.trace.NearTable;
import io.refractd.trace.Ray;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RayTrace} prepared for one profile.
 *
 * @param far null if far targets are traced
 * @param near null if every target inside the air is traced
 */
record PreparedRayTrace(
    Profile profile,
    @Nullable FarCorrections far,
    @Nullable NearTable near,
    NearSigmas sigmas,
    boolean outside,
    AzimuthTerm azimuthTerm,
    DuctedRays ducted)
    implements PreparedModel {

  /** An infinite range, such as a star's, is traced only this far. */
  private static final double FARTHEST_M = 1e18;

  @Override
  public void fromApparent(double rangeM, double elevationDeg, Correction out) {
    if (far == null || !far.lookUp(rangeM, elevationDeg, out)) {
      byOtherMeans(rangeM, elevationDeg, out);
    }
  }

  private void byOtherMeans(double rangeM, double elevationDeg, Correction out) {
    if (near == null || !lookUpNear(near, rangeM, elevationDeg, out)) {
      trace(rangeM, elevationDeg, out);
    }
    ducted.judge(rangeM, elevationDeg, out);
  }

  @Override
  public void fromTrue(double rangeM, double trueElevationDeg, Correction out) {
    ducted.aim(this, rangeM, trueElevationDeg, out);
  }

  @Override
  public List<Duct> ducts() {
    return ducted.ducts();
  }

  @Override
  public PreparedModel withoutTables() {
    return new PreparedRayTrace(profile, null, null, sigmas, outside, azimuthTerm, ducted);
  }

  @Override
  public void extendTables(Runnable pause) {
    if (near != null) {
      near.buildWanted(pause);
    }
  }

  private boolean lookUpNear(NearTable near, double rangeM, double elevationDeg, Correction out) {
    NearTable.Found found = near.lookUp(rangeM, elevationDeg, out.fromTable);
    if (found == NearTable.Found.UNBUILT && out.leavesTablesToOthers) {
      out.tableMisses++;
      return false;
    }
    while (found == NearTable.Found.UNBUILT) {
      near.build(elevationDeg);
      found = near.lookUp(rangeM, elevationDeg, out.fromTable);
    }
    if (found == NearTable.Found.NOTHING) {
      return false;
    }
    sigmas.apply(rangeM, elevationDeg, out);
    out.setOutsideModel(outside);
    return true;
  }

  private void trace(double rangeM, double elevationDeg, Correction out) {
    out.raysTraced++;
    out.traced = true;
    Ray ray = out.ray;
    if (!(rangeM > 0 && Math.abs(elevationDeg) <= 91)) {
      out.setMeaningless();
      return;
    }
    if (!ray.launch(profile, 0, elevationDeg).toRange(Math.min(rangeM, FARTHEST_M))) {
      out.set(NaN, NaN, !ray.hasTurnedDown() && !ray.isBlocked());
    } else {
      out.set(ray.rangeCorrectionM(), ray.elevationCorrectionDeg(), outside);
      sigmas.apply(rangeM, elevationDeg, out);
    }
    out.setPath(ray.hasTurnedDown(), ray.isBlocked());
  }
}
