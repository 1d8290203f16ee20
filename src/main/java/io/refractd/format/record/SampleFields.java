package io.refractd.format.record;

import io.refractd.sample.Sample;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/** The fields of a sample, looked up once. Each is null if the layout lacks it. */
final class SampleFields {
  private static final int BOTH_CALIBRATED =
      Sample.RANGE_IS_CALIBRATED | Sample.ANGLES_ARE_CALIBRATED;

  final @Nullable RecordField range;
  final @Nullable RecordField azimuth;
  final @Nullable RecordField elevation;
  final @Nullable RecordField rangeRate;
  final @Nullable RecordField elevationRate;
  final @Nullable RecordField frequency;
  final @Nullable RecordField sensor;
  final @Nullable RecordField target;
  final @Nullable RecordField sample;
  final @Nullable RecordField rateCorrected;

  // The state may be held as one word, as single bits, or as both.
  private final @Nullable RecordField word;
  private final @Nullable RecordField valid;
  private final @Nullable RecordField rangeCorrected;
  private final @Nullable RecordField anglesCorrected;
  private final @Nullable RecordField calibrated;

  SampleFields(RecordLayout layout) {
    range = layout.field(Quantity.RANGE);
    azimuth = layout.field(Quantity.AZIMUTH);
    elevation = layout.field(Quantity.ELEVATION);
    rangeRate = layout.field(Quantity.RANGE_RATE);
    elevationRate = layout.field(Quantity.ELEVATION_RATE);
    frequency = layout.field(Quantity.FREQUENCY);
    sensor = layout.field(FieldRole.SENSOR);
    target = layout.field(FieldRole.TARGET);
    sample = layout.field(FieldRole.SAMPLE);
    rateCorrected = layout.field(FieldRole.RATE_CORRECTED);
    word = layout.field(FieldRole.STATE);
    valid = layout.field(FieldRole.VALID);
    rangeCorrected = layout.field(FieldRole.RANGE_CORRECTED);
    anglesCorrected = layout.field(FieldRole.ANGLES_CORRECTED);
    calibrated = layout.field(FieldRole.CALIBRATED);
  }

  /** Whether a record has a way to say that it is not to be trusted. */
  boolean canDoubt() {
    return valid != null || (word != null && word.most() >= Sample.DOUBTED);
  }

  int readState(byte[] bytes, int at) {
    return (word != null && isSet(word, bytes, at) ? (int) word.value(bytes, at) & 0xFFFF : 0)
        | (isSet(rangeCorrected, bytes, at) ? Sample.RANGE_IS_CORRECTED : 0)
        | (isSet(anglesCorrected, bytes, at) ? Sample.ANGLES_ARE_TRUE : 0)
        | (valid == null || isSet(valid, bytes, at) ? 0 : Sample.DOUBTED);
  }

  /**
   * Its {@link Sample#formatState}. In a layout with no way to say that a value is calibrated, one
   * that is corrected must be taken to be, or our own records would be calibrated twice.
   */
  int calibrationState(int state, byte[] bytes, int at) {
    if (calibrated != null ? !isSet(calibrated, bytes, at) : hasWideWord()) {
      return 0;
    }
    return ((state & Sample.RANGE_IS_CORRECTED) == 0 ? 0 : Sample.RANGE_IS_CALIBRATED)
        | ((state & Sample.ANGLES_ARE_TRUE) == 0 ? 0 : Sample.ANGLES_ARE_CALIBRATED);
  }

  private boolean hasWideWord() {
    return word != null && word.most() >= BOTH_CALIBRATED;
  }

  /** Writes a whole state into a new record. */
  void writeState(byte[] bytes, int state) {
    if (word != null) {
      word.putWrapped(bytes, state);
    }
    put(valid, bytes, (state & Sample.DOUBTED) == 0);
    put(calibrated, bytes, (state & BOTH_CALIBRATED) != 0);
    put(rangeCorrected, bytes, (state & Sample.RANGE_IS_CORRECTED) != 0);
    put(anglesCorrected, bytes, (state & Sample.ANGLES_ARE_TRUE) != 0);
  }

  /** Sets these bits of the state, and leaves all others. */
  void mark(byte[] bytes, int state) {
    if (word != null && state != 0) {
      int fitting = word.most() >= Sample.DOUBTED ? state : state & ~Sample.DOUBTED;
      fitting &= hasWideWord() ? ~0 : ~BOTH_CALIBRATED;
      word.put(bytes, (double) ((long) word.value(bytes, 0) | fitting));
    }
    if ((state & Sample.DOUBTED) != 0) {
      put(valid, bytes, false);
    }
    if ((state & Sample.RANGE_IS_CORRECTED) != 0) {
      put(rangeCorrected, bytes, true);
    }
    if ((state & Sample.ANGLES_ARE_TRUE) != 0) {
      put(anglesCorrected, bytes, true);
    }
    if ((state & BOTH_CALIBRATED) != 0) {
      put(calibrated, bytes, true);
    }
  }

  static void put(@Nullable RecordField bit, byte[] bytes, boolean on) {
    if (bit != null) {
      bit.put(bytes, on ? 1 : 0);
    }
  }

  private static boolean isSet(@Nullable RecordField bit, byte[] bytes, int at) {
    double value = bit == null ? 0 : bit.value(bytes, at);
    return value != 0 && Double.isFinite(value);
  }
}
