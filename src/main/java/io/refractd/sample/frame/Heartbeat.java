package io.refractd.sample.frame;

/** Tells a subscriber that the daemon is alive, and which frame comes next. */
public final class Heartbeat extends NativeFrame {
  private static final int TIME = 0;
  private static final int NEXT_SEQUENCE = 8;
  private static final int RUN = 16;
  private static final int LEFT_OUT = 20;

  public Heartbeat() {
    super(FrameType.HEARTBEAT);
  }

  public long timeNs() {
    return i64(TIME);
  }

  public Heartbeat timeNs(long timeNs) {
    i64(TIME, timeNs);
    return this;
  }

  public long nextSequence() {
    return i64(NEXT_SEQUENCE);
  }

  public Heartbeat nextSequence(long nextSequence) {
    i64(NEXT_SEQUENCE, nextSequence);
    return this;
  }

  public long run() {
    return u32(RUN);
  }

  public Heartbeat run(long run) {
    u32(RUN, run);
    return this;
  }

  /** How many sequence numbers, just before the next, were of sensors that this output omits. */
  public long leftOut() {
    return u32(LEFT_OUT);
  }

  public Heartbeat leftOut(long count) {
    u32(LEFT_OUT, count);
    return this;
  }
}
