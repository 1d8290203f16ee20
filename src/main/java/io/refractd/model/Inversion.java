package io.refractd.model;

import static java.lang.Double.NaN;

/** Solves a model for the other kind of elevation, apparent or true. */
final class Inversion {
  private static final int USUAL_STEPS = 4;
  private static final int MOST_STEPS = 40;
  private static final double TOLERANCE_DEG = 1e-10;
  private static final int SWEEP_STEPS = 32;

  private Inversion() {}

  /** Corrects an apparent elevation with a formula that takes the true one. */
  static void fromApparent(
      PreparedModel model, double rangeM, double elevationDeg, Correction out) {
    solve(model, false, rangeM, elevationDeg, 0, out);
  }

  /** Corrects a true elevation with a formula that takes the apparent one. */
  static void fromTrue(
      PreparedModel model, double rangeM, double trueElevationDeg, Correction out) {
    solve(model, true, rangeM, trueElevationDeg, 0, out);
  }

  /**
   * The secant method. If it is slow to end, it settles for a miss of less than settleDeg.
   *
   * @return whether it found a solution
   */
  static boolean solve(
      PreparedModel model,
      boolean seekApparent,
      double rangeM,
      double givenDeg,
      double settleDeg,
      Correction out) {
    // A target just below the horizon is seen above it, where the formula exists.
    double guessDeg = seekApparent ? Math.max(givenDeg, 0.5) : givenDeg;
    double lastGuessDeg = NaN;
    double lastMissDeg = NaN;

    for (int step = 0; step < MOST_STEPS && !Double.isNaN(guessDeg); step++) {
      if (seekApparent) {
        model.fromApparent(rangeM, guessDeg, out);
      } else {
        model.fromTrue(rangeM, guessDeg, out);
      }
      double missDeg = guessDeg - givenDeg + (seekApparent ? -1 : 1) * out.elevationDeg();
      if (Math.abs(missDeg) < TOLERANCE_DEG
          || (step >= USUAL_STEPS && Math.abs(missDeg) < settleDeg)) {
        return true;
      }
      if (Double.isNaN(missDeg)) {
        // This guess has no value. Go back toward the last one that had, or else up out of a duct.

        guessDeg =
            Double.isNaN(lastGuessDeg) ? Math.min(90, guessDeg + 1) : (guessDeg + lastGuessDeg) / 2;
        continue;
      }
      double slope =
          Double.isNaN(lastGuessDeg) ? 1 : (missDeg - lastMissDeg) / (guessDeg - lastGuessDeg);
      lastGuessDeg = guessDeg;
      lastMissDeg = missDeg;
      guessDeg -= missDeg / slope;
    }
    out.setMeaningless();
    return false;
  }

  /**
   * Looks for the highest apparent elevation in a span whose ray ends at a true one. This serves
   * near a duct, where rays cross each other and leave gaps, so that a secant may go astray.
   */
  static boolean sweep(
      PreparedModel model,
      double rangeM,
      double trueDeg,
      double fromDeg,
      double toDeg,
      double settleDeg,
      Correction out) {
    double stepDeg = (fromDeg - toDeg) / SWEEP_STEPS;
    boolean over = missDeg(model, rangeM, trueDeg, fromDeg, out) > 0;
    for (int step = 1; step <= SWEEP_STEPS && stepDeg > 0; step++) {
      double lowDeg = fromDeg - step * stepDeg;
      if (over == (missDeg(model, rangeM, trueDeg, lowDeg, out) > 0)) {
        continue;
      }
      double missDeg = NaN;
      for (double halfDeg = stepDeg / 2; halfDeg > TOLERANCE_DEG; halfDeg /= 2) {
        missDeg = missDeg(model, rangeM, trueDeg, lowDeg + halfDeg, out);
        lowDeg += over == (missDeg > 0) ? 0 : halfDeg;
      }
      if (Math.abs(missDeg) < settleDeg) {
        return true;
      }
      over = !over;
    }
    return false;
  }

  /** How far above the target a ray ends. If it has no end it is NaN, and counts as too low. */
  private static double missDeg(
      PreparedModel model, double rangeM, double trueDeg, double apparentDeg, Correction out) {
    model.fromApparent(rangeM, apparentDeg, out);
    return apparentDeg - out.elevationDeg() - trueDeg;
  }
}
