package io.refractd.format.wire;

/**
 * Turns one sender's bytes, split anywhere, into calls on a {@link DecoderSink}. It never throws.
 */
public interface Decoder {
  /** Unbroken noise is rejected once for each run of this many bytes, so that its count grows. */
  int NOISE_BYTES_PER_COUNT = 4096;

  void decode(byte[] bytes, int offset, int length);

  /**
   * The same, for bytes that reached this machine at {@code arrivedNs} on the monotonic clock, or
   * at least no earlier. Only the daemon's decoders care.
   */
  default void decode(byte[] bytes, int offset, int length, long arrivedNs) {
    decode(bytes, offset, length);
  }

  /** The sender has gone. Rejects anything unfinished, and says whether there was any. */
  boolean end();

  /** The next bytes may be the tail of a message. Only a format with no check of its own cares. */
  default void joinedLate() {}
}
