package io.refractd.tool.correct;

import io.refractd.format.wire.FrameField;
import io.refractd.support.unit.Quantity;
import java.util.List;

/** Whether the effect of the air is taken out of a measurement, or put into a prediction. */
public enum CorrectionDirection {
  /** From what was measured to where the target is. */
  CORRECT,
  /** From where the target is to where to aim, and what range to expect. */
  POINT;

  Quantity range() {
    return this == CORRECT ? Quantity.RANGE : Quantity.TRUE_RANGE;
  }

  Quantity elevation() {
    return this == CORRECT ? Quantity.ELEVATION : Quantity.TRUE_ELEVATION;
  }

  /** The columns that it adds. */
  List<FrameField> added() {
    return this == CORRECT
        ? List.of(
            FrameField.TRUE_RANGE_M,
            FrameField.TRUE_ELEVATION_DEG,
            FrameField.TRUE_RANGE_RATE_MPS,
            FrameField.RANGE_CORRECTION_M,
            FrameField.ELEVATION_CORRECTION_DEG,
            FrameField.RANGE_SIGMA_M,
            FrameField.ELEVATION_SIGMA_DEG,
            FrameField.MODEL,
            FrameField.FLAGS,
            FrameField.IONOSPHERE_M,
            FrameField.TRUE_AZIMUTH_DEG,
            FrameField.AZIMUTH_SIGMA_DEG,
            FrameField.RANGE_RATE_SIGMA_MPS)
        : List.of(
            FrameField.RANGE_M,
            FrameField.ELEVATION_DEG,
            FrameField.RANGE_CORRECTION_M,
            FrameField.ELEVATION_CORRECTION_DEG,
            FrameField.MODEL,
            FrameField.FLAGS,
            FrameField.RANGE_SIGMA_M,
            FrameField.ELEVATION_SIGMA_DEG,
            FrameField.IONOSPHERE_M,
            FrameField.RANGE_RATE_MPS,
            FrameField.AZIMUTH_SIGMA_DEG,
            FrameField.RANGE_RATE_SIGMA_MPS);
  }
}
