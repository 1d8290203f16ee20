package io.refractd.sample;

/** A measured value that changes as its target moves. */
public enum Axis {
  RANGE,
  AZIMUTH,
  ELEVATION,
  RANGE_RATE;

  /** Its place among a sample's drifts, which journals keep. */
  @SuppressWarnings("EnumOrdinal") // an EnumMap would box
  public int index() {
    return ordinal();
  }
}
