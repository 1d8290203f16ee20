package io.refractd.tool.watch;

import io.refractd.client.Frame;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;

/** Turns the client's frames into those that the encoders take. */
public final class FrameCopier {
  private final byte[] block = new byte[Frame.BLOCK_BYTES];
  private final Sample copy = new Sample();

  /** The copy is valid until the next call. */
  public Sample copy(Frame frame) {
    frame.copyTo(block, 0);
    copy.position(PositionField.X_M, frame.xM())
        .position(PositionField.Y_M, frame.yM())
        .position(PositionField.Z_M, frame.zM())
        .position(PositionField.TARGET_LATITUDE_DEG, frame.targetLatitudeDeg())
        .position(PositionField.TARGET_LONGITUDE_DEG, frame.targetLongitudeDeg())
        .position(PositionField.TARGET_HEIGHT_M, frame.targetHeightM())
        .position(PositionField.COV_XX_M2, frame.covarianceM2(0, 0))
        .position(PositionField.COV_XY_M2, frame.covarianceM2(0, 1))
        .position(PositionField.COV_XZ_M2, frame.covarianceM2(0, 2))
        .position(PositionField.COV_YY_M2, frame.covarianceM2(1, 1))
        .position(PositionField.COV_YZ_M2, frame.covarianceM2(1, 2))
        .position(PositionField.COV_ZZ_M2, frame.covarianceM2(2, 2));
    return copy.readBlock(block, 0, block.length)
        .trueAzimuthDeg(frame.trueAzimuthDeg())
        .azimuthSigmaDeg(frame.azimuthSigmaDeg())
        .rangeRateSigmaMps(frame.rangeRateSigmaMps());
  }
}
