package io.refractd.model;

import io.refractd.air.Duct;
import java.util.List;

/**
 * A model made ready for one state of the air. It may be shared between threads, and its methods do
 * not throw. They do not allocate, except once to extend a ray table to a new elevation inside the
 * air. Ranges are one-way metres, as measured; elevations are in degrees.
 */
public interface PreparedModel {
  /** Corrects a sample whose elevation is where the instrument points. */
  void fromApparent(double rangeM, double elevationDeg, Correction out);

  /** Corrects a sample whose elevation is where the target really is. */
  void fromTrue(double rangeM, double trueElevationDeg, Correction out);

  /**
   * Builds the parts of its tables that samples have {@linkplain Correction#leaveTablesToOthers
   * found missing}.
   *
   * @param pause is run often, so that the caller can let other threads go first
   */
  default void extendTables(Runnable pause) {}

  /** The same model, but one that traces every ray. */
  default PreparedModel withoutTables() {
    return this;
  }

  /** What a sample's azimuth adds to those corrections, which are the same in every direction. */
  default AzimuthTerm azimuthTerm() {
    return AzimuthTerm.NONE;
  }

  /** The ducts of its air, from the lowest up. A formula knows of none. */
  default List<Duct> ducts() {
    return List.of();
  }
}
