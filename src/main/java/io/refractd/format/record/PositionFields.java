package io.refractd.format.record;

import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import java.util.stream.Stream;

/** Writes those of a position's fields that a layout has: all of them, or none. */
final class PositionFields {
  private final PositionField[] names;
  private final RecordField[] fields;

  PositionFields(RecordLayout layout) {
    fields =
        layout.fields().stream()
            .filter(field -> PositionField.KEYS.contains(field.name()))
            .toArray(RecordField[]::new);
    names =
        Stream.of(fields)
            .map(field -> PositionField.ALL.get(PositionField.KEYS.indexOf(field.name())))
            .toArray(PositionField[]::new);
  }

  /** False if the layout has such fields, and the position is absent or does not fit them. */
  boolean write(byte[] record, Sample frame, boolean isCorrected) {
    if (fields.length == 0 || (isCorrected && frame.hasPosition() && put(record, frame))) {
      return true;
    }
    for (int i = 0; i < fields.length; i++) {
      // A variance of zero would claim a perfect position.
      if (names[i].isVariance() && fields[i].type() != FieldType.FLOAT) {
        fields[i].putMost(record);
      } else {
        fields[i].putAbsent(record);
      }
    }
    return false;
  }

  private boolean put(byte[] record, Sample frame) {
    // Each row of the covariance has three roundings of half a step, which could flatten it.
    double marginM2 = 1.5 * coarsestStepM2(record, frame);
    for (int i = 0; i < fields.length; i++) {
      double value = frame.position(names[i]) + (names[i].isVariance() ? marginM2 : 0);
      if (!fields[i].put(record, value)
          && !(names[i] == PositionField.TARGET_LONGITUDE_DEG
              && fields[i].put(record, value + 360))) {
        return false;
      }
    }
    return true;
  }

  private double coarsestStepM2(byte[] record, Sample frame) {
    double stepM2 = 0;
    for (int i = 0; i < fields.length; i++) {
      if (names[i].isCovariance()) {
        boolean isSingle =
            fields[i].type() == FieldType.FLOAT && fields[i].span().bits() == Float.SIZE;
        stepM2 =
            Math.max(
                stepM2,
                isSingle
                    ? Math.abs(frame.position(names[i])) * Math.ulp(1f)
                    : fields[i].lastDigit(record));
      }
    }
    return stepM2;
  }
}
