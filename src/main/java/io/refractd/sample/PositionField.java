package io.refractd.sample;

import io.refractd.support.text.TextBuffer;
import java.util.List;
import java.util.Locale;

/** The target's position on WGS 84, and its covariance, in the order that every format keeps. */
public enum PositionField {
  X_M,
  Y_M,
  Z_M,
  TARGET_LATITUDE_DEG,
  TARGET_LONGITUDE_DEG,
  TARGET_HEIGHT_M,
  COV_XX_M2,
  COV_XY_M2,
  COV_XZ_M2,
  COV_YY_M2,
  COV_YZ_M2,
  COV_ZZ_M2;

  public static final List<PositionField> ALL = List.of(values());
  public static final List<String> KEYS = ALL.stream().map(PositionField::key).toList();

  /**
   * Their rounding is less than the least variance of a position, so it stays positive definite.
   */
  private static final int COVARIANCE_DECIMALS = 9;

  private final String key = name().toLowerCase(Locale.ROOT);
  private final int decimals =
      key.endsWith("_m2")
          ? COVARIANCE_DECIMALS
          : key.endsWith("_deg") ? TextBuffer.DEGREE_DECIMALS : TextBuffer.METRE_DECIMALS;

  public String key() {
    return key;
  }

  public boolean isCovariance() {
    return compareTo(COV_XX_M2) >= 0;
  }

  public boolean isVariance() {
    return this == COV_XX_M2 || this == COV_YY_M2 || this == COV_ZZ_M2;
  }

  /** Adds the value, or nothing if the frame has no position. */
  public TextBuffer write(Sample frame, TextBuffer out) {
    return frame.hasPosition() ? out.addFixed(frame.position(this), decimals) : out;
  }

  /** Adds them all to a row of CSV, each behind a comma. */
  public static void writeCells(Sample frame, TextBuffer out) {
    for (int i = 0; i < ALL.size(); i++) {
      ALL.get(i).write(frame, out.add(','));
    }
  }
}
