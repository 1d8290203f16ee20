package io.refractd.model;

import static java.lang.Double.NaN;

/** Solves a formula for the other kind of elevation, apparent or true, by the secant method. */
final class Inversion {
  private static final int USUAL_STEPS = 4;
  private static final int MOST_STEPS = 40;
  private static final double TOLERANCE_DEG = 1e-10;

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

  /** If the search is slow to end, it settles for a miss of less than settleDeg. */
  static void solve(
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
    boolean ducted = false;
    for (int step = 0; step < MOST_STEPS && !Double.isNaN(guessDeg); step++) {
      if (seekApparent) {
        model.fromApparent(rangeM, guessDeg, out);
      } else {
        model.fromTrue(rangeM, guessDeg, out);
      }
      double missDeg = guessDeg - givenDeg + (seekApparent ? -1 : 1) * out.elevationDeg();
      if (Math.abs(missDeg) < TOLERANCE_DEG
          || (step >= USUAL_STEPS && Math.abs(missDeg) < settleDeg)) {
        return;
      }
      if (Double.isNaN(missDeg)) {
        // This guess has no value. Go back toward the last one that had, or else up out of a duct.
        ducted |= out.isDucted();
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
    if (ducted) {
      out.setDucted();
    } else {
      out.setMeaningless();
    }
  }
}
