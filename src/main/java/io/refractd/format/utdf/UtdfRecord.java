package io.refractd.format.utdf;

import static java.lang.Double.NaN;

import io.refractd.format.record.BitSpan;
import io.refractd.sample.RadioBand;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.Arrays;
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

  /** The mount's errors are out of the angles. Beside a corrected range it speaks for that too. */
  static final int CALIBRATED = 0x08;

  static final int ANGLES_CORRECTED = 0x10;

  /** This one bit marks both the range and the Doppler count as corrected. */
  static final int RANGE_CORRECTED = 0x20;

  static final int DESTRUCT_DOPPLER = 0x40;
  static final int SIDE_LOBE = 0x80;

  static final long MOST_U48 = (1L << 48) - 1;

  private static final BitSpan HEADER = span(0, 5);
  private static final BitSpan YEAR = span(5, 1);
  private static final BitSpan SIC = span(6, 2);
  private static final BitSpan VID = span(8, 2);
  private static final BitSpan SIC_AND_VID = span(6, 4);
  private static final BitSpan SECONDS = span(10, 4);
  private static final BitSpan MICROSECONDS = span(14, 4);
  private static final BitSpan FIRST_ANGLE = span(18, 4);
  private static final BitSpan SECOND_ANGLE = span(22, 4);
  private static final BitSpan RANGE = span(26, 6);
  private static final BitSpan COUNT = span(32, 6);
  private static final BitSpan FREQUENCY = span(40, 4);
  private static final BitSpan TRANSMIT_PAD = span(45, 1);
  private static final int RECEIVE_ANTENNA = 46;
  private static final BitSpan RECEIVE_PAD = span(47, 1);
  private static final BitSpan MODE = span(48, 2);
  private static final int VALIDITY = 50;
  private static final BitSpan BAND = span(51, 1);
  private static final BitSpan TRACKER = span(52, 1);
  private static final BitSpan TRAILER = span(72, 3);

  private static final double DEG_PER_COUNT = 360.0 / (1L << 32);
  private static final double M_PER_COUNT = Unit.LIGHT_MPS / 512e9;
  private static final int RANGING_EQUIPMENT = 1;
  private static final int REAL_TIME = 4;
  private static final int VISIBLE_BAND = 7;
  private static final int S_UP_KU_DOWN = 8;

  /** By the codes of the bands, from 1. */
  private static final RadioBand[] BANDS = {
    RadioBand.VHF, RadioBand.UHF, RadioBand.S, RadioBand.C, RadioBand.X, RadioBand.KU
  };

  private static final AntennaMount[] MOUNTS = {
    AntennaMount.AZ_EL, AntennaMount.X_SOUTH, AntennaMount.X_EAST
  };

  /** The year has two digits, taken to be from 1970 to 2069. */
  private static final int FIRST_YEAR = 1970;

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
    HEADER.put(bytes, 0, 0x0d0a01_4444L);
    TRAILER.put(bytes, 0, 0x040f0f);
    int year = DayTime.year(from.timeNs());
    SIC.put(bytes, 0, from.target());
    VID.put(bytes, 0, 1 + (from.target() >> 16));
    TRANSMIT_PAD.put(bytes, 0, from.sensor());
    RECEIVE_PAD.put(bytes, 0, from.sensor());
    BAND.put(bytes, 0, (isLight ? VISIBLE_BAND << 4 : 0) | REAL_TIME);
    if (year < FIRST_YEAR || year >= FIRST_YEAR + 100) {
      return; // with no time, nothing in it is valid
    }
    long sinceNs = from.timeNs() - DayTime.yearStartNs(year);
    YEAR.put(bytes, 0, year % 100);
    SECONDS.put(bytes, 0, sinceNs / DayTime.NS_PER_S);
    MICROSECONDS.put(bytes, 0, sinceNs % DayTime.NS_PER_S / 1000);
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
    set(CALIBRATED, (from.state() & Sample.ANGLES_ARE_CALIBRATED) != 0);
    set(SIDE_LOBE, (from.state() & Sample.DOUBTED) != 0);
  }

  /** Its {@link Sample#formatState}. */
  int calibrationState() {
    AntennaMount mount = mount();
    return (has(CALIBRATED) ? Sample.ANGLES_ARE_CALIBRATED : 0)
        | (has(CALIBRATED) && has(RANGE_CORRECTED) ? Sample.RANGE_IS_CALIBRATED : 0)
        | (mount != null && mount.isOverTheTop(secondDeg()) ? Sample.WAS_PLUNGED : 0);
  }

  boolean has(int bit) {
    return (bytes[VALIDITY] & bit) != 0;
  }

  void set(int bit, boolean on) {
    bytes[VALIDITY] = (byte) (on ? bytes[VALIDITY] | bit : bytes[VALIDITY] & ~bit);
  }

  /** Whether the time is possible. UTDF has no checksum, so this is the only check for damage. */
  boolean hasTime() {
    return YEAR.get(bytes, 0) < 100
        && SECONDS.get(bytes, 0) <= 366 * 86_400
        && MICROSECONDS.get(bytes, 0) < 1_000_000;
  }

  long timeNs() {
    return DayTime.yearStartNs(FIRST_YEAR + (int) (YEAR.get(bytes, 0) + 30) % 100)
        + SECONDS.get(bytes, 0) * DayTime.NS_PER_S
        + MICROSECONDS.get(bytes, 0) * 1000;
  }

  int sic() {
    return (int) SIC.get(bytes, 0);
  }

  int receivePad() {
    return (int) RECEIVE_PAD.get(bytes, 0);
  }

  /** The spacecraft, its vehicle and the antenna, as one number. */
  long link() {
    return SIC_AND_VID.get(bytes, 0) << 8 | receivePad();
  }

  /** The mount, or null unless the angles are valid and are measured from the horizon. */
  @Nullable AntennaMount mount() {
    int geometry = bytes[RECEIVE_ANTENNA] & 0xF;
    return has(ANGLES_VALID) && geometry < MOUNTS.length ? MOUNTS[geometry] : null;
  }

  double firstDeg() {
    return (int) FIRST_ANGLE.get(bytes, 0) * DEG_PER_COUNT;
  }

  double secondDeg() {
    return (int) SECOND_ANGLE.get(bytes, 0) * DEG_PER_COUNT;
  }

  void angles(double firstDeg, double secondDeg) {
    FIRST_ANGLE.put(bytes, 0, Math.round(firstDeg / DEG_PER_COUNT));
    SECOND_ANGLE.put(bytes, 0, Math.round(secondDeg / DEG_PER_COUNT));
  }

  /** The range, or NaN if it is not marked valid. */
  double rangeM() {
    return has(RANGE_VALID) && RANGE.get(bytes, 0) > 0 ? RANGE.get(bytes, 0) * M_PER_COUNT : NaN;
  }

  void rangeM(double rangeM) {
    RANGE.put(bytes, 0, Math.round(rangeM / M_PER_COUNT));
  }

  long count() {
    return COUNT.get(bytes, 0);
  }

  void count(long count) {
    COUNT.put(bytes, 0, count);
  }

  long transmitHz() {
    return 10 * FREQUENCY.get(bytes, 0);
  }

  /** Gives a sample the frequency of its two legs together; failing that, its band's. */
  void tune(Sample sample) {
    double upMhz = transmitHz() / 1e6;
    // The station's transmitter has no part in one-way tracking, and the field cannot hold light.
    boolean stated = ways() != 1 && !isLight() && !Quantity.FREQUENCY.isImpossible(upMhz);
    double usualMhz = band() >= 1 && band() <= BANDS.length ? BANDS[band() - 1].usualMhz() : NaN;
    if (band() == S_UP_KU_DOWN) {
      double downMhz = RadioBand.KU.usualMhz();
      usualMhz =
          ways() == 1
              ? downMhz
              : RadioBand.combinedMhz(stated ? upMhz : RadioBand.S.usualMhz(), downMhz);
      stated = false;
    }
    sample
        .frequencyMhz(stated ? RadioBand.combinedMhz(upMhz, RadioBand.downlinkMhz(upMhz)) : NaN)
        .nominalFrequencyMhz(stated ? NaN : usualMhz);
  }

  /** Whether the signal goes by a relay satellite or a second station, through other air. */
  boolean isRelayed() {
    // A pad of 0 names no antenna, and the transmitter does not matter if there are only angles.
    boolean twoPads =
        TRANSMIT_PAD.get(bytes, 0) != receivePad()
            && TRANSMIT_PAD.get(bytes, 0) != 0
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
    return tracker() == RANGING_EQUIPMENT ? (int) MODE.get(bytes, 0) >> 4 & 3 : 0;
  }

  private int band() {
    return (int) BAND.get(bytes, 0) >> 4;
  }

  private int tracker() {
    return (int) TRACKER.get(bytes, 0) >> 4;
  }

  private static BitSpan span(int atByte, int bytes) {
    return new BitSpan(Byte.SIZE * atByte, Byte.SIZE * bytes, true);
  }
}
