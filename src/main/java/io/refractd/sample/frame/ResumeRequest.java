package io.refractd.sample.frame;

/** A subscriber's request for everything from a sequence number on. */
public final class ResumeRequest extends NativeFrame {
  /** As a sequence number, this asks for nothing but the live stream. */
  public static final long LIVE = Long.MAX_VALUE;

  private static final int FROM_SEQUENCE = 0;
  private static final int RUN = 8;

  public ResumeRequest() {
    super(FrameType.RESUME);
  }

  /** The first frame wanted. A number too large for a signed long is read as {@link #LIVE}. */
  public long fromSequence() {
    return i64(FROM_SEQUENCE) < 0 ? LIVE : i64(FROM_SEQUENCE);
  }

  public ResumeRequest fromSequence(long fromSequence) {
    i64(FROM_SEQUENCE, fromSequence);
    return this;
  }

  /** The run that the sequence number belongs to, or 0 for the present run. */
  public long run() {
    return u32(RUN);
  }

  public ResumeRequest run(long run) {
    u32(RUN, run);
    return this;
  }
}
