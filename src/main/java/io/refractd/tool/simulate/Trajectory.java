package io.refractd.tool.simulate;

/**
 * Where a target really is, as the station would see it with no air, some seconds into a flight.
 */
public interface Trajectory {
  double durationS();

  /** The height above the station. */
  double heightM(double timeS);

  double elevationDeg(double timeS);

  double azimuthDeg(double timeS);
}
