package io.refractd.format.utdf;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Unit;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** One record's fields, read and changed in place so that all its other bytes stay as they came. */
final class UtdfRecord {
  static final int BYTES = 75;

  /** A measurement carries the record followed by {@link #countsPerM}, which the encoder needs. */
  static final int CARRIED_BYTES = BYTES + Double.BYTES;

  static final int RANGE_VALID = 0x01;
  static final int DOPPLER_VALID = 0x02;
  static final int ANGLES_VALID = 0x04;
  static final int ANGLES_CORRECTED = 0x10;

  /** This one bit marks both the range and the Doppler count as corrected. */
  static final int RANGE_CORRECTED = 0x20;

  static final int DESTRUCT_DOPPLER = 0x40;
  static final int SIDE_LOBE = 0x80;

  static final long MOST_U48 = (1L << 48) - 1;

  private static final int YEAR = 5;
  private static final int SIC = 6;
  private static final int VID = 8;
  private static final int SECONDS = 10;
  private static final int MICROSECONDS = 14;
  private static final int FIRST_ANGLE = 18;
  private static final int SECOND_ANGLE = 22;
  private static final int RANGE = 26;
  private static final int COUNT = 32;
  private static final int FREQUENCY = 40;
  private static final int TRANSMIT_PAD = 45;
  private static final int RECEIVE_ANTENNA = 46;
  private static final int RECEIVE_PAD = 47;
  private static final int MODE = 48;
  private static final int VALIDITY = 50;
  private static final int BAND = 51;
  private static final int TRACKER = 52;

  private static final double DEG_PER_COUNT = 360.0 / (1L << 32);
  private static final double M_PER_COUNT = Unit.LIGHT_MPS / 512e9;
  private static final int RANGING_EQUIPMENT = 1;
  private static final int REAL_TIME = 4;
  private static final int VISIBLE_BAND = 7;
  private static final AntennaMount[] MOUNTS = {
    AntennaMount.AZ_EL, AntennaMount.X_SOUTH, AntennaMount.X_EAST
  };

  /** The year has two digits, taken to be from 1970 to 2069. */
  private static final long[] YEAR_STARTS_NS =
      IntStream.rangeClosed(1970, 2070).mapToLong(year -> DayTime.startNs(year, 1, 1)).toArray();

  final byte[] bytes = new byte[CARRIED_BYTES];
  final UnsafeBuffer buffer = new UnsafeBuffer(bytes);

  /** Takes the record that a sample came in, and says whether that was UTDF. */
  boolean takeOriginal(Sample from) {
    if (from.originalBytes() != CARRIED_BYTES) {
      return false;
    }
    from.writeOriginal(buffer, 0);
    return bytes[0] == 0x0d;
  }

  /** Makes the record of an az-el antenna, for a measurement that came in another format. */
  void compose(Sample from, boolean isLight) {
    Arrays.fill(bytes, (byte) 0);
    put(0, 5, 0x0d0a01_4444L);
    put(BYTES - 3, 3, 0x040f0f);
    int found = Arrays.binarySearch(YEAR_STARTS_NS, from.timeNs());
    int year = found < 0 ? -found - 2 : found;
    put(SIC, 2, from.target());
    put(VID, 2, 1 + (from.target() >> 16));
    put(TRANSMIT_PAD, 1, from.sensor());
    put(RECEIVE_PAD, 1, from.sensor());
    put(BAND, 1, (isLight ? VISIBLE_BAND << 4 : 0) | REAL_TIME);
    if (year < 0 || year >= 100) {
      return; // with no time, nothing in it is valid
    }
    long sinceNs = from.timeNs() - YEAR_STARTS_NS[year];
    put(YEAR, 1, (70 + year) % 100);
    put(SECONDS, 4, sinceNs / DayTime.NS_PER_S);
    put(MICROSECONDS, 4, sinceNs % DayTime.NS_PER_S / 1000);
    if (from.rangeM() / M_PER_COUNT < MOST_U48) {
      rangeM(from.rangeM());
      set(RANGE_VALID, true);
    }
    if (!Double.isNaN(from.azimuthDeg() + from.elevationDeg())) {
      angles(from.azimuthDeg(), from.elevationDeg());
      set(ANGLES_VALID, true);
    }
    set(RANGE_CORRECTED, (from.state() & Sample.RANGE_IS_CORRECTED) != 0);
    set(ANGLES_CORRECTED, (from.state() & Sample.ANGLES_ARE_TRUE) != 0);
    set(SIDE_LOBE, (from.state() & Sample.DOUBTED) != 0);
  }

  boolean has(int bit) {
    return (bytes[VALIDITY] & bit) != 0;
  }

  void set(int bit, boolean on) {
    bytes[VALIDITY] = (byte) (on ? bytes[VALIDITY] | bit : bytes[VALIDITY] & ~bit);
  }

