package io.refractd.format.wire;

import io.refractd.model.ModelName;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.support.text.TextBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

/** The fields of a corrected frame as text formats name and spell them, in their order. */
public enum FrameField {
  TIME((frame, out) -> out.addTime(frame.timeNs())),
  TIME_NS((frame, out) -> out.addInteger(frame.timeNs())),
  SAMPLE((frame, out) -> out.addInteger(frame.sample())),
  TARGET((frame, out) -> out.addInteger(frame.target())),
  RANGE_M((frame, out) -> metres(frame.rangeM(), out)),
  AZIMUTH_DEG((frame, out) -> degrees(frame.azimuthDeg(), out)),
  ELEVATION_DEG((frame, out) -> degrees(frame.elevationDeg(), out)),
  RANGE_RATE_MPS((frame, out) -> metres(frame.rangeRateMps(), out)),
  ELEVATION_RATE_DPS((frame, out) -> degrees(frame.elevationRateDps(), out)),
  SENSOR((frame, out) -> out.addInteger(frame.sensor())),
  STATE((frame, out) -> out.addInteger(frame.state())),
  SEQUENCE((frame, out) -> out.addInteger(frame.sequence())),
  TRUE_RANGE_M((frame, out) -> metres(frame.trueRangeM(), out)),
  TRUE_ELEVATION_DEG((frame, out) -> degrees(frame.trueElevationDeg(), out)),
  TRUE_RANGE_RATE_MPS((frame, out) -> metres(frame.trueRangeRateMps(), out)),
  RANGE_SIGMA_M((frame, out) -> metres(frame.rangeSigmaM(), out)),
  ELEVATION_SIGMA_DEG((frame, out) -> degrees(frame.elevationSigmaDeg(), out)),
  ATMOSPHERE((frame, out) -> out.addInteger(frame.atmosphere())),
  LATENCY_NS((frame, out) -> out.addInteger(frame.latencyNs())),
  MODEL((frame, out) -> model(frame.model(), out)),
  FLAGS((frame, out) -> FrameFlag.addNames(frame.flags(), "", '|', out)),
  RUN((frame, out) -> out.addInteger(frame.run())),
  RANGE_CORRECTION_M((frame, out) -> metres(frame.rangeM() - frame.trueRangeM(), out)),
  ELEVATION_CORRECTION_DEG(
      (frame, out) -> degrees(frame.elevationDeg() - frame.trueElevationDeg(), out)),
  IONOSPHERE_M((frame, out) -> metres(frame.ionosphere().delayM(), out));

  /** The fields that subscribers get: those of the native frame. */
  public static final List<FrameField> PUBLISHED = List.copyOf(EnumSet.range(TIME, RUN));

  private final String key = name().toLowerCase(Locale.ROOT);

  @SuppressWarnings("ImmutableEnumChecker") // the writers have no state
  private final BiFunction<CorrectedFrame, TextBuffer, TextBuffer> writer;

  FrameField(BiFunction<CorrectedFrame, TextBuffer, TextBuffer> writer) {
    this.writer = writer;
  }

  public String key() {
    return key;
  }

  /** Adds the value with no quotes, or nothing if it is absent. */
  public TextBuffer write(CorrectedFrame frame, TextBuffer out) {
    return writer.apply(frame, out);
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
