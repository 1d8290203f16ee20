package io.refractd.format.wire;

/** Decodes one sender's bytes, split anywhere, for a {@link DecoderSink}. It never throws. */
public interface Decoder {
  /** Unbroken noise is rejected once for each run of this many bytes, so that its count grows. */
  int NOISE_BYTES_PER_COUNT = 4096;

  void decode(byte[] bytes, int offset, int length);

  /**
   * Decodes bytes that reached this machine no earlier than {@code arrivedNs} on the monotonic
   * clock. Only the daemon's decoders use that time.
   */
  default void decode(byte[] bytes, int offset, int length, long arrivedNs) {
    decode(bytes, offset, length);
  }

  /** The sender has gone. Rejects anything unfinished, and says whether there was any. */
  boolean end();

  /** Says that the next bytes may be the tail of a message. Formats with checksums ignore it. */
  default void joinedLate() {}
}
