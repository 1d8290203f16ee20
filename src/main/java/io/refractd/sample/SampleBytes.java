package io.refractd.sample;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.support.math.LittleEndian;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.UnsafeApi;

/**
 * A sample's fields as one array, and the instrument's own record. So a sample is copied, queued
 * and journalled whole, whatever its fields are. The client runs without Agrona, so only methods
 * that are given its buffers may use it.
 */
public abstract sealed class SampleBytes permits Sample {
  // Journals hold these offsets, so a new field goes at the end. Those before ARRIVED are also the
  // offsets in a native frame's block.
  static final int TIME = 0;
  static final int SAMPLE = 8;
  static final int TARGET = 12;
  static final int RANGE = 16;
  static final int AZIMUTH = 24;
  static final int ELEVATION = 32;
  static final int RANGE_RATE = 40;
  static final int ELEVATION_RATE = 48;
  static final int SENSOR = 56;
  static final int STATE = 58;
  static final int SEQUENCE = 64;
  static final int TRUE_RANGE = 72;
  static final int TRUE_ELEVATION = 80;
  static final int TRUE_RANGE_RATE = 88;
  static final int RANGE_SIGMA = 96;
  static final int ELEVATION_SIGMA = 100;
  static final int ATMOSPHERE = 104;
  static final int LATENCY = 108;
  static final int MODEL = 112;
  static final int FLAGS = 114;
  static final int RUN = 116;
  static final int TRUE_AZIMUTH = 120;
  static final int AZIMUTH_SIGMA = 128;
  static final int RANGE_RATE_SIGMA = 132;
  static final int ARRIVED = 136;
  static final int TRACK_RATE = 144;
  static final int WAVELENGTH = 152;
  static final int FREQUENCY = 160;
  static final int TRACED = 168;
  static final int FORMAT_STATE = 169;
  static final int IONOSPHERE_ORIGIN = 170;
  static final int TRACK_RATE_SIGMA = 172;
  static final int VERTICAL_DELAY = 176;
  static final int VERTICAL_SIGMA = 184;
  static final int SHELL_HEIGHT = 192;
  static final int IONOSPHERE = 200;
  static final int COUNT = 208;
  static final int COUNT_AFTER = 216;
  static final int ASSUMED_RANGE = 224;
  static final int NEAREST_RANGE = 232;
  static final int FARTHEST_RANGE = 240;
  static final int NOMINAL_FREQUENCY = 248;
  static final int DRIFTS = 256;
  static final int INSTRUMENT_RANGE = 288;
  static final int INSTRUMENT_ELEVATION = 296;
  static final int POSITION = 304;
  static final int POSITION_BYTES = 96;
  static final int FIELD_BYTES = 400;
  static final int WORDS = FIELD_BYTES / Long.BYTES;

  /** The most that a sample can carry of an instrument's own record, with its format's notes. */
  public static final int MOST_ORIGINAL_BYTES = 1024 + Long.BYTES;

  /** The most that {@link #packedBytes} can be. */
  public static final int MOST_PACKED_BYTES = Short.BYTES + FIELD_BYTES + MOST_ORIGINAL_BYTES;

  /** The fields up to the time of arrival, which every sample has. */
  private static final int LEAST_FIELD_BYTES = ARRIVED + Long.BYTES;

  /** A bit of the packed length. Without it the fields start with a block of version 0. */
  private static final int VERSION_1 = 0x4000;

  private static final int ADDED_BYTES = ARRIVED - TRUE_AZIMUTH;

  /** In words, which the JVM reads far more cheaply than numbers within an array of bytes. */
  final long[] fields;

  private final long[] blank;
  private byte[] original = {};
  private int originalBytes;

  /** Takes the fields of a sample whose values are all absent. */
  SampleBytes(long[] blank) {
    this.blank = blank;
    fields = blank.clone();
  }

  void clearBytes() {
    System.arraycopy(blank, 0, fields, 0, WORDS);
    originalBytes = 0;
  }

  void copyBytes(SampleBytes other) {
    System.arraycopy(other.fields, 0, fields, 0, WORDS);
    byte[] room = roomFor(other.originalBytes);
    if (originalBytes > 0) {
      System.arraycopy(other.original, 0, room, 0, originalBytes);
    }
  }

  /** The length of the packed sample, which leaves out the absent fields at the end. */
  public int packedBytes() {
    int words = WORDS;
    while (words > word(LEAST_FIELD_BYTES) && fields[words - 1] == blank[words - 1]) {
      words--;
    }
    return Short.BYTES + Long.BYTES * words + originalBytes;
  }

  /** Writes the fields' length, the fields and the original record, in {@link #packedBytes}. */
  public void pack(MutableDirectBuffer target, int offset, int packedBytes) {
    int fieldBytes = packedBytes - Short.BYTES - originalBytes;
    target.putShort(offset, (short) (VERSION_1 | fieldBytes), LITTLE_ENDIAN);
    // To pass this buffer as its parent type would make the verifier load both, in the client too.
    target.boundsCheck(offset + Short.BYTES, fieldBytes);
    long address = target.addressOffset() + offset + Short.BYTES;
    byte[] array = target.byteArray();
    for (int i = 0; i < word(fieldBytes); i++) {
      UnsafeApi.putLong(array, address + (long) Long.BYTES * i, littleEndian(fields[i]));
    }
    writeOriginal(target, offset + Short.BYTES + fieldBytes);
  }

