package io.refractd.format.record;

import static io.refractd.support.text.DayTime.NS_PER_S;

import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * Judges bytes by the values that they would hold, where a layout's sync word and check are too
 * weak to tell a record from noise. Noise, and records read from the wrong byte, seldom look like
 * the next sample of a track.
 */
final class RecordLikeness {
  private static final long ANY_DATE_NS = DayTime.startNs(2024, 7, 1);
  private static final long NEAR_NS = 30 * NS_PER_S;
  private static final double NEAR_DEG = 3;
  private static final double NEAR_M = 10_000;
  private static final double NEAR_SHARE_OF_RANGE = 0.02;
  private static final double NEAR_HPA = 3;

  private final RecordReader reader;
  private final RecordClock clock;
  private final @Nullable RecordField range;
  private final @Nullable RecordField azimuth;
  private final @Nullable RecordField elevation;
  private final @Nullable RecordField pressure;

  RecordLikeness(RecordLayout layout) {
    reader = new RecordReader(layout, 0);
    clock = new RecordClock(layout);
    range = layout.field(Quantity.RANGE);
    azimuth = layout.field(Quantity.AZIMUTH);
    elevation = layout.field(Quantity.ELEVATION);
    pressure = layout.field(Quantity.PRESSURE);
  }

  /** Why the record at {@code at} cannot be real, or null if it can. */
  @Nullable String fault(byte[] bytes, int at) {
    return reader.read(bytes, at, ANY_DATE_NS);
  }

  /** Whether two records could be neighbours in one track. */
  boolean areAlike(byte[] one, int oneAt, byte[] other, int otherAt) {
    if (clock.hasTime()) {
      long oneNs = clock.read(one, oneAt, ANY_DATE_NS);
      long otherNs = oneNs == RecordClock.IMPOSSIBLE ? oneNs : clock.read(other, otherAt, oneNs);
      if (otherNs == RecordClock.IMPOSSIBLE || Math.abs(oneNs - otherNs) > NEAR_NS) {
        return false;
      }
    }
    double nearM = NEAR_M + (range == null ? 0 : NEAR_SHARE_OF_RANGE * range.value(one, oneAt));
    return !(Math.abs(change(range, one, oneAt, other, otherAt)) > nearM)
        && Math.abs(AntennaMount.signed(change(azimuth, one, oneAt, other, otherAt))) <= NEAR_DEG
        && Math.abs(AntennaMount.signed(change(elevation, one, oneAt, other, otherAt))) <= NEAR_DEG
        && Math.abs(change(pressure, one, oneAt, other, otherAt)) <= NEAR_HPA;
  }

  private static double change(
      @Nullable RecordField field, byte[] one, int oneAt, byte[] other, int otherAt) {
    double change = field == null ? 0 : field.value(other, otherAt) - field.value(one, oneAt);
    return Double.isNaN(change) ? 0 : change;
  }
}
