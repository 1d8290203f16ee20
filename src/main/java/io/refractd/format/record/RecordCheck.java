package io.refractd.format.record;

/**
 * A record's checksum: which bytes it covers, and where it is stored.
 *
 * @param toByte the byte after the last that it covers
 * @param stored an unsigned field, or one of hexadecimal text
 */
public record RecordCheck(Checksum sum, int fromByte, int toByte, RecordField stored) {
  /** What the record that starts at {@code at} should have stored. */
  public long expected(byte[] bytes, int at) {
    return sum.of(bytes, at + fromByte, at + toByte);
  }

  public boolean passes(byte[] bytes, int at) {
    return stored.count(bytes, at) == (double) expected(bytes, at);
  }

  public boolean covers(BitSpan span) {
    return span.atBit() >= 8 * fromByte && span.endBit() <= 8 * toByte;
  }

  void redo(byte[] bytes) {
    stored.put(bytes, (double) expected(bytes, 0));
  }
}
