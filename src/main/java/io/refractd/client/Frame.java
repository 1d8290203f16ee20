package io.refractd.client;

import io.refractd.format.wire.FrameField;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import java.util.stream.Collectors;

/**
 * A measurement with its correction. NaN means that a value is absent. The object is reused, so it
 * is valid only during the call that it is given to.
 */
public final class Frame {
  /** The length of a Corrected block of version 0, which {@link #copyTo} writes. */
  public static final int BLOCK_BYTES = 120;

  private static final PositionField[][] COVARIANCE = {
    {PositionField.COV_XX_M2, PositionField.COV_XY_M2, PositionField.COV_XZ_M2},
    {PositionField.COV_XY_M2, PositionField.COV_YY_M2, PositionField.COV_YZ_M2},
    {PositionField.COV_XZ_M2, PositionField.COV_YZ_M2, PositionField.COV_ZZ_M2}
  };

  private Sample fields = new Sample();
  private String url = "";

  Frame() {}

  Frame of(Sample frame, String from) {
    fields = frame;
    url = from;
    return this;
  }

  /** The URL from which this copy came. */
  public String url() {
    return url;
  }

  /** The instrument's time tag, in POSIX nanoseconds, or 0 if it has none. */
  public long timeNs() {
    return fields.timeNs();
  }

  /** The sensor's id in the station file. */
  public int sensor() {
    return fields.sensor();
  }

  /** The sender's number for the target. */
  public long target() {
    return fields.target();
  }

  /** The sender's count of this sensor's samples. */
  public long sample() {
    return fields.sample();
  }

  /**
   * Bit 0 says that the range came corrected, bit 1 that the angles came true, and bit 2 that the
   * instrument doubts the sample.
   */
  public int state() {
    return fields.state();
  }

  /** The measured range, one way. */
  public double rangeM() {
    return fields.rangeM();
  }

  /** The measured azimuth. */
  public double azimuthDeg() {
    return fields.azimuthDeg();
  }

  /** The measured elevation. */
  public double elevationDeg() {
    return fields.elevationDeg();
  }

  /** The measured range rate. */
  public double rangeRateMps() {
    return fields.rangeRateMps();
  }

  /** The measured elevation rate. */
  public double elevationRateDps() {
    return fields.elevationRateDps();
  }

  /** The corrected range. */
  public double trueRangeM() {
    return fields.trueRangeM();
  }

  /** The corrected elevation. */
  public double trueElevationDeg() {
    return fields.trueElevationDeg();
  }

  /** The corrected range rate. */
  public double trueRangeRateMps() {
    return fields.trueRangeRateMps();
  }

  /** The error bar of the range's correction. */
  public double rangeSigmaM() {
    return fields.rangeSigmaM();
  }

  /** The error bar of the elevation's correction. */
  public double elevationSigmaDeg() {
    return fields.elevationSigmaDeg();
  }

  /** The corrected azimuth. A daemon that sends version 0 gives none. */
  public double trueAzimuthDeg() {
    return fields.trueAzimuthDeg();
  }

  /** The error bar of the corrected azimuth. A daemon that sends version 0 gives none. */
  public double azimuthSigmaDeg() {
    return fields.azimuthSigmaDeg();
  }

  /** The error bar of the range rate's correction. A daemon that sends version 0 gives none. */
  public double rangeRateSigmaMps() {
    return fields.rangeRateSigmaMps();
  }

  /**
   * Whether it has a position, as on an output with {@code position = true}. If not, those values
   * are NaN.
   */
  public boolean hasPosition() {
    return fields.hasPosition();
  }

  /** The target's x in WGS 84's Earth-fixed frame, toward latitude and longitude 0°. */
  public double xM() {
    return fields.position(PositionField.X_M);
  }

  /** Its y, toward 90° east. */
  public double yM() {
    return fields.position(PositionField.Y_M);
  }

  /** Its z, toward the north pole. */
  public double zM() {
    return fields.position(PositionField.Z_M);
  }

  /** Its geodetic latitude. */
  public double targetLatitudeDeg() {
    return fields.position(PositionField.TARGET_LATITUDE_DEG);
  }

  /** Its longitude, from −180 to 180, east positive. */
  public double targetLongitudeDeg() {
    return fields.position(PositionField.TARGET_LONGITUDE_DEG);
  }

  /** Its height above the ellipsoid. */
  public double targetHeightM() {
    return fields.position(PositionField.TARGET_HEIGHT_M);
  }

  /** An element of the position's covariance. Rows and columns 0, 1 and 2 are x, y and z. */
  public double covarianceM2(int row, int column) {
    return fields.position(COVARIANCE[row][column]);
  }

  /** The flags, as the manual lists them. Any bit that is set qualifies the true values. */
  public int flags() {
    return fields.flags();
  }

  /** The model's code, or 0 if nothing was left to correct. */
  public int model() {
    return fields.model();
  }

  /** The daemon's number for the state of the air that it used. */
  public long atmosphere() {
    return fields.atmosphere();
  }

  /** The time from reaching the daemon's machine to being ready to send. */
  public long latencyNs() {
    return fields.latencyNs();
  }

  /** The series to which {@link #sequence} belongs. */
  public long run() {
    return fields.run();
  }

  /** The daemon's number for this frame. The two sides of a pair number theirs separately. */
  public long sequence() {
    return fields.sequence();
  }

  /**
   * Copies the first {@link #BLOCK_BYTES} of the Corrected block, as the manual lays it out, so
   * that they can be kept. The later fields have only their own methods.
   */
  public void copyTo(byte[] target, int offset) {
    fields.writeBlock(target, offset, BLOCK_BYTES);
  }

  @Override
  public String toString() {
    return FrameField.PUBLISHED.stream()
        .map(field -> field.key() + "=" + field.text(fields))
        .collect(Collectors.joining(" "));
  }
}
