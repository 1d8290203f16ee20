package io.refractd.format.utdf;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds records in bytes that are split anywhere, and reads each as a measurement. The sync bytes
 * also occur inside records, so one counts only if the trailer follows in its place.
 */
final class UtdfReader {
  private static final byte[] SYNC = {0x0d, 0x0a, 0x01};
  private static final double BIAS_HZ = 240e6;

  /** A rate averaged over longer than this is too unlike the rate at the record's time. */
  static final double LONGEST_COUNT_S = 10.5;

  /** Faster than any spacecraft near the Earth: the counter must have been reset. */
  private static final double FASTEST_MPS = 1e5;

  static final String NO_TIME = "the record's time cannot be";

  /** Takes what is found, in the order of the bytes. */
  interface Listener {
    /** The measurement is null if the record has no time. Both are valid only during the call. */
    void record(UtdfRecord record, @Nullable Sample measurement);

    /** A byte that is in no whole record, with the count of those just before it. */
    void stray(byte value, long before);
  }

  private final UtdfRecord record = new UtdfRecord();
  private final Sample measurement = new Sample();
  private final DopplerCounters counters = new DopplerCounters();
  private final double dopplerFactor;
  private final Listener listener;
  private int length;
  private long strays;

  UtdfReader(double dopplerFactor, Listener listener) {
    this.dopplerFactor = dopplerFactor;
    this.listener = listener;
  }

  /** What the user should know of a record that can be corrected, or null. */
  static @Nullable String warning(UtdfRecord record, Sample sample, boolean forLaser) {
    if (record.has(UtdfRecord.DOPPLER_VALID) && Double.isNaN(record.countsPerM())) {
      return "the Doppler count gives no rate, and is marked invalid beside a corrected range: it"
          + " is not a running two-way count, or its band needs a Doppler factor";
    }
    if (sample.countS() > 0 && Double.isNaN(sample.rangeRateMps())) {
      return "a Doppler count gives no rate: it has stopped or jumped";
    }
    return forLaser && record.isRadio()
        ? "the record's band is a radio one, and it is corrected as a laser's"
        : null;
  }

  /** Why a record cannot be corrected whatever else is known, or null. */
  static @Nullable String obstacle(UtdfRecord record) {
    return record.isRelayed() ? "the signal goes by a relay satellite or a second station" : null;
  }

  void read(byte[] bytes, int offset, int count) {
    for (int i = offset; i < offset + count; i++) {
      record.bytes[length++] = bytes[i];
      while (!couldBeRecord()) {
        dropFirst();
      }
      if (length == UtdfRecord.BYTES) {
        length = 0;
        strays = 0;
        listener.record(record, record.hasTime() ? measurement() : null);
      }
    }
  }

  /** Returns and forgets the bytes of an unfinished record. */
  byte[] end() {
    byte[] held = Arrays.copyOf(record.bytes, length);
    length = 0;
    strays = 0;
    return held;
  }

  private boolean couldBeRecord() {
    byte[] held = record.bytes;
    if (length == UtdfRecord.BYTES) {
      // Archives of LRO's tracking end their records with 04 04 04.
      return held[72] == 0x04
          && held[73] == held[74]
          && (held[73] == 0x0f || held[73] == 0x04)
          && Arrays.equals(held, 0, SYNC.length, SYNC, 0, SYNC.length);
    }
    int known = Math.min(length, SYNC.length);
    return Arrays.equals(held, 0, known, SYNC, 0, known);
  }

  private void dropFirst() {
    listener.stray(record.bytes[0], strays++);
    System.arraycopy(record.bytes, 1, record.bytes, 0, --length);
  }

  private Sample measurement() {
    record.scale(dopplerFactor);
    record.tune(measurement);
    AntennaMount mount = record.isRelayed() ? null : record.mount();
    measurement.readOriginal(record.buffer, 0, UtdfRecord.CARRIED_BYTES);
    return measurement
        .count(0, 0)
        .timeNs(record.timeNs())
        .target(record.sic())
        .rangeM(record.rangeM())
        .azimuthDeg(mount == null ? NaN : mount.azimuthDeg(record.firstDeg(), record.secondDeg()))
        .elevationDeg(
            mount == null ? NaN : mount.elevationDeg(record.firstDeg(), record.secondDeg()))
        .rangeRateMps(record.has(UtdfRecord.DOPPLER_VALID) ? rateMps() : NaN)
        .formatState(record.calibrationState())
        .state(
            (record.has(UtdfRecord.RANGE_CORRECTED) ? Sample.RANGE_IS_CORRECTED : 0)
                | (record.has(UtdfRecord.ANGLES_CORRECTED) ? Sample.ANGLES_ARE_TRUE : 0)
                | (record.has(UtdfRecord.SIDE_LOBE) ? Sample.DOUBTED : 0));
  }

  /** The mean range rate since the link's last count. It also sets the measurement's count time. */
  private double rateMps() {
    DopplerCounters.Counter last = counters.of(record.link());
    double seconds = last.secondsTo(record);
    long counts = (record.count() - last.count) & UtdfRecord.MOST_U48;
    double rateMps = (BIAS_HZ - counts / seconds) / record.countsPerM();
    boolean alike = last.corrected == record.has(UtdfRecord.RANGE_CORRECTED);
    // The 240 MHz bias keeps a working counter running even for a target at rest.
    boolean isFalse = counts == 0 || Math.abs(rateMps) >= FASTEST_MPS;
    last.moveTo(record);
    boolean isMean = alike && seconds <= LONGEST_COUNT_S && !Double.isNaN(rateMps);
    measurement.count(isMean ? seconds : NaN, 0);
    return isMean && !isFalse ? rateMps : NaN;
  }
}
