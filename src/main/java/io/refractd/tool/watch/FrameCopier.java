package io.refractd.tool.watch;

import io.refractd.client.Frame;
import io.refractd.sample.frame.CorrectedFrame;

/** Turns the client's frames into those that the encoders take. */
public final class FrameCopier {
  private final byte[] block = new byte[Frame.BLOCK_BYTES];
  private final CorrectedFrame copy = new CorrectedFrame();

  /** The copy is valid until the next call. */
  public CorrectedFrame copy(Frame frame) {
    frame.copyTo(block, 0);
    copy.copyBlockFrom(block, 0);
    return copy;
  }
}
