package io.refractd.sample;

/** A measured value that changes as its target moves. */
public enum Axis {
  RANGE,
  AZIMUTH,
  ELEVATION,
  RANGE_RATE
}
