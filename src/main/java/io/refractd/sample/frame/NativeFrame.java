package io.refractd.sample.frame;

import static io.refractd.sample.frame.FrameType.HEADER_BYTES;

import io.refractd.support.math.LittleEndian;
import java.util.zip.CRC32;

/** One native frame's bytes, filled again for each use so that nothing is allocated. */
public abstract sealed class NativeFrame
    permits SampleFrame, PositionFrame, Heartbeat, ResumeRequest, WeatherFrame {
  private final FrameType type;
  private final byte[] bytes;
  private final CRC32 crc = new CRC32();

  NativeFrame(FrameType type) {
    this.type = type;
    bytes = type.newFrame();
  }

  /** Copies this frame's block of fields from an array. */
  public final void copyBlockFrom(byte[] source, int offset) {
    System.arraycopy(source, offset, bytes, HEADER_BYTES, type.blockBytes());
  }

  /** Writes the CRC and returns the whole frame. The array is not a copy, and is reused. */
  public final byte[] seal() {
    int covered = bytes.length - FrameType.CRC_BYTES;
    crc.reset();
    crc.update(bytes, 0, covered);
    LittleEndian.i32(bytes, covered, (int) crc.getValue());
    return bytes;
  }

  final byte[] bytes() {
    return bytes;
  }

  final long u32(int offset) {
    return Integer.toUnsignedLong(LittleEndian.i32(bytes, HEADER_BYTES + offset));
  }

  final void u32(int offset, long value) {
    LittleEndian.i32(bytes, HEADER_BYTES + offset, (int) value);
  }

  final long i64(int offset) {
    return LittleEndian.i64(bytes, HEADER_BYTES + offset);
  }

  final void i64(int offset, long value) {
    LittleEndian.i64(bytes, HEADER_BYTES + offset, value);
  }

  final double f64(int offset) {
    return Double.longBitsToDouble(i64(offset));
  }

  final void f64(int offset, double value) {
    i64(offset, Double.doubleToRawLongBits(value));
  }
}
