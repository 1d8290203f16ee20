package io.refractd.sample.frame;

import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;

/** The target's position, which follows its Corrected frame, and names the sample again. */
public final class PositionFrame extends NativeFrame {
  private static final int TIME = 0;
  private static final int SAMPLE = 8;
  private static final int TARGET = 12;
  private static final int SEQUENCE = 16;
  private static final int RUN = 24;
  private static final int SENSOR_AND_FLAGS = 28;
  private static final int FIELDS = 32;

  public PositionFrame() {
    super(FrameType.POSITION);
  }

  /** The whole frame. The array is not a copy, and is reused. */
  public byte[] encode(Sample frame) {
    i64(TIME, frame.timeNs());
    u32(SAMPLE, frame.sample());
    u32(TARGET, frame.target());
    i64(SEQUENCE, frame.sequence());
    u32(RUN, frame.run());
    u32(SENSOR_AND_FLAGS, frame.sensor() | (long) frame.flags() << Short.SIZE);
    for (int i = 0; i < PositionField.ALL.size(); i++) {
      f64(FIELDS + Double.BYTES * i, frame.position(PositionField.ALL.get(i)));
    }
    return seal();
  }

  /** Gives a frame this position, if it is that frame's. */
  public void addTo(Sample frame) {
    if (i64(SEQUENCE) == frame.sequence() && u32(RUN) == frame.run()) {
      for (int i = 0; i < PositionField.ALL.size(); i++) {
        frame.position(PositionField.ALL.get(i), f64(FIELDS + Double.BYTES * i));
      }
    }
  }
}
