package io.refractd.model;

import java.util.List;

/**
 * A model's measured error at each of the {@link #ELEVATIONS_DEG}. A sigma is such that 95 % of the
 * errors against rays traced through real soundings lay within twice it.
 *
 * @param rangeM the range's sigma at each elevation, in metres
 * @param elevationDeg the elevation's sigma at each elevation, in degrees
 */
public record ErrorCurve(List<Spread> rangeM, List<Spread> elevationDeg) {
  /** The apparent elevations at which errors are measured, in degrees. */
  public static final List<Double> ELEVATIONS_DEG =
      List.of(0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 90.0);

  /**
   * A sigma in metres or degrees that grows with surface vapour; NaN where the model had no value.
   *
   * @param dry the sigma in dry air
   * @param perHpa the part for each hPa of vapour pressure, which adds in quadrature
   */
  public record Spread(double dry, double perHpa) {
    /** The sigma at a surface vapour pressure in hPa. */
    public double sigma(double vapourHpa) {
      double wet = perHpa * vapourHpa;
      return Math.sqrt(dry * dry + wet * wet);
    }
  }

  /** The models, and ways of using them, whose errors are measured. */
  public enum Case {
    /** {@link SingleLayer}, with the published constants. */
    SINGLE_LAYER,
    /** {@link MariniMurray}, given the apparent elevation. */
    MARINI_MURRAY,
    /** {@link MariniMurray}, given the true elevation. */
    MARINI_MURRAY_GEOMETRIC,
    /** {@link MendesPavlis}, given the apparent elevation. */
    MENDES_PAVLIS,
    /** {@link MendesPavlis}, given the true elevation. */
    MENDES_PAVLIS_GEOMETRIC,
    /** {@link RayTrace#surface} for a radar, from surface weather alone. */
    RAY_TRACE_RADAR,
    /** {@link RayTrace#surface} for a laser, from surface weather alone. */
    RAY_TRACE_LASER,
    /** {@link RayTrace#surface} for a radar, with a measured zenith delay. */
    RAY_TRACE_ZENITH_DELAY,
    /** {@link RayTrace#crpl} for a radar. */
    CRPL_RADAR,
    /** {@link RayTrace#crpl} for a laser. */
    CRPL_LASER
  }

  /** Refuses a curve of the wrong length. */
  public ErrorCurve {
    rangeM = List.copyOf(rangeM);
    elevationDeg = List.copyOf(elevationDeg);
    if (rangeM.size() != ELEVATIONS_DEG.size() || elevationDeg.size() != ELEVATIONS_DEG.size()) {
      throw new IllegalArgumentException("an error curve is incomplete");
    }
  }
}
