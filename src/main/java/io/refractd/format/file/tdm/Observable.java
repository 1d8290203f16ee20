package io.refractd.format.file.tdm;

import org.jspecify.annotations.Nullable;

/** The kinds of record that refraction changes. A segment marks each kind as a whole. */
enum Observable {
  RANGE,
  ANGLES,
  DOPPLER,
  FREQUENCY;

  /** The kind of a data keyword, or null if it is passed through. */
  static @Nullable Observable of(String key) {
    return switch (key) {
      case "RANGE" -> RANGE;
      case "ANGLE_1", "ANGLE_2" -> ANGLES;
      case "DOPPLER_INSTANTANEOUS", "DOPPLER_INTEGRATED" -> DOPPLER;
      case "RECEIVE_FREQ",
          "RECEIVE_FREQ_1",
          "RECEIVE_FREQ_2",
          "RECEIVE_FREQ_3",
          "RECEIVE_FREQ_4",
          "RECEIVE_FREQ_5" ->
          FREQUENCY;
      default -> null;
    };
  }

  /** Whether refraction changes a keyword's values, though they are passed through. */
  static boolean isLeftRefracted(String key) {
    return key.equals("DOPPLER_COUNT") || key.startsWith("RECEIVE_PHASE_CT");
  }

  /** Whether it shifts as the range rate does. */
  boolean isRate() {
    return this == DOPPLER || this == FREQUENCY;
  }

  /** The start of the comment that marks this kind as corrected. The standard has no keyword. */
  String comment() {
    return name() + " corrected for refraction by refractd";
  }

  /** The comment that says that the instrument's own errors are out of this kind too. */
  String calibratedComment() {
    return name() + " calibrated by refractd";
  }
}
