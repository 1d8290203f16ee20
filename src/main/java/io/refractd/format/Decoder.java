package io.refractd.format;

/** Turns one sender's bytes, split anywhere, into calls on a {@link Sink}. It never throws. */
public interface Decoder {
  void decode(byte[] bytes, int offset, int length);

  /** The sender has gone: anything unfinished is rejected, never joined to later bytes. */
  void end();

  /** The sender was already talking when we began to listen, so its first bytes may be a tail. */
  void joinedLate();
}
