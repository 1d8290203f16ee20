package io.refractd.format.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Where a field lies in a record. It is read and written a word at a time, so an array must have
 * {@link #SLACK_BYTES} after the record's end.
 *
 * @param bigEndian whether bit 0 is the first byte's highest, and the span's first bit its highest
 */
public record BitSpan(int atBit, int bits, boolean bigEndian) {
  public static final int SLACK_BYTES = Long.BYTES;

  private static final VarHandle BIG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LITTLE =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The bit after its last. */
  public int endBit() {
    return atBit + bits;
  }

  public boolean overlaps(BitSpan other) {
    return atBit < other.endBit() && other.atBit < endBit();
  }

  /** Reads up to 64 bits of the record that starts at {@code at}. */
  public long get(byte[] bytes, int at) {
    int first = at + (atBit >> 3);
    int shift = atBit & 7;
    int ninth = shift + bits > Long.SIZE ? bytes[first + Long.BYTES] & 0xFF : 0;
    if (bigEndian) {
      return ((long) BIG.get(bytes, first) << shift | ninth >>> (8 - shift)) >>> (Long.SIZE - bits);
    }
    return ((long) LITTLE.get(bytes, first) >>> shift | (long) ninth << -shift) & mask();
  }

  /** Writes the low bits of a word into the record that starts at {@code at}. */
  public void put(byte[] bytes, int at, long word) {
    int first = at + (atBit >> 3);
    int shift = atBit & 7;
    long change = (get(bytes, at) ^ word) & mask();
    if (bigEndian) {
      change <<= Long.SIZE - bits;
      BIG.set(bytes, first, (long) BIG.get(bytes, first) ^ change >>> shift);
    } else {
      LITTLE.set(bytes, first, (long) LITTLE.get(bytes, first) ^ change << shift);
    }
    if (shift + bits > Long.SIZE) {
      bytes[first + Long.BYTES] ^= (byte) (bigEndian ? change << (8 - shift) : change >>> -shift);
    }
  }

  long mask() {
    return -1L >>> (Long.SIZE - bits);
  }
}
