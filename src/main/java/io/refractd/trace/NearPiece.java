package io.refractd.trace;

import io.refractd.air.Profile;
import io.refractd.support.math.QuinticPiece;
import java.util.Arrays;
import java.util.List;

/**
 * The corrections for targets inside the air, over one piece of elevation. Immutable.
 *
 * <p>A profile has a kink at each level, so each cell of this table is within one layer, in which
 * all is smooth. For each {@link Waypoint}, quintics in elevation give the measured range to it,
 * and there the range correction, the drop (the angle correction times the range), and the slopes
 * of those two along the ray. Between waypoints both are cubics in range. They and their slopes are
 * therefore continuous, as a rate needs. Traced rays check each cell, and one that fails is never
 * used.
 */
final class NearPiece {
  private static final int TERMS = QuinticPiece.TERMS;
  private static final int RANGE = 0;
  private static final int DELAY = TERMS;
  private static final int DELAY_SLOPE = 2 * TERMS;
  private static final int DROP = 3 * TERMS;
  private static final int DROP_SLOPE = 4 * TERMS;
  private static final int STRIDE = 5 * TERMS;

  /** The error in elevation peaks at these places. A duct makes the lower one the worse. */
  private static final double[] CHECKED_AT = {0.04, 0.5};

  /** A falling ray may graze a level at either end. */
  static final double[] LOW_CHECKED_AT = {0.04, 0.5, 0.96};

  // The checks leave a margin of five to the promised 1 mm and 0.1 arcseconds.
  private static final double TOLERANCE_M = 2e-4;
  private static final double TOLERANCE_DEG = 0.02 / 3600;

  // A rate is a difference over 0.02° and a share of the range, so a short range must be more
  // exact.
  // These hold it to 1 mm/s for each km/s. The levels show the error in elevation.
  private static final double LEVEL_TOLERANCE_PER_M = 3e-10;
  private static final double MIDDLE_TOLERANCE_PER_M = 2e-9;

  private static final double ROUNDING_M = 2e-8;

  // A first guess at the layer is kept for 128 heights in each doubling, from about 5 m up.
  private static final int GUESS_SHIFT = 45;
  private static final long FIRST_GUESS = Double.doubleToRawLongBits(0x1p26) >> GUESS_SHIFT;

  /** The station comes first, and then each waypoint. */
  private final double[] terms;

  private final boolean[] served;
  private final char[] guesses;
  private final boolean reachesTop;
  private final FarPiece far;
  private final double fromDeg;
  private final double perDeg;

  // The Earth's diameter times the sine of the elevation, as a parabola across the piece.
  private final double lift;
  private final double liftSlope;
  private final double liftCurve;

  NearPiece(Profile air, double fromDeg, double widthDeg, FarPiece far) {
    this.far = far;
    this.fromDeg = fromDeg;
    perDeg = 1 / widthDeg;
    List<Waypoint> route = Waypoint.along(air, fromDeg, fromDeg + widthDeg);
    int layers = route.size();
    terms = new double[(layers + 1) * STRIDE];
    Ray ray = new Ray();
    int crossed = layers;
    for (int node = 0; node < TERMS; node++) {
      ray.launch(air, 0, fromDeg + widthDeg * QuinticPiece.node(node));
      crossed = record(ray, route, crossed, node);
    }
    double[] values = new double[TERMS];
    for (int at = 0; at < (crossed + 1) * STRIDE; at += TERMS) {
      System.arraycopy(terms, at, values, 0, TERMS);
      QuinticPiece.fit(values, terms, at);
    }
    served = new boolean[crossed];
    Arrays.fill(served, true);
    for (double t : isLow() ? LOW_CHECKED_AT : CHECKED_AT) {
      check(ray.launch(air, 0, fromDeg + widthDeg * t), route, t);
    }
    reachesTop =
        crossed > 0
            && served[crossed - 1]
            && route.get(crossed - 1).heightM() == air.heightM(air.levels() - 1);

    double diameterM = Math.copySign(2 * air.radiusM(), fromDeg);
    lift = diameterM * Math.sin(Math.toRadians(fromDeg));
    double middle = diameterM * Math.sin(Math.toRadians(fromDeg + widthDeg / 2)) - lift;
    double end = diameterM * Math.sin(Math.toRadians(fromDeg + widthDeg)) - lift;
    liftSlope = 4 * middle - end;
    liftCurve = end - liftSlope;
    guesses = guesses();
  }

  /** Gives the corrections to the answer, if the target is in a cell that passed its checks. */
  NearTable.Found lookUp(double rangeM, double elevationDeg, RayTable.Answer answer) {
    double t = (elevationDeg - fromDeg) * perDeg;
    if (rangeM >= far.leastRangeM) {
      return far.lookUp(rangeM, t, answer);
    }
    if (served.length == 0) {
      return NearTable.Found.NOTHING;
    }
    int layer = guesses[Math.max(0, Math.min(guesses.length - 1, guess(rangeM, t)))];
    double fromM = rangeM(layer, t);
    double toM = rangeM(layer + 1, t);
    while (rangeM < fromM && layer > 0) {
      toM = fromM;
      fromM = rangeM(--layer, t);
    }
    while (rangeM > toM) {
      if (++layer == served.length) {
        return reachesTop ? far.lookUp(rangeM, t, answer) : NearTable.Found.NOTHING;
      }
      fromM = toM;
      toM = rangeM(layer + 1, t);
    }
    if (!served[layer]) {
      return NearTable.Found.NOTHING;
    }
    // Each step waits for the one before, so divisions are kept out of that chain where they can
    // be.
    double perM = 1 / rangeM;
    double intoM = rangeM - fromM;
    double part = intoM / (toM - fromM);
    int at = layer * STRIDE;
    answer.corrections(cubic(at + DELAY, t, intoM, part), cubic(at + DROP, t, intoM, part) * perM);
    return NearTable.Found.INSIDE_AIR;
  }

