package io.refractd.sample.frame;

import io.refractd.sample.Sample;

/** Encodes samples as native frames of one type: Measurement, or Corrected. */
public final class SampleFrame extends NativeFrame {
  private final FrameType type;

  public SampleFrame(FrameType type) {
    super(type);
    this.type = type;
  }

  /** The whole frame. The array is not a copy, and is reused. */
  public byte[] encode(Sample sample) {
    sample.writeBlock(bytes(), FrameType.HEADER_BYTES, type.blockBytes());
    return seal();
  }
}
