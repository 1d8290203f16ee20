package io.refractd.tool.correct;

import io.refractd.orbit.GroundStation;

/**
 * A measurement beside what a perfect instrument would have read through the same air. What is
 * unknown is NaN.
 *
 * @param ray over the top, if the measurement is
 * @param rates how fast the truth changes each second; zeros if it stands still
 * @param isTagKnown if not, the truth is for a tag that names the instant at the target
 * @param rangeSigmaM with the next, the error of the air
 * @param truthSigmaM with the next, the errors of the target's position and of the site's height
 */
public record Comparison(
    long timeNs,
    GroundStation.Look measured,
    GroundStation.Look ray,
    GroundStation.Look rates,
    boolean isTagKnown,
    double rangeSigmaM,
    double elevationSigmaDeg,
    double truthSigmaM,
    double siteSigmaM) {}
