package io.refractd.format.wire;

import io.refractd.model.ModelName;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** The fields of a corrected frame as text formats name and spell them, in their order. */
public enum FrameField {
  TIME(0),
  TIME_NS(0),
  SAMPLE(0),
  TARGET(0),
  RANGE_M(TextBuffer.METRE_DECIMALS),
  AZIMUTH_DEG(TextBuffer.DEGREE_DECIMALS),
  ELEVATION_DEG(TextBuffer.DEGREE_DECIMALS),
  RANGE_RATE_MPS(TextBuffer.METRE_DECIMALS),
  ELEVATION_RATE_DPS(TextBuffer.DEGREE_DECIMALS),
  SENSOR(0),
  STATE(0),
  SEQUENCE(0),
  TRUE_RANGE_M(TextBuffer.METRE_DECIMALS),
  TRUE_ELEVATION_DEG(TextBuffer.DEGREE_DECIMALS),
  TRUE_RANGE_RATE_MPS(TextBuffer.METRE_DECIMALS),
  RANGE_SIGMA_M(TextBuffer.METRE_DECIMALS),
  ELEVATION_SIGMA_DEG(TextBuffer.DEGREE_DECIMALS),
  ATMOSPHERE(0),
  LATENCY_NS(0),
  MODEL(0),
  FLAGS(0),
  RUN(0),
  RANGE_CORRECTION_M(TextBuffer.METRE_DECIMALS),
  ELEVATION_CORRECTION_DEG(TextBuffer.DEGREE_DECIMALS),
  IONOSPHERE_M(TextBuffer.METRE_DECIMALS);

  /** The fields that subscribers get: those of the native frame. */
  public static final List<FrameField> PUBLISHED = List.copyOf(EnumSet.range(TIME, RUN));

  private final String key = name().toLowerCase(Locale.ROOT);

  /** The decimals of a measure; 0 for any other field. */
  private final int decimals;

  FrameField(int decimals) {
    this.decimals = decimals;
  }

  public String key() {
    return key;
  }

  /** Adds the value with no quotes, or nothing if it is absent. */
  public TextBuffer write(Sample frame, TextBuffer out) {
    if (decimals == 0) {
      return writeLabel(frame, out);
    }
    double value = measure(frame);
    return Double.isFinite(value) ? out.addFixed(value, decimals) : out;
  }

  /** The value as a string, for use off the hot path. */
  public String text(Sample frame) {
    return write(frame, new TextBuffer(64)).toString();
  }

  private double measure(Sample frame) {
    return switch (this) {
      case RANGE_M -> frame.rangeM();
      case AZIMUTH_DEG -> frame.azimuthDeg();
      case ELEVATION_DEG -> frame.elevationDeg();
      case RANGE_RATE_MPS -> frame.rangeRateMps();
      case ELEVATION_RATE_DPS -> frame.elevationRateDps();
      case TRUE_RANGE_M -> frame.trueRangeM();
      case TRUE_ELEVATION_DEG -> frame.trueElevationDeg();
      case TRUE_RANGE_RATE_MPS -> frame.trueRangeRateMps();
      case RANGE_SIGMA_M -> frame.rangeSigmaM();
      case ELEVATION_SIGMA_DEG -> frame.elevationSigmaDeg();
      case RANGE_CORRECTION_M -> frame.rangeM() - frame.trueRangeM();
      case ELEVATION_CORRECTION_DEG -> frame.elevationDeg() - frame.trueElevationDeg();
      case IONOSPHERE_M -> frame.ionosphereM();
      default -> throw new AssertionError(this);
    };
  }

  private TextBuffer writeLabel(Sample frame, TextBuffer out) {
    return switch (this) {
      case TIME -> out.addTime(frame.timeNs());
      case TIME_NS -> out.addInteger(frame.timeNs());
      case SAMPLE -> out.addInteger(frame.sample());
      case TARGET -> out.addInteger(frame.target());
      case SENSOR -> out.addInteger(frame.sensor());
      case STATE -> out.addInteger(frame.state());
      case SEQUENCE -> out.addInteger(frame.sequence());
      case ATMOSPHERE -> out.addInteger(frame.atmosphere());
      case LATENCY_NS -> out.addInteger(frame.latencyNs());
      case MODEL -> model(frame.model(), out);
      case FLAGS -> FrameFlag.addNames(frame.flags(), "", '|', out);
      case RUN -> out.addInteger(frame.run());
      default -> throw new AssertionError(this);
    };
  }

  private static TextBuffer model(int code, TextBuffer out) {
    ModelName name = ModelName.ofCode(code);
    if (name != null) {
      return out.add(name.toString());
    }
    return code == 0 ? out : out.addInteger(code);
  }
}
