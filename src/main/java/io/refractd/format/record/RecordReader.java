package io.refractd.format.record;

import static java.lang.Double.NaN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.support.unit.Quantity;
import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads whole records as samples and weather. It allocates only to say what is wrong with one. */
public final class RecordReader {
  private static final double MOST_U16 = 0xFFFF;
  private static final double MOST_U32 = 0xFFFF_FFFFL;

  private final int recordBytes;
  private final RecordClock clock;
  private final SampleFields fields;
  private final RecordField[] readings;
  private final int usualSensor;
  private final UnsafeBuffer carried;
  private final Sample measurement = new Sample();
  private final QuantityValues weather = new QuantityValues();
  private @Nullable String fault;

  /** Takes the sensor for a layout that has no such field. */
  public RecordReader(RecordLayout layout, int usualSensor) {
    this.usualSensor = usualSensor;
    recordBytes = layout.bytes();
    clock = new RecordClock(layout);
    fields = new SampleFields(layout);
    readings = layout.readingFields();
    carried = new UnsafeBuffer(new byte[RecordLayout.TAG_BYTES + recordBytes]);
    carried.putLong(0, layout.fingerprint(), LITTLE_ENDIAN);
  }

  boolean namesSensor() {
    return fields.sensor != null;
  }

  /** Whether the records have times of their own. */
  public boolean hasTime() {
    return clock.hasTime();
  }

  /**
   * Reads the record that starts at {@code at} into {@link #measurement}, and returns what is wrong
   * with it, or null. A record that the instrument doubts may hold anything, and is never wrong:
   * what cannot be real is absent from its sample.
   *
   * @param nearNs settles the date, and is the time of a record that has none
   */
  public @Nullable String read(byte[] bytes, int at, long nearNs) {
    fault = null;
    int bits = fields.readState(bytes, at);
    long timeNs = clock.hasTime() ? clock.read(bytes, at, nearNs) : nearNs;
    if (timeNs == RecordClock.IMPOSSIBLE) {
      fault = "the record's time cannot be";
      timeNs = 0;
    }
    // A frame has one bit for both the range and its rate, so a rate in another state is left out.
    boolean rateAgrees =
        fields.rateCorrected == null
            || (fields.rateCorrected.value(bytes, at) != 0)
                == ((bits & Sample.RANGE_IS_CORRECTED) != 0);
    measurement
        .timeNs(timeNs)
        .rangeM(value(fields.range, Quantity.RANGE, bytes, at))
        .azimuthDeg(value(fields.azimuth, Quantity.AZIMUTH, bytes, at))
        .elevationDeg(value(fields.elevation, Quantity.ELEVATION, bytes, at))
        .rangeRateMps(rateAgrees ? value(fields.rangeRate, Quantity.RANGE_RATE, bytes, at) : NaN)
        .elevationRateDps(value(fields.elevationRate, Quantity.ELEVATION_RATE, bytes, at))
        .frequencyMhz(value(fields.frequency, Quantity.FREQUENCY, bytes, at))
        .sensor(
            fields.sensor == null ? usualSensor : (int) whole(fields.sensor, MOST_U16, bytes, at))
        .target(fields.target == null ? 0 : whole(fields.target, MOST_U32, bytes, at))
        .sample(fields.sample == null ? 0 : whole(fields.sample, 0x1p63, bytes, at))
        .state(bits)
        .formatState(fields.calibrationState(bits, bytes, at));
    return isDoubted() ? null : fault;
  }

  /** The sample last read, which is valid until the next. */
  public Sample measurement() {
    return measurement;
  }

  boolean isDoubted() {
    return (measurement.state() & Sample.DOUBTED) != 0;
  }

  /** Gives the sample last read its record, so that an output can pass the other bits on. */
  Sample withRecord(byte[] bytes, int at) {
    carried.putBytes(RecordLayout.TAG_BYTES, bytes, at, recordBytes);
    measurement.readOriginal(carried, 0, carried.capacity());
    return measurement;
  }

  /** A record's weather, which is not yet checked for sense, and is valid until the next call. */
  QuantityValues weather(byte[] bytes, int at) {
    for (RecordField field : readings) {
      double value = field.value(bytes, at);
      weather.set(Objects.requireNonNull(field.quantity()), Double.isFinite(value) ? value : NaN);
    }
    return weather;
  }

  private double value(@Nullable RecordField field, Quantity quantity, byte[] bytes, int at) {
    if (field == null) {
      return NaN;
    }
    double value = field.value(bytes, at);
    if (!quantity.isImpossible(value)) {
      return value;
    } else if (quantity == Quantity.ELEVATION && value >= -180 && value < 0) {
      return value + 360; // A signed word gives a plunged antenna's 190° as −170°.
    } else if (value == RecordField.UNREADABLE) {
      fault = field.name() + " " + field.raw(bytes, at) + " is not a number";
    } else if (value != 0) { // A range or a frequency of 0 is an instrument's way to give none.
      fault = quantity.complaint(value);
    }
    return NaN;
  }

  private long whole(RecordField field, double most, byte[] bytes, int at) {
    double value = field.value(bytes, at);
    if (!(value >= 0 && value <= most)) {
      fault = field.name() + " " + field.raw(bytes, at) + " is out of range";
      return 0;
    }
    return Math.round(value);
  }
}
