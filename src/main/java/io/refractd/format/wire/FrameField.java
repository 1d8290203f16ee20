package io.refractd.format.wire;

import static io.refractd.support.text.TextBuffer.DEGREE_DECIMALS;
import static io.refractd.support.text.TextBuffer.METRE_DECIMALS;

import io.refractd.model.ModelName;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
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
  TRUE_AZIMUTH_DEG,
  AZIMUTH_SIGMA_DEG,
  RANGE_RATE_SIGMA_MPS,
  RANGE_CORRECTION_M,
  ELEVATION_CORRECTION_DEG,
  IONOSPHERE_M,
  FREQUENCY_MHZ,
  NOMINAL_FREQUENCY_MHZ;

  /** The fields that subscribers get: those of the native frame. */
  public static final List<FrameField> PUBLISHED =
      List.copyOf(EnumSet.range(TIME, RANGE_RATE_SIGMA_MPS));

  private final String key = name().toLowerCase(Locale.ROOT);

  public String key() {
    return key;
  }

  /** Adds the value with no quotes, or nothing if it is absent. */
  public TextBuffer write(Sample frame, TextBuffer out) {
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
      case RANGE_M -> measure(frame.rangeM(), METRE_DECIMALS, out);
      case AZIMUTH_DEG -> measure(frame.azimuthDeg(), DEGREE_DECIMALS, out);
      case ELEVATION_DEG -> measure(frame.elevationDeg(), DEGREE_DECIMALS, out);
      case RANGE_RATE_MPS -> measure(frame.rangeRateMps(), METRE_DECIMALS, out);
      case ELEVATION_RATE_DPS -> measure(frame.elevationRateDps(), DEGREE_DECIMALS, out);
      case TRUE_RANGE_M -> measure(frame.trueRangeM(), METRE_DECIMALS, out);
      case TRUE_ELEVATION_DEG -> measure(frame.trueElevationDeg(), DEGREE_DECIMALS, out);
      case TRUE_RANGE_RATE_MPS -> measure(frame.trueRangeRateMps(), METRE_DECIMALS, out);
      case RANGE_SIGMA_M -> measure(frame.rangeSigmaM(), METRE_DECIMALS, out);
      case ELEVATION_SIGMA_DEG -> measure(frame.elevationSigmaDeg(), DEGREE_DECIMALS, out);
      case TRUE_AZIMUTH_DEG -> measure(frame.trueAzimuthDeg(), DEGREE_DECIMALS, out);
      case AZIMUTH_SIGMA_DEG -> measure(frame.azimuthSigmaDeg(), DEGREE_DECIMALS, out);
      case RANGE_RATE_SIGMA_MPS -> measure(frame.rangeRateSigmaMps(), METRE_DECIMALS, out);
      case RANGE_CORRECTION_M -> measure(frame.rangeM() - frame.trueRangeM(), METRE_DECIMALS, out);
      case ELEVATION_CORRECTION_DEG ->
          measure(frame.elevationDeg() - frame.trueElevationDeg(), DEGREE_DECIMALS, out);
      case FREQUENCY_MHZ -> measure(frame.frequencyMhz(), METRE_DECIMALS, out);
      case NOMINAL_FREQUENCY_MHZ -> measure(frame.nominalFrequencyMhz(), METRE_DECIMALS, out);
      case IONOSPHERE_M -> measure(frame.ionosphereM(), METRE_DECIMALS, out);
    };
  }

  /** The value as a string, for use off the hot path. */
  public String text(Sample frame) {
    return write(frame, new TextBuffer(64)).toString();
  }

  private static TextBuffer measure(double value, int decimals, TextBuffer out) {
    return Double.isFinite(value) ? out.addFixed(value, decimals) : out;
  }

  private static TextBuffer model(int code, TextBuffer out) {
    ModelName name = ModelName.ofCode(code);
    if (name != null) {
      return out.add(name.toString());
    }
    return code == 0 ? out : out.addInteger(code);
  }
}