  /** Whether some bytes have the lengths of a packed sample. */
  public static boolean isPacked(DirectBuffer source, int offset, int packedBytes) {
    int length = packedBytes < Short.BYTES ? 0 : source.getShort(offset, LITTLE_ENDIAN);
    int end = (length & VERSION_1) == 0 ? length + ADDED_BYTES : length & ~VERSION_1;
    int rest = packedBytes - Short.BYTES - (length & ~VERSION_1);
    return end >= LEAST_FIELD_BYTES
        && end <= FIELD_BYTES
        && end % Long.BYTES == 0
        && rest >= 0
        && rest <= MOST_ORIGINAL_BYTES;
  }

  public void unpack(DirectBuffer source, int offset, int packedBytes) {
    int length = source.getShort(offset, LITTLE_ENDIAN);
    int fieldBytes = length & ~VERSION_1;
    int words = word(fieldBytes);
    // Checking the bounds for each word took a tenth of the daemon's time.
    source.boundsCheck(offset + Short.BYTES, fieldBytes);
    long address = source.addressOffset() + offset + Short.BYTES;
    byte[] array = source.byteArray();
    for (int i = 0; i < words; i++) {
      fields[i] = littleEndian(UnsafeApi.getLong(array, address + (long) Long.BYTES * i));
    }
    blank(fieldBytes, FIELD_BYTES);
    if (length == fieldBytes) {
      System.arraycopy(
          fields, word(TRUE_AZIMUTH), fields, word(ARRIVED), words - word(TRUE_AZIMUTH));
      blank(TRUE_AZIMUTH, ARRIVED);
    }
    readOriginal(source, offset + Short.BYTES + fieldBytes, packedBytes - Short.BYTES - fieldBytes);
  }

  /** Takes a Measurement or Corrected block. What a short one lacks of the latter is absent. */
  public Sample readBlock(byte[] source, int offset, int blockBytes) {
    int known = blockBytes >= ARRIVED ? ARRIVED : Math.min(blockBytes, TRUE_AZIMUTH);
    for (int i = 0; i < word(known); i++) {
      fields[i] = LittleEndian.i64(source, offset + Long.BYTES * i);
    }
    blank(known, ARRIVED);
    return (Sample) this;
  }

  public void writeBlock(byte[] target, int offset, int blockBytes) {
    for (int i = 0; i < word(blockBytes); i++) {
      LittleEndian.i64(target, offset + Long.BYTES * i, fields[i]);
    }
  }

  /** Whether it has every {@link PositionField}. Otherwise it has none. */
  public boolean hasPosition() {
    return !Double.isNaN(f64(POSITION));
  }

  /** How fast its track says that a value changes, each second, over its sensor's time bias. */
  public double drift(Axis axis) {
    return f32(DRIFTS + Long.BYTES * axis.index());
  }

  public double driftSigma(Axis axis) {
    return f32(DRIFTS + Long.BYTES * axis.index() + Float.BYTES);
  }

  public Sample drift(Axis axis, double perS, double sigma) {
    int offset = DRIFTS + Long.BYTES * axis.index();
    return f32(offset, perS).f32(offset + Float.BYTES, sigma);
  }

  /** The instrument's share of the range's correction; NaN if no calibration touched the range. */
  public double instrumentM() {
    return f64(INSTRUMENT_RANGE);
  }

  public Sample instrumentM(double value) {
    return f64(INSTRUMENT_RANGE, value);
  }

  /** Its share of the elevation's correction; NaN if no calibration touched the angles. */
  public double instrumentDeg() {
    return f64(INSTRUMENT_ELEVATION);
  }

  public Sample instrumentDeg(double value) {
    return f64(INSTRUMENT_ELEVATION, value);
  }

  public double position(PositionField field) {
    return f64(offsetOf(field));
  }

  public Sample position(PositionField field, double value) {
    return f64(offsetOf(field), value);
  }

  public void clearPosition() {
    blank(POSITION, POSITION + POSITION_BYTES);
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

  private static long littleEndian(long word) {
    return ByteOrder.nativeOrder().equals(LITTLE_ENDIAN) ? word : Long.reverseBytes(word);
  }

  private void blank(int from, int to) {
    System.arraycopy(blank, word(from), fields, word(from), word(to) - word(from));
  }

  @SuppressWarnings("EnumOrdinal") // every format keeps that order
  private static int offsetOf(PositionField field) {
    return POSITION + Long.BYTES * field.ordinal();
  }

  private static int word(int offset) {
    return offset >> 3;
  }

  /** Sets a field that is part of a word. A shift takes only the six lowest bits of its count. */
  private Sample part(int offset, long mask, long value) {
    int shift = Byte.SIZE * offset;
    return i64(offset, (i64(offset) & ~(mask << shift)) | (value & mask) << shift);
  }

  final int u8(int offset) {
    return u16(offset) & 0xFF;
  }

  final Sample u8(int offset, int value) {
    return part(offset, 0xFF, value);
  }

  final int u16(int offset) {
    return (int) (i64(offset) >>> (Byte.SIZE * offset)) & 0xFFFF;
  }

  final Sample u16(int offset, int value) {
    return part(offset, 0xFFFF, value);
  }

  final long u32(int offset) {
    return (i64(offset) >>> (Byte.SIZE * offset)) & 0xFFFF_FFFFL;
  }

  final Sample u32(int offset, long value) {
    return part(offset, 0xFFFF_FFFFL, value);
  }

  final long i64(int offset) {
    return fields[word(offset)];
  }

  final Sample i64(int offset, long value) {
    fields[word(offset)] = value;
    return (Sample) this;
  }

  final double f32(int offset) {
    return Float.intBitsToFloat((int) u32(offset));
  }

  final Sample f32(int offset, double value) {
    return u32(offset, Float.floatToRawIntBits((float) value));
  }

  final double f64(int offset) {
    return Double.longBitsToDouble(i64(offset));
  }

  final Sample f64(int offset, double value) {
    return i64(offset, Double.doubleToRawLongBits(value));
  }
}
