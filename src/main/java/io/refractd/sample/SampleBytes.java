package io.refractd.sample;

import static io.refractd.sample.Sample.FIELD_BYTES;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.sample.frame.FrameType;
import io.refractd.support.math.LittleEndian;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * A sample's fields as one array, and the instrument's own record. So a sample is copied, queued
 * and journalled whole, whatever its fields are. The client runs without Agrona, so only methods
 * that are given its buffers may use it.
 */
public abstract sealed class SampleBytes permits Sample {
  /** The most that a sample can carry of an instrument's own record, with its format's notes. */
  public static final int MOST_ORIGINAL_BYTES = 1024 + Long.BYTES;

  /** The most that {@link #packedBytes} can be. */
  public static final int MOST_PACKED_BYTES = Short.BYTES + FIELD_BYTES + MOST_ORIGINAL_BYTES;

  /** A Corrected block and the time of arrival, which every sample has. */
  private static final int LEAST_FIELD_BYTES = 128;

  final byte[] fields;
  private final byte[] blank;
  private byte[] original = {};
  private int originalBytes;

  /** Takes the fields of a sample whose values are all absent. */
  SampleBytes(byte[] blank) {
    this.blank = blank;
    fields = blank.clone();
  }

  void clearBytes() {
    System.arraycopy(blank, 0, fields, 0, FIELD_BYTES);
    originalBytes = 0;
  }

  void copyBytes(SampleBytes other) {
    System.arraycopy(other.fields, 0, fields, 0, FIELD_BYTES);
    System.arraycopy(other.original, 0, roomFor(other.originalBytes), 0, other.originalBytes);
  }

  /** The length of the packed sample, which leaves out the absent fields at the end. */
  public int packedBytes() {
    int end = FIELD_BYTES;
    while (end > LEAST_FIELD_BYTES
        && LittleEndian.i64(fields, end - Long.BYTES)
            == LittleEndian.i64(blank, end - Long.BYTES)) {
      end -= Long.BYTES;
    }
    return Short.BYTES + end + originalBytes;
  }

  /** Writes the fields' length, the fields and the original record, in {@link #packedBytes}. */
  public void pack(MutableDirectBuffer target, int offset, int packedBytes) {
    int fieldBytes = packedBytes - Short.BYTES - originalBytes;
    target.putShort(offset, (short) fieldBytes, LITTLE_ENDIAN);
    target.putBytes(offset + Short.BYTES, fields, 0, fieldBytes);
    writeOriginal(target, offset + Short.BYTES + fieldBytes);
  }

  /** Whether some bytes have the lengths of a packed sample. */
  public static boolean isPacked(DirectBuffer source, int offset, int packedBytes) {
    int fieldBytes = packedBytes < Short.BYTES ? 0 : source.getShort(offset, LITTLE_ENDIAN);
    int rest = packedBytes - Short.BYTES - fieldBytes;
    return fieldBytes >= LEAST_FIELD_BYTES
        && fieldBytes <= FIELD_BYTES
        && rest >= 0
        && rest <= MOST_ORIGINAL_BYTES;
  }

  public void unpack(DirectBuffer source, int offset, int packedBytes) {
    int fieldBytes = source.getShort(offset, LITTLE_ENDIAN);
    source.getBytes(offset + Short.BYTES, fields, 0, fieldBytes);
    System.arraycopy(blank, fieldBytes, fields, fieldBytes, FIELD_BYTES - fieldBytes);
    readOriginal(source, offset + Short.BYTES + fieldBytes, packedBytes - Short.BYTES - fieldBytes);
  }

  public void writeBlock(FrameType type, byte[] target, int offset) {
    System.arraycopy(fields, 0, target, offset, type.blockBytes());
  }

  /** Keeps the record that it came in, so that an output of that format can pass its bytes on. */
  public void readOriginal(DirectBuffer source, int offset, int length) {
    byte[] room = roomFor(length);
    if (length > 0) {
      source.getBytes(offset, room, 0, length);
    }
  }

  /** The length of that record; 0 if there is none. */
  public int originalBytes() {
    return originalBytes;
  }

  public void writeOriginal(MutableDirectBuffer target, int offset) {
    if (originalBytes > 0) {
      target.putBytes(offset, original, 0, originalBytes);
    }
  }

  /** Most samples never carry a record, so its room is made when the first one comes. */
  private byte[] roomFor(int length) {
    if (original.length < length) {
      original = new byte[MOST_ORIGINAL_BYTES];
    }
    originalBytes = length;
    return original;
  }
}
