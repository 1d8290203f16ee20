package io.refractd.sample.frame;

import static io.refractd.sample.frame.FrameType.HEADER_BYTES;

import io.refractd.support.math.LittleEndian;
import java.util.zip.CRC32;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * One native frame's bytes, filled again for each use so that no sample allocates. The client runs
 * without Agrona, so only methods that are given its buffers may use it.
 */
public abstract sealed class NativeFrame
    permits Measurement, Heartbeat, ResumeRequest, WeatherFrame {
  private final FrameType type;
  private final byte[] bytes;
  private final CRC32 crc = new CRC32();

  NativeFrame(FrameType type) {
    this.type = type;
    bytes = type.newFrame();
  }

  /** Copies this frame's block of fields from a buffer. */
  public final void readBlock(DirectBuffer source, int offset) {
    source.getBytes(offset, bytes, HEADER_BYTES, type.blockBytes());
  }

  public final void writeBlock(MutableDirectBuffer target, int offset) {
    target.putBytes(offset, bytes, HEADER_BYTES, type.blockBytes());
  }

  /** Copies this frame's block of fields from an array. */
  public final void copyBlockFrom(byte[] source, int offset) {
    System.arraycopy(source, offset, bytes, HEADER_BYTES, type.blockBytes());
  }

  public final void copyBlockTo(byte[] target, int offset) {
    System.arraycopy(bytes, HEADER_BYTES, target, offset, type.blockBytes());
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

  final int u16(int offset) {
    return LittleEndian.u16(bytes, HEADER_BYTES + offset);
  }

  final void u16(int offset, int value) {
    LittleEndian.u16(bytes, HEADER_BYTES + offset, value);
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

  final double f32(int offset) {
    return Float.intBitsToFloat(LittleEndian.i32(bytes, HEADER_BYTES + offset));
  }

  final void f32(int offset, double value) {
    LittleEndian.i32(bytes, HEADER_BYTES + offset, Float.floatToRawIntBits((float) value));
  }

  final double f64(int offset) {
    return Double.longBitsToDouble(i64(offset));
  }

  final void f64(int offset, double value) {
    i64(offset, Double.doubleToRawLongBits(value));
  }
}
