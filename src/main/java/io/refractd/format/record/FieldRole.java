package io.refractd.format.record;

import java.util.Locale;

/** What a field may hold, other than a physical quantity. */
public enum FieldRole {
  SENSOR,
  TARGET,
  SAMPLE,
  STATE,
  VALID,
  RANGE_CORRECTED,
  ANGLES_CORRECTED,
  RATE_CORRECTED,
  CALIBRATED,
  FLAGS,
  YEAR,
  TIME_NS,
  TIME_OF_YEAR_S,
  DAY_OF_YEAR,
  TIME_OF_DAY_S,
  HOUR,
  MINUTE,
  SECOND,
  MILLISECOND,
  MICROSECOND,
  TRUE_AZIMUTH_DEG,
  RANGE_SIGMA_M,
  ELEVATION_SIGMA_DEG,
  AZIMUTH_SIGMA_DEG,
  RANGE_RATE_SIGMA_MPS;

  /** Its name in a layout file. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
