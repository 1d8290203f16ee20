package io.refractd.format.wire;

/** Why input was rejected; the labels of {@code refractd_rejected_total}. */
public enum RejectReason {
  /** A wrong checksum, or bytes that are no frame. */
  DAMAGED,
  /** A frame or line that was cut off. */
  TRUNCATED,
  OVERLONG_LINE,
  /** A whole line or frame that makes no sense. */
  MALFORMED,
  UNKNOWN_SENSOR,
  IMPOSSIBLE_VALUE,
  /** Counted once for each quantity refused. */
  IMPLAUSIBLE_WEATHER
}
