package io.refractd.sample;

import static java.lang.Double.NaN;

/**
 * What a sensor's positions need beyond its corrections. What is not given is NaN, and never
 * guessed.
 *
 * @param ellipsoidHeightM above WGS 84
 * @param deflectionNorthArcsec with the next, the plumb line's astronomic direction less the
 *     geodetic one
 */
public record Survey(
    double ellipsoidHeightM,
    double deflectionNorthArcsec,
    double deflectionEastArcsec,
    Noise noise) {
  public static final Survey NONE = new Survey(NaN, 0, 0, new Noise(NaN, NaN, NaN, NaN));

  /** The sigmas of the instrument's own readings. */
  public record Noise(double rangeM, double azimuthDeg, double elevationDeg, double rangeRateMps) {}
}
