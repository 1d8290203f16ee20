package io.refractd.tool.calibrate;

import io.refractd.orbit.GroundStation;
import io.refractd.sample.Calibration;
import io.refractd.sample.Survey;

/** One of the three things that an instrument measures. */
enum Channel {
  RANGE("range", "m", 1e-4),
  AZIMUTH("azimuth", "deg", 1e-7),
  ELEVATION("elevation", "deg", 1e-7);

  final String label;
  final String unit;

  /** No noise is taken to be smaller than this, which is the rounding of a table. */
  final double least;

  Channel(String label, String unit, double least) {
    this.label = label;
    this.unit = unit;
    this.least = least;
  }

  double of(GroundStation.Look look) {
    return switch (this) {
      case RANGE -> look.rangeM();
      case AZIMUTH -> look.azimuthDeg();
      case ELEVATION -> look.elevationDeg();
    };
  }

  double noise(Survey.Noise noise) {
    return of(new GroundStation.Look(noise.rangeM(), noise.azimuthDeg(), noise.elevationDeg()));
  }

  /** What a calibration adds to this channel, for a ray and for its rates of change. */
  double error(Calibration calibration, GroundStation.Look ray, GroundStation.Look rates) {
    double own =
        switch (this) {
          case RANGE -> calibration.rangeErrorM();
          case AZIMUTH -> calibration.azimuthErrorDeg(ray.azimuthDeg(), ray.elevationDeg());
          case ELEVATION -> calibration.elevationErrorDeg(ray.azimuthDeg(), ray.elevationDeg());
        };
    return own - calibration.timeBiasS() * of(rates);
  }
}
