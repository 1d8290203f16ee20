package io.refractd.format.file.tdm;

import org.jspecify.annotations.Nullable;

/** The kinds of record that refraction changes. A segment marks each kind as a whole. */
enum Observable {
  RANGE,
  ANGLES,
  DOPPLER;

  /** The kind of a data keyword, or null if it is passed through. */
  static @Nullable Observable of(String key) {
    return switch (key) {
      case "RANGE" -> RANGE;
      case "ANGLE_1", "ANGLE_2" -> ANGLES;
      case "DOPPLER_INSTANTANEOUS", "DOPPLER_INTEGRATED" -> DOPPLER;
      default -> null;
    };
  }

  /** The start of the comment that marks this kind as corrected. The standard has no keyword. */
  String comment() {
    return name() + " corrected for refraction by refractd";
  }
}
