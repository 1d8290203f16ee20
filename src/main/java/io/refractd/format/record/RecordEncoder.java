package io.refractd.format.record;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.refractd.format.wire.Encoder;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.TextBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a frame's true values into the record that it came in, or else into a new one, and sets the
 * bits that say so. What cannot be corrected, or does not fit, stays as measured with its bit
 * clear.
 */
public final class RecordEncoder implements Encoder {
  private static final QuantityValues NO_WEATHER = new QuantityValues();

  private final RecordLayout layout;
  private final RecordClock clock;
  private final @Nullable RecordCheck check;
  private final SampleFields fields;
  private final ResultFields results;
  private final PositionFields position;
  private final @Nullable RecordField flags;
  private final RecordField[] readings;
  private final byte[] record;
  private final UnsafeBuffer carried;
  private Consumer<String> losses = message -> {};

  /** The name of a value that the new record needs, and that is absent or does not fit. */
  private @Nullable String lacking;

  public RecordEncoder(RecordLayout layout) {
    this.layout = layout;
    clock = new RecordClock(layout);
    check = layout.check();
    fields = new SampleFields(layout);
    results = new ResultFields(layout);
    position = new PositionFields(layout);
    flags = layout.field(FieldRole.FLAGS);
    readings = layout.readingFields();
    record = new byte[layout.bytes() + BitSpan.SLACK_BYTES];
    carried = new UnsafeBuffer(new byte[RecordLayout.TAG_BYTES + layout.bytes()]);
  }

  @Override
  public void reportLossesTo(Consumer<String> listener) {
    losses = listener;
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    if (takeOriginal(frame)) {
      correct(frame, false);
    } else {
      compose(frame, NO_WEATHER);
      if (lacking != null && !fields.canDoubt() && flags == null) {
        losses.accept(
            "a record was left out: its "
                + lacking
                + " is absent or does not fit, and the layout has no 'valid' or 'flags' to say so");
        return;
      }
      boolean doubtIsLost = (frame.state() & Sample.DOUBTED) != 0 && !fields.canDoubt();
      correct(frame, lacking != null || doubtIsLost);
    }
    out.add(record, 0, layout.bytes());
  }

  /** Writes the record that starts at {@code at} with a frame's true values in it. */
  void rewrite(byte[] bytes, int at, Sample frame, TextBuffer out) {
    System.arraycopy(bytes, at, record, 0, layout.bytes());
    correct(frame, false);
    out.add(record, 0, layout.bytes());
  }

  /** The record that an instrument would send; empty if it has no way to give these values. */
  byte[] measured(Sample measurement, QuantityValues weather) {
    compose(measurement, weather);
    if (check != null) {
      check.redo(record);
    }
    return Arrays.copyOf(record, lacking == null || fields.canDoubt() ? layout.bytes() : 0);
  }

  private boolean takeOriginal(Sample frame) {
    if (frame.originalBytes() != carried.capacity()) {
      return false;
    }
    frame.writeOriginal(carried, 0);
    carried.getBytes(RecordLayout.TAG_BYTES, record, 0, layout.bytes());
    return carried.getLong(0, LITTLE_ENDIAN) == layout.fingerprint();
  }

  private void correct(Sample frame, boolean isLacking) {
    int corrected = 0;
    boolean whole = !isLacking;
    // A correction outside the model may be worse than none, so it needs a flag beside it.
    boolean applies = flags != null || !FrameFlag.OUTSIDE_MODEL.isIn(frame.flags());
    int rangeBit = Double.isNaN(frame.instrumentM()) ? 0 : Sample.RANGE_IS_CALIBRATED;
    int anglesBit = Double.isNaN(frame.instrumentDeg()) ? 0 : Sample.ANGLES_ARE_CALIBRATED;
    if (fields.range != null && !frame.is(Sample.RANGE_IS_CORRECTED | rangeBit)) {
      boolean done = applies && fields.range.put(record, frame.trueRangeM());
      // The range's bit speaks for the rate too, so the rate is never corrected without it.
      boolean rateDone =
          done
              && fields.rangeRate != null
              && fields.rangeRate.put(record, frame.trueRangeRateMps());
      if (rateDone) {
        SampleFields.put(fields.rateCorrected, record, true);
      }
      corrected |= done ? Sample.RANGE_IS_CORRECTED | rangeBit : 0;
      whole &= done && (rateDone || fields.rangeRate == null);
    }
    if (fields.elevation != null && !frame.is(Sample.ANGLES_ARE_TRUE | anglesBit)) {
      // An instrument that gives −0.2° as 359.8° gets its true elevation in the same turn.
      double measuredDeg = fields.elevation.value(record, 0);
      double trueDeg = frame.trueElevationDeg();
      double turns = Double.isFinite(measuredDeg) ? Math.rint((measuredDeg - trueDeg) / 360) : 0;
      boolean done = applies && fields.elevation.put(record, trueDeg + 360 * turns);
      corrected |= done ? Sample.ANGLES_ARE_TRUE | anglesBit : 0;
      if (done && fields.azimuth != null && frame.turnDeg() != 0) {
        whole &= ResultFields.putAzimuth(fields.azimuth, record, frame.trueAzimuthDeg());
      }
      whole &= done;
    }
    whole &= results.write(record, frame, applies);
    boolean located = position.write(record, frame, applies);
    whole &= located;
    boolean isGuess =
        flags == null
            && corrected != 0
            && (!located || (frame.flags() & FrameFlag.DOUBTFUL_CORRECTION) != 0);
    fields.mark(record, corrected | (isGuess ? Sample.DOUBTED : 0));
    SampleFields.put(flags, record, frame.flags() != 0 || !whole);
    if (check != null) {
      check.redo(record);
    }
  }

  /** Makes a new record of the values as they were measured. */
  private void compose(Sample from, QuantityValues weather) {
    layout.blank(record);
    lacking = clock.write(record, from.timeNs()) ? null : "time";
    put(fields.range, from.rangeM(), true);
    putAngle(fields.azimuth, from.azimuthDeg());
    putAngle(fields.elevation, from.elevationDeg());
    put(fields.rangeRate, from.rangeRateMps(), false);
    put(fields.elevationRate, from.elevationRateDps(), false);
    put(fields.frequency, from.frequencyMhz(), false);
    put(fields.sensor, from.sensor(), true);
    put(fields.target, (double) from.target(), true);
    if (fields.sample != null) {
      fields.sample.putWrapped(record, (double) from.sample());
    }
    for (RecordField field : readings) {
      put(field, weather.get(Objects.requireNonNull(field.quantity())), false);
    }
    fields.writeState(record, from.state() | (lacking == null ? 0 : Sample.DOUBTED));
    SampleFields.put(flags, record, false);
    SampleFields.put(
        fields.rateCorrected,
        record,
        (from.state() & Sample.RANGE_IS_CORRECTED) != 0 && !Double.isNaN(from.rangeRateMps()));
  }

  private void putAngle(@Nullable RecordField field, double angleDeg) {
    if (field != null && !field.put(record, angleDeg)) {
      double signedDeg = AntennaMount.signed(angleDeg);
      boolean needsTurn = signedDeg < 0 && field.least() >= 0;
      put(field, needsTurn ? signedDeg + 360 : signedDeg, true);
    }
  }

  private void put(@Nullable RecordField field, double value, boolean isNeeded) {
    if (field != null && !field.put(record, value)) {
      field.putAbsent(record);
      lacking = isNeeded || !Double.isNaN(value) ? field.name() : lacking;
    }
  }
}
