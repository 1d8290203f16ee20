package io.refractd.tool.watch;

import io.refractd.client.Frame;
import io.refractd.sample.Sample;

/** Turns the client's frames into those that the encoders take. */
public final class FrameCopier {
  private final byte[] block = new byte[Frame.BLOCK_BYTES];
  private final Sample copy = new Sample();

  /** The copy is valid until the next call. */
  public Sample copy(Frame frame) {
    frame.copyTo(block, 0);
    return copy.readBlock(block, 0, block.length)
        .trueAzimuthDeg(frame.trueAzimuthDeg())
        .azimuthSigmaDeg(frame.azimuthSigmaDeg())
        .rangeRateSigmaMps(frame.rangeRateSigmaMps());
  }
}
