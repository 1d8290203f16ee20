package io.refractd.format.wire;

import io.refractd.model.ModelName;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.support.text.TextBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** The fields of a corrected frame as text formats name and spell them, in their order. */
public enum FrameField {
  TIME,
  TIME_NS,
  SAMPLE,
  TARGET,
  RANGE_M,
  AZIMUTH_DEG,
  ELEVATION_DEG,
  RANGE_RATE_MPS,
  ELEVATION_RATE_DPS,
  SENSOR,
  STATE,
  SEQUENCE,
  TRUE_RANGE_M,
  TRUE_ELEVATION_DEG,
  TRUE_RANGE_RATE_MPS,
  RANGE_SIGMA_M,
  ELEVATION_SIGMA_DEG,
  ATMOSPHERE,
  LATENCY_NS,
  MODEL,
  FLAGS,
  RUN,
  RANGE_CORRECTION_M,
  ELEVATION_CORRECTION_DEG;

  /** Those that a frame holds; the corrections follow from them. */
  public static final List<FrameField> PUBLISHED = List.copyOf(EnumSet.range(TIME, RUN));

  private final String key = name().toLowerCase(Locale.ROOT);

  public String key() {
    return key;
  }

  /** Adds the value with no quotes, or nothing if it is absent. */
  public TextBuffer write(CorrectedFrame frame, TextBuffer out) {
    return switch (this) {
      case TIME -> out.addTime(frame.timeNs());
      case TIME_NS -> out.addInteger(frame.timeNs());
      case SAMPLE -> out.addInteger(frame.sample());
      case TARGET -> out.addInteger(frame.target());
      case RANGE_M -> metres(frame.rangeM(), out);
      case AZIMUTH_DEG -> degrees(frame.azimuthDeg(), out);
      case ELEVATION_DEG -> degrees(frame.elevationDeg(), out);
      case RANGE_RATE_MPS -> metres(frame.rangeRateMps(), out);
      case ELEVATION_RATE_DPS -> degrees(frame.elevationRateDps(), out);
      case SENSOR -> out.addInteger(frame.sensor());
      case STATE -> out.addInteger(frame.state());
      case SEQUENCE -> out.addInteger(frame.sequence());
      case TRUE_RANGE_M -> metres(frame.trueRangeM(), out);
      case TRUE_ELEVATION_DEG -> degrees(frame.trueElevationDeg(), out);
      case TRUE_RANGE_RATE_MPS -> metres(frame.trueRangeRateMps(), out);
      case RANGE_SIGMA_M -> metres(frame.rangeSigmaM(), out);
      case ELEVATION_SIGMA_DEG -> degrees(frame.elevationSigmaDeg(), out);
      case ATMOSPHERE -> out.addInteger(frame.atmosphere());
      case LATENCY_NS -> out.addInteger(frame.latencyNs());
      case MODEL -> model(frame.model(), out);
      case FLAGS -> FrameFlag.addNames(frame.flags(), "", '|', out);
      case RUN -> out.addInteger(frame.run());
      case RANGE_CORRECTION_M -> metres(frame.rangeM() - frame.trueRangeM(), out);
      case ELEVATION_CORRECTION_DEG ->
          degrees(frame.elevationDeg() - frame.trueElevationDeg(), out);
    };
  }

  /** The value as a string, for use off the hot path. */
  public String text(CorrectedFrame frame) {
    return write(frame, new TextBuffer(64)).toString();
  }

  private static TextBuffer metres(double value, TextBuffer out) {
    return Double.isFinite(value) ? out.addFixed(value, TextBuffer.METRE_DECIMALS) : out;
  }

  private static TextBuffer degrees(double value, TextBuffer out) {
    return Double.isFinite(value) ? out.addFixed(value, TextBuffer.DEGREE_DECIMALS) : out;
  }

  private static TextBuffer model(int code, TextBuffer out) {
    ModelName name = ModelName.ofCode(code);
    if (name != null) {
      return out.add(name.toString());
    }
    return code == 0 ? out : out.addInteger(code);
  }
}
