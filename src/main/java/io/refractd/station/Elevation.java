package io.refractd.station;

/** Which elevation an instrument reports. */
public enum Elevation {
  /** Where it points. */
  APPARENT,
  /** Where the target is. */
  GEOMETRIC
}
