package io.refractd.model;

/**
 * The errors that rays through soundings cannot show, because both they and the model take the air
 * to lie in spherical shells. They are added in quadrature to each model's sigmas.
 *
 * @param radioGradientM the RMS size of the gradient of radio delay, in Chen and Herring's sense
 * @param lightGradientM the same for light
 * @param flatteningM the RMS range error at 5° from giving the Earth one curvature in all azimuths
 * @param tiltRad the RMS tilt of the layers of air near the ground
 */
public record UnmodelledErrors(
    double radioGradientM, double lightGradientM, double flatteningM, double tiltRad) {

  /**
   * The gradients are those that an outside tracer found in a global weather model. The tilt is the
   * one that gives such a gradient for light, in air with a scale height of 8 km.
   */
  public static final UnmodelledErrors TYPICAL =
      new UnmodelledErrors(6.1e-4, 2.5e-4, 0.004, 1.1e-4);

  /** Two tracers differ by this much at the zenith in the same air. */
  static final double ZENITH_M = 7e-4;

  /** The refractivity at the ground, which is near enough for a sigma. */
  private static final double SURFACE_REFRACTIVITY = 3e-4;

  private static final double SCALE_HEIGHT_M = 8000;

  public UnmodelledErrors {
    if (!(radioGradientM >= 0 && lightGradientM >= 0 && flatteningM >= 0 && tiltRad >= 0)) {
      throw new IllegalArgumentException("an unmodelled error must be zero or more");
    }
  }

  /** What is left of these in a range, once the flattening and part of the gradients are out. */
  UnmodelledErrors leaving(double gradientShare) {
    return new UnmodelledErrors(
        gradientShare * radioGradientM, gradientShare * lightGradientM, 0, tiltRad);
  }

  double widenRangeM(double sigmaM, boolean laser, double elevationDeg) {
    double gradientM = (laser ? lightGradientM : radioGradientM) * Gradients.mapping(elevationDeg);
    // The curvature's effect falls as the cube of the sine, until the ray is nearly level.
    double curvatureM =
        flatteningM * Math.pow(Gradients.mapping(elevationDeg) / Gradients.mapping(5), 1.5);
    return Math.sqrt(sigmaM * sigmaM + (gradientM * gradientM + curvatureM * curvatureM));
  }

  double widenElevationDeg(double sigmaDeg, boolean laser, double elevationDeg) {
    // Tilted layers bend a ray as level ones would at an elevation that differs by the tilt.
    double sin = Math.sin(Math.toRadians(elevationDeg));

    double bendDeg =
        Math.toDegrees(SURFACE_REFRACTIVITY * tiltRad(laser) / (sin * sin + Gradients.CURVATURE));
    return Math.sqrt(sigmaDeg * sigmaDeg + bendDeg * bendDeg);
  }

  /**
   * The variance of the angle by which tilted layers bend a ray sideways, which is the tilt times
   * the change of refractivity with height, summed along the ray. A NaN range is a star's.
   */
  public double sidewaysVarianceRad2(boolean laser, double rangeM, double sinElevation) {
    double near = rangeM > 0 ? 2 * SCALE_HEIGHT_M / rangeM : 0;
    double zenithRad = SURFACE_REFRACTIVITY * tiltRad(laser);
    return zenithRad
        * zenithRad
        / (sinElevation * sinElevation + Gradients.CURVATURE + near * near);
  }

  private double tiltRad(boolean laser) {
    return laser || lightGradientM == 0 ? tiltRad : tiltRad * radioGradientM / lightGradientM;
  }
}
