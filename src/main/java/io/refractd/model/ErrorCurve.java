package io.refractd.model;

import java.util.List;

/**
 * A model's measured error at each of the {@link #ELEVATIONS_DEG}. A sigma is such that 95 % of the
 * errors against rays traced through real soundings lay within twice it.
 *
 * @param nearN the sigma of the mean refractivity below each of {@link NearSigmas#SPANS_M}, in
 *     ordinary weather; empty if it was not measured
 */
public record ErrorCurve(List<Spread> rangeM, List<Spread> elevationDeg, List<Double> nearN) {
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
    public double sigma(double vapourHpa) {
      double wet = perHpa * vapourHpa;
      return Math.sqrt(dry * dry + wet * wet);
    }
  }

  /**
   * The models, and ways of using them, whose errors are measured. A laser's formula is given the
   * apparent elevation, or the true one if it is geometric. The single layer has its published
   * constants, and the ray trace has the surface weather alone, or a measured zenith delay too.
   */
  public enum Case {
    SINGLE_LAYER,
    MARINI_MURRAY,
    MARINI_MURRAY_GEOMETRIC,
    MENDES_PAVLIS,
    MENDES_PAVLIS_GEOMETRIC,
    RAY_TRACE_RADAR,
    RAY_TRACE_LASER,
    RAY_TRACE_ZENITH_DELAY,
    CRPL_RADAR,
    CRPL_LASER,
    ATLAS,
    GEMINI,
    BERMAN_ROCKWELL_RADAR,
    BERMAN_ROCKWELL_LASER,
    BERMAN_ROCKWELL_ABBREVIATED_RADAR,
    BERMAN_ROCKWELL_ABBREVIATED_LASER;

    boolean isLaser() {
      return name().endsWith("_LASER")
          || name().startsWith("MARINI")
          || name().startsWith("MENDES");
    }
  }

  public ErrorCurve {
    rangeM = List.copyOf(rangeM);
    elevationDeg = List.copyOf(elevationDeg);
    nearN = List.copyOf(nearN);
    if (rangeM.size() != ELEVATIONS_DEG.size() || elevationDeg.size() != ELEVATIONS_DEG.size()) {
      throw new IllegalArgumentException("an error curve is incomplete");
    }
    if (!nearN.stream().allMatch(n -> n > 0 && n < 1000)) {
      throw new IllegalArgumentException("a sigma of refractivity must be between 0 and 1000");
    }
  }
}
