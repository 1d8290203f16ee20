package io.refractd.model;

import io.refractd.support.math.Earth;
import io.refractd.support.unit.Quantity;

/**
 * How the radio delay tilts across the sky, as a GNSS receiver estimates it.
 *
 * <p>Source: Chen and Herring (1997). The delay is in metres, to be added to that of level air, and
 * is positive toward the side on which the air is thicker. Valid from 3° up. Light needs gradients
 * of its own, since it hardly sees the vapour that makes most of a radio gradient. Fitted to an
 * outside tracer's rays at 10°, it takes out 89 % of the part that changes sign with direction at
 * 5°.
 *
 * @param northM the gradient toward the north
 * @param eastM the gradient toward the east
 */
public record Gradients(double northM, double eastM) {
  /** Level air. */
  public static final Gradients NONE = new Gradients(0, 0);

  static final double CURVATURE = 0.0032;

  /** The height over which a gradient of radio refractivity fades. */
  static final double SCALE_M = 3000;

  /** Refuses a gradient that no air has, such as one that is given in millimetres. */
  public Gradients {
    Quantity.GRADIENT_NORTH.require(northM);
    Quantity.GRADIENT_EAST.require(eastM);
  }

  /** These, plus a share of the difference between two others. */
  public Gradients plus(double share, Gradients one, Gradients less) {
    return new Gradients(
        northM + share * (one.northM - less.northM), eastM + share * (one.eastM - less.eastM));
  }

  /** Whether both are zero. */
  public boolean isLevel() {
    return northM == 0 && eastM == 0;
  }

  /**
   * The added delay to a target at a true elevation. One inside the air gets only the part below
   * it. This allocates nothing.
   *
   * @param azimuthDeg clockwise from north
   */
  public double delayM(double rangeM, double azimuthDeg, double elevationDeg) {
    double elevationRad = Math.toRadians(Math.max(0, elevationDeg));
    double sin = Math.sin(elevationRad);
    double azimuthRad = Math.toRadians(azimuthDeg);
    double towardM = northM * Math.cos(azimuthRad) + eastM * Math.sin(azimuthRad);
    double scales =
        Math.min(50, (rangeM * sin + rangeM * rangeM / (2 * Earth.MEAN_RADIUS_M)) / SCALE_M);
    return shareBelow(scales) * towardM / (sin * Math.tan(elevationRad) + CURVATURE);
  }

  /** The delay for each metre of gradient along the ray. */
  static double mapping(double elevationDeg) {
    double rad = Math.toRadians(elevationDeg);
    return 1 / (Math.sin(rad) * Math.tan(rad) + CURVATURE);
  }

  /** Each layer counts by its distance from the site, which grows with its height. */
  static double shareBelow(double scaleHeights) {
    return 1 - (1 + scaleHeights) * Math.exp(-scaleHeights);
  }
}