  private boolean isLow() {
    return fromDeg < RayTable.LOWEST_DEG;
  }

  private double rangeM(int level, double t) {
    return QuinticPiece.value(terms, level * STRIDE + RANGE, t);
  }

  /** Hermite's cubic across a layer, from a function's values and slopes at its two levels. */
  private double cubic(int at, double t, double intoM, double part) {
    double[] c = terms;
    double byToSlope = QuinticPiece.value(c, at + STRIDE + TERMS, t) * intoM;
    double byFromSlope = QuinticPiece.value(c, at + TERMS, t) * intoM;
    double from = QuinticPiece.value(c, at, t);
    double gain = QuinticPiece.value(c, at + STRIDE, t) - from;
    double rest = 1 - part;
    return (from + part * part * (gain * (3 - 2 * part)))
        + rest * (rest * byFromSlope - part * byToSlope);
  }

  /** Numbers the height that a straight ray would reach, on a logarithmic scale. */
  private int guess(double rangeM, double t) {
    double raised = rangeM * (rangeM + lift + t * (liftSlope + t * liftCurve));
    return (int) ((Double.doubleToRawLongBits(raised) >> GUESS_SHIFT) - FIRST_GUESS);
  }

  private char[] guesses() {
    int layers = Math.min(served.length, Character.MAX_VALUE);
    char[] all = new char[layers == 0 ? 0 : Math.max(1, guess(rangeM(layers, 0.5), 0.5))];
    int next = 0;
    for (int layer = 0; layer < layers; layer++) {
      int end = layer + 1 == layers ? all.length : guess(rangeM(layer + 1, 0.5), 0.5);
      while (next < Math.min(end, all.length)) {
        all[next++] = (char) layer;
      }
    }
    return all;
  }

  /** Keeps one ray's values at each level, and returns how many layers it crossed. */
  private int record(Ray ray, List<Waypoint> route, int layers, int node) {
    terms[DELAY_SLOPE + node] = 1 - 1 / ray.groupIndex();
    for (int level = 1; level <= layers; level++) {
      if (!route.get(level - 1).isReachedBy(ray, QuinticPiece.node(node), ray.rangeM())) {
        return level - 1;
      }
      int at = level * STRIDE + node;
      double rangeM = ray.rangeM();
      double offsetM = ray.offsetM();
      double alongM = rangeM - ray.delayM();
      // The ray advances along its tangent, which is at this small angle to the straight line.
      double slip = slipRad(offsetM / alongM);
      double delayM = rangeM - Math.sqrt(alongM * alongM + offsetM * offsetM);
      double angleDeg = ray.bendingDeg() - Math.toDegrees(slip);
      double square = slip * slip;
      double advance = 1 / ray.groupIndex();
      terms[at + RANGE] = rangeM;
      terms[at + DELAY] = delayM;
      terms[at + DELAY_SLOPE] = 1 - advance * (1 - square * (0.5 - square / 24));
      terms[at + DROP] = angleDeg * rangeM;
      terms[at + DROP_SLOPE] =
          angleDeg + Math.toDegrees(slip * (1 - square / 6)) * advance * rangeM / (rangeM - delayM);
    }
    return layers;
  }

  /** Compares each cell with a ray at its bottom, middle and top. */
  private void check(Ray ray, List<Waypoint> route, double t) {
    // Low pieces have cells of their own, so any error in one is a step at its edge.
    double middlePerM = isLow() ? LEVEL_TOLERANCE_PER_M : MIDDLE_TOLERANCE_PER_M;
    boolean bottomAgrees = true;
    for (int layer = 0; layer < served.length; layer++) {
      double fromM = ray.rangeM();
      double middleM = (fromM + rangeM(layer + 1, t)) / 2;
      boolean middleAgrees =
          middleM > fromM && ray.toRange(middleM) && agrees(ray, layer, t, middlePerM);
      boolean topAgrees =
          route.get(layer).isReachedBy(ray, t, fromM)
              && agrees(ray, layer, t, LEVEL_TOLERANCE_PER_M);
      served[layer] &= bottomAgrees && middleAgrees && topAgrees;
      bottomAgrees = topAgrees;
    }
  }

  private boolean agrees(Ray ray, int layer, double t, double tolerancePerM) {
    double rangeM = ray.rangeM();
    double fromM = rangeM(layer, t);
    double spanM = rangeM(layer + 1, t) - fromM;
    double part = (rangeM - fromM) / spanM;
    double offsetM = ray.offsetM();
    double alongM = rangeM - ray.delayM();
    double delayM = rangeM - Math.sqrt(alongM * alongM + offsetM * offsetM);
    double angleDeg = ray.bendingDeg() - Math.toDegrees(slipRad(offsetM / alongM));
    double missM = cubic(layer * STRIDE + DELAY, t, rangeM - fromM, part) - delayM;
    double missDeg = cubic(layer * STRIDE + DROP, t, rangeM - fromM, part) / rangeM - angleDeg;
    return spanM > 0
        && Math.abs(missM) < Math.min(TOLERANCE_M, ROUNDING_M + tolerancePerM * rangeM)
        && Math.abs(missDeg) < TOLERANCE_DEG;
  }

  /** The arctangent. A series is far quicker than the JDK's, which would double a piece's cost. */
  private static double slipRad(double tangent) {
    double square = tangent * tangent;
    return square < 1e-3 ? tangent * (1 - square * (1.0 / 3 - square / 5)) : Math.atan(tangent);
  }
}
