package io.refractd.sample.frame;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.support.unit.Quantity;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** One sample from a radar or a laser. NaN means absent. */
public sealed class Measurement extends NativeFrame permits CorrectedFrame {
  /** A bit of {@link #state}. */
  public static final int RANGE_IS_CORRECTED = 1;

  /** A bit of {@link #state}. */
  public static final int ANGLES_ARE_TRUE = 2;

  /** A bit of {@link #state}: the instrument doubts the sample. */
  public static final int DOUBTED = 4;

  private static final int TIME = 0;
  private static final int SAMPLE = 8;
  private static final int TARGET = 12;
  private static final int RANGE = 16;
  private static final int AZIMUTH = 24;
  private static final int ELEVATION = 32;
  private static final int RANGE_RATE = 40;
  private static final int ELEVATION_RATE = 48;
  private static final int SENSOR = 56;
  private static final int STATE = 58;

  /** The most that a sample can carry of an instrument's own record, with its format's notes. */
  public static final int MOST_ORIGINAL_BYTES = 1024 + Long.BYTES;

  /** The most that {@link #extraBytes} can be. */
  public static final int MOST_EXTRA_BYTES = MOST_ORIGINAL_BYTES + Double.BYTES;

  private final byte[] original = new byte[MOST_ORIGINAL_BYTES];
  private int originalBytes;

  // These are carried with a sample inside the program, but are not part of the native frame.
  private double countS;
  private double countAfterS;
  private boolean light;
  private double frequencyMhz = Double.NaN;

  public Measurement() {
    this(FrameType.MEASUREMENT);
  }

  Measurement(FrameType type) {
    super(type);
    for (int offset = RANGE; offset <= ELEVATION_RATE; offset += Double.BYTES) {
      f64(offset, NaN);
    }
  }

  /** Takes the measurement's fields from a block elsewhere, and leaves any others. */
  public final void readMeasurement(DirectBuffer source, int offset) {
    source.getBytes(offset, bytes(), FrameType.HEADER_BYTES, FrameType.MEASUREMENT.blockBytes());
  }

  /** Keeps the record that it came in, so that an output of that format can pass its bytes on. */
  public final void readOriginal(DirectBuffer source, int offset, int length) {
    originalBytes = length;
    if (length > 0) {
      source.getBytes(offset, original, 0, length);
    }
  }

  /** The length of that record; 0 if there is none. */
  public final int originalBytes() {
    return originalBytes;
  }

  public final void writeOriginal(MutableDirectBuffer target, int offset) {
    if (originalBytes > 0) {
      target.putBytes(offset, original, 0, originalBytes);
    }
  }

  /** The bytes that {@link #writeExtras} needs for the original record and the count time, or 0. */
  public final int extraBytes() {
    return originalBytes == 0 && countS == 0 ? 0 : originalBytes + Double.BYTES;
  }

  public final void writeExtras(MutableDirectBuffer target, int offset) {
    if (extraBytes() > 0) {
      writeOriginal(target, offset);
      target.putDouble(offset + originalBytes, countS, LITTLE_ENDIAN);
    }
  }

  public final void readExtras(DirectBuffer source, int offset, int length) {
    boolean any = length >= Double.BYTES;
    readOriginal(source, offset, any ? length - Double.BYTES : 0);
    count(any ? source.getDouble(offset + originalBytes, LITTLE_ENDIAN) : 0, 0);
  }

  /**
   * The length of the Doppler count that the range rate is averaged over. It is 0 for an
   * instantaneous rate, and NaN for the first count of a pass, which gives no rate yet.
   */
  public final double countS() {
    return countS;
  }

  /** How much of that count lies after the time tag. It is 0 except in files. */
  public final double countAfterS() {
    return countAfterS;
  }

  public final Measurement count(double countS, double countAfterS) {
    this.countS = countS;
    this.countAfterS = countAfterS;
    return this;
  }

  /** Whether it is known to be a laser's. */
  public final boolean isLight() {
    return light;
  }

  public final Measurement light(boolean light) {
    this.light = light;
    return this;
  }

  /**
   * The radar's frequency, if the sample gave one; otherwise NaN. It is not in the native frame.
   */
  public final double frequencyMhz() {
    return frequencyMhz;
  }

  public final Measurement frequencyMhz(double frequencyMhz) {
    this.frequencyMhz = frequencyMhz;
    return this;
  }

  /** Sets the five measured values. */
  public final Measurement values(QuantityValues values) {
    rangeM(values.get(Quantity.RANGE));
    azimuthDeg(values.get(Quantity.AZIMUTH));
    elevationDeg(values.get(Quantity.ELEVATION));
    rangeRateMps(values.get(Quantity.RANGE_RATE));
    return elevationRateDps(values.get(Quantity.ELEVATION_RATE));
  }

  public final QuantityValues values() {
    return new QuantityValues()
        .set(Quantity.RANGE, rangeM())
        .set(Quantity.AZIMUTH, azimuthDeg())
        .set(Quantity.ELEVATION, elevationDeg())
        .set(Quantity.RANGE_RATE, rangeRateMps())
        .set(Quantity.ELEVATION_RATE, elevationRateDps());
  }

  /** Why this cannot be a real measurement, or null if it can. */
  public final @Nullable String impossibility() {
    boolean impossible =
        Quantity.RANGE.isImpossible(rangeM())
            || Quantity.AZIMUTH.isImpossible(azimuthDeg())
            || Quantity.ELEVATION.isImpossible(elevationDeg())
            || Quantity.RANGE_RATE.isImpossible(rangeRateMps())
            || Quantity.ELEVATION_RATE.isImpossible(elevationRateDps());
    return impossible ? values().impossibility() : null;
  }

  public final long timeNs() {
    return i64(TIME);
  }

  public final Measurement timeNs(long timeNs) {
    i64(TIME, timeNs);
    return this;
  }

  public final long sample() {
    return u32(SAMPLE);
  }

  public final Measurement sample(long sample) {
    u32(SAMPLE, sample);
    return this;
  }

  public final long target() {
    return u32(TARGET);
  }

  public final Measurement target(long target) {
    u32(TARGET, target);
    return this;
  }

  public final double rangeM() {
    return f64(RANGE);
  }

  public final Measurement rangeM(double rangeM) {
    f64(RANGE, rangeM);
    return this;
  }

  public final double azimuthDeg() {
    return f64(AZIMUTH);
  }

  public final Measurement azimuthDeg(double azimuthDeg) {
    f64(AZIMUTH, azimuthDeg);
    return this;
  }

  public final double elevationDeg() {
    return f64(ELEVATION);
  }

  public final Measurement elevationDeg(double elevationDeg) {
    f64(ELEVATION, elevationDeg);
    return this;
  }

  public final double rangeRateMps() {
    return f64(RANGE_RATE);
  }

  public final Measurement rangeRateMps(double rangeRateMps) {
    f64(RANGE_RATE, rangeRateMps);
    return this;
  }

  public final double elevationRateDps() {
    return f64(ELEVATION_RATE);
  }

  public final Measurement elevationRateDps(double elevationRateDps) {
    f64(ELEVATION_RATE, elevationRateDps);
    return this;
  }

  public final int sensor() {
    return u16(SENSOR);
  }

  public final Measurement sensor(int sensor) {
    u16(SENSOR, sensor);
    return this;
  }

  public final int state() {
    return u16(STATE);
  }

  public final Measurement state(int state) {
    u16(STATE, state);
    return this;
  }
}
