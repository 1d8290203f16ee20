package io.refractd.format.record;

import io.refractd.sample.Sample;
import org.jspecify.annotations.Nullable;

/** The fields that are written going out, and never read. Each is null if the layout lacks it. */
final class ResultFields {
  private final @Nullable RecordField trueAzimuth;
  private final @Nullable RecordField rangeSigma;
  private final @Nullable RecordField elevationSigma;
  private final @Nullable RecordField azimuthSigma;
  private final @Nullable RecordField rangeRateSigma;

  ResultFields(RecordLayout layout) {
    trueAzimuth = layout.field(FieldRole.TRUE_AZIMUTH_DEG);
    rangeSigma = layout.field(FieldRole.RANGE_SIGMA_M);
    elevationSigma = layout.field(FieldRole.ELEVATION_SIGMA_DEG);
    azimuthSigma = layout.field(FieldRole.AZIMUTH_SIGMA_DEG);
    rangeRateSigma = layout.field(FieldRole.RANGE_RATE_SIGMA_MPS);
  }

  /** False if the record lacks a true azimuth that its layout has a field for. */
  boolean write(byte[] record, Sample frame, boolean isCorrected) {
    putSigma(rangeSigma, record, isCorrected ? frame.rangeSigmaM() : Double.NaN);
    putSigma(elevationSigma, record, isCorrected ? frame.elevationSigmaDeg() : Double.NaN);
    putSigma(azimuthSigma, record, isCorrected ? frame.azimuthSigmaDeg() : Double.NaN);
    putSigma(rangeRateSigma, record, isCorrected ? frame.rangeRateSigmaMps() : Double.NaN);
    if (trueAzimuth == null || putAzimuth(trueAzimuth, record, frame.trueAzimuthDeg())) {
      return true;
    }
    trueAzimuth.putAbsent(record);
    return false;
  }

  /** False if it does not fit in any turn. */
  static boolean putAzimuth(RecordField field, byte[] record, double azimuthDeg) {
    if (field.put(record, azimuthDeg)) {
      return true;
    }
    // Of the same direction's many angles, this is the least that rounds to one of its counts.
    double leastDeg = Math.max(-180, field.least() - field.step() / 2);
    return field.put(record, azimuthDeg - 360 * Math.floor((azimuthDeg - leastDeg) / 360));
  }

  /** A zero would claim a perfect value, so what is absent or too large gets the highest count. */
  private static void putSigma(@Nullable RecordField field, byte[] record, double sigma) {
    if (field == null || field.put(record, Math.max(sigma, field.lastDigit(record)))) {
      return;
    }
    if (field.type() == FieldType.FLOAT) {
      field.putAbsent(record);
    } else {
      field.putMost(record);
    }
  }
}
