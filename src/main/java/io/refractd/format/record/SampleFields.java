package io.refractd.format.record;

import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/** The fields of a sample, looked up once. Each is null if the layout lacks it. */
final class SampleFields {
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
  }
}
