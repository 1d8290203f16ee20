package io.refractd.sample.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.zip.CRC32;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One native frame's bytes, filled again for each use so that no sample allocates. */
public abstract sealed class NativeFrame
    permits Measurement, Heartbeat, ResumeRequest, WeatherFrame {
  private final FrameType type;
  private final UnsafeBuffer buffer;
  private final CRC32 crc = new CRC32();

  NativeFrame(FrameType type) {
    this.type = type;
    buffer = type.newFrame();
  }

  /** Copies this frame's block of fields from a buffer. */
  public final void readBlock(DirectBuffer source, int offset) {
    source.getBytes(offset, buffer, FrameType.HEADER_BYTES, type.blockBytes());
  }

  public final void writeBlock(MutableDirectBuffer target, int offset) {
    target.putBytes(offset, buffer, FrameType.HEADER_BYTES, type.blockBytes());
  }

  /** Writes the CRC and returns the whole frame. The array is not a copy, and is reused. */
  public final byte[] seal() {
    int covered = buffer.capacity() - FrameType.CRC_BYTES;
    crc.reset();
    crc.update(buffer.byteArray(), 0, covered);
    buffer.putInt(covered, (int) crc.getValue(), LITTLE_ENDIAN);
    return buffer.byteArray();
  }

  final UnsafeBuffer buffer() {
    return buffer;
  }

  final int u16(int offset) {
    return Short.toUnsignedInt(buffer.getShort(FrameType.HEADER_BYTES + offset, LITTLE_ENDIAN));
  }

  final void u16(int offset, int value) {
    buffer.putShort(FrameType.HEADER_BYTES + offset, (short) value, LITTLE_ENDIAN);
  }

  final long u32(int offset) {
    return Integer.toUnsignedLong(buffer.getInt(FrameType.HEADER_BYTES + offset, LITTLE_ENDIAN));
  }

  final void u32(int offset, long value) {
    buffer.putInt(FrameType.HEADER_BYTES + offset, (int) value, LITTLE_ENDIAN);
  }

  final long i64(int offset) {
    return buffer.getLong(FrameType.HEADER_BYTES + offset, LITTLE_ENDIAN);
  }

  final void i64(int offset, long value) {
    buffer.putLong(FrameType.HEADER_BYTES + offset, value, LITTLE_ENDIAN);
  }

  final double f32(int offset) {
    return buffer.getFloat(FrameType.HEADER_BYTES + offset, LITTLE_ENDIAN);
  }

  final void f32(int offset, double value) {
    buffer.putFloat(FrameType.HEADER_BYTES + offset, (float) value, LITTLE_ENDIAN);
  }

  final double f64(int offset) {
    return buffer.getDouble(FrameType.HEADER_BYTES + offset, LITTLE_ENDIAN);
  }

  final void f64(int offset, double value) {
    buffer.putDouble(FrameType.HEADER_BYTES + offset, value, LITTLE_ENDIAN);
  }
}