  /** Whether the time is possible. UTDF has no checksum, so this is the only check for damage. */
  boolean hasTime() {
    return get(YEAR, 1) < 100
        && get(SECONDS, 4) <= 366 * 86_400
        && get(MICROSECONDS, 4) < 1_000_000;
  }

  long timeNs() {
    return YEAR_STARTS_NS[(int) (get(YEAR, 1) + 30) % 100]
        + get(SECONDS, 4) * DayTime.NS_PER_S
        + get(MICROSECONDS, 4) * 1000;
  }

  int sic() {
    return (int) get(SIC, 2);
  }

  int receivePad() {
    return (int) get(RECEIVE_PAD, 1);
  }

  /** The spacecraft, its vehicle and the antenna, as one number. */
  long link() {
    return get(SIC, 4) << 8 | receivePad();
  }

  /** The mount, or null unless the angles are valid and are measured from the horizon. */
  @Nullable AntennaMount mount() {
    int geometry = bytes[RECEIVE_ANTENNA] & 0xF;
    return has(ANGLES_VALID) && geometry < MOUNTS.length ? MOUNTS[geometry] : null;
  }

  double firstDeg() {
    return (int) get(FIRST_ANGLE, 4) * DEG_PER_COUNT;
  }

  double secondDeg() {
    return (int) get(SECOND_ANGLE, 4) * DEG_PER_COUNT;
  }

  void angles(double firstDeg, double secondDeg) {
    put(FIRST_ANGLE, 4, Math.round(firstDeg / DEG_PER_COUNT));
    put(SECOND_ANGLE, 4, Math.round(secondDeg / DEG_PER_COUNT));
  }

  /** The range, or NaN if it is not marked valid. */
  double rangeM() {
    return has(RANGE_VALID) && get(RANGE, 6) > 0 ? get(RANGE, 6) * M_PER_COUNT : NaN;
  }

  void rangeM(double rangeM) {
    put(RANGE, 6, Math.round(rangeM / M_PER_COUNT));
  }

  long count() {
    return get(COUNT, 6);
  }

  void count(long count) {
    put(COUNT, 6, count);
  }

  long transmitHz() {
    return 10 * get(FREQUENCY, 4);
  }

  /** Whether the signal goes by a relay satellite or a second station, through other air. */
  boolean isRelayed() {
    // A pad of 0 names no antenna, and the transmitter does not matter if there are only angles.
    boolean twoPads =
        get(TRANSMIT_PAD, 1) != receivePad()
            && get(TRANSMIT_PAD, 1) != 0
            && receivePad() != 0
            && ways() != 1
            && has(RANGE_VALID | DOPPLER_VALID);
    return (tracker() >= 6 && tracker() <= 8) || ways() == 3 || twoPads;
  }

  boolean isLight() {
    return band() == VISIBLE_BAND;
  }

  /** A record that names no band counts as neither radio nor light. */
  boolean isRadio() {
    return band() != 0 && !isLight();
  }

  /** How far the Doppler count falls for each metre that the range grows; NaN if unknown. */
  double countsPerM() {
    double scale = buffer.getDouble(BYTES);
    return scale > 0 ? scale : NaN;
  }

  /**
   * Works out {@link #countsPerM}.
   *
   * @param givenFactor the turnaround ratio times the multiplier; NaN for those of the band
   */
  void scale(double givenFactor) {
    int band = band();
    // Real S-band records have been seen to name no band.
    boolean sBand = band == 3 || (band == 0 && transmitHz() >= 2.025e9 && transmitHz() <= 2.12e9);
    double factor =
        givenFactor > 0 ? givenFactor : sBand ? 1000 * 240.0 / 221 : band == 1 ? 1000 : NaN;
    boolean counts = !has(DESTRUCT_DOPPLER) && ways() != 1 && !isRelayed();
    buffer.putDouble(BYTES, counts ? 2 * transmitHz() * factor / Unit.LIGHT_MPS : NaN);
  }

  /** Whether the tracking is one-, two- or three-way. It is 0 if the record does not say. */
  private int ways() {
    return tracker() == RANGING_EQUIPMENT ? (int) get(MODE, 2) >> 4 & 3 : 0;
  }

  private int band() {
    return (int) get(BAND, 1) >> 4;
  }

  private int tracker() {
    return (int) get(TRACKER, 1) >> 4;
  }

  private long get(int offset, int length) {
    long value = 0;
    for (int i = offset; i < offset + length; i++) {
      value = value << 8 | (bytes[i] & 0xFF);
    }
    return value;
  }

  private void put(int offset, int length, long value) {
    for (int i = 0; i < length; i++) {
      bytes[offset + i] = (byte) (value >> (8 * (length - 1 - i)));
    }
  }
}
