package io.refractd.station;

/** Which elevation an instrument reports. */
public enum ElevationKind {
  /** Where it points. */
  APPARENT,
  /** Where the target is. */
  GEOMETRIC
}
