package io.refractd.format.file.tdm;

/** What a range on a two-way path is, which the standard leaves to sender and receiver. */
public enum TdmRange {
  /** Half the round trip. */
  ONE_WAY,
  ROUND_TRIP
}
