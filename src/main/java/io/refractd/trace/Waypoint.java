package io.refractd.trace;

import static java.lang.Double.NaN;

import io.refractd.air.Profile;
import java.util.ArrayList;
import java.util.List;

/**
 * A place that each ray of a {@link NearPiece} passes, where one cell ends and the next begins.
 *
 * @param heightM a level above the station, which the ray crosses upward or downward
 * @param aheadM instead, the measured range from the waypoint before, for the lowest ray; else NaN
 * @param widerM how much more that is for the highest
 */
record Waypoint(double heightM, boolean upward, double aheadM, double widerM) {
  // Cells this small pass their checks, except close to a duct.
  private static final double THICKEST_AT_GROUND_M = 50;
  private static final double THICKEST_BELOW_M = 100;
  private static final double LONGEST_AT_STATION_M = 5000;
  private static final double SHORTEST_M = 300;
  private static final double MOST_CHANGE = 0.25;

  /**
   * Follows a ray here; false if it does not come this way.
   *
   * @param t how far its elevation is across the piece, from 0 to 1
   * @param fromM its range at the waypoint before
   */
  boolean isReachedBy(Ray ray, double t, double fromM) {
    double toM = fromM + aheadM + t * widerM;
    return Double.isNaN(aheadM)
        ? ray.toLevel(heightM, upward)
        : toM >= ray.rangeM() && ray.toRange(toM) && !ray.hasTurnedDown() && !ray.isBlocked();
  }

  /** The waypoints after the station, in their order, for the rays between two elevations. */
  static List<Waypoint> along(Profile air, double fromDeg, double toDeg) {
    if (fromDeg >= RayTable.LOWEST_DEG) {
      return above(air);
    }
    Ray low = new Ray().launch(air, 0, fromDeg);
    List<Waypoint> levels = fromDeg < 0 ? below(air, low) : new ArrayList<>();
    if (fromDeg >= 0 || low.toLevel(0, true)) {
      levels.addAll(above(air));
    }
    return spaced(levels, low.launch(air, 0, fromDeg), new Ray().launch(air, 0, toDeg));
  }

  /** The profile's levels above the station, and more where a layer is too thick for a cubic. */
  private static List<Waypoint> above(Profile air) {
    List<Waypoint> all = new ArrayList<>();
    for (int layer = air.layerAt(0); layer + 1 < air.levels(); layer++) {
      double baseM = Math.max(0, air.heightM(layer));
      double topM = air.heightM(layer + 1);
      // Thin air may change by a larger factor, for the same error.
      double change = Math.abs(air.slopePerM(layer)) * Math.sqrt(Math.sqrt(air.phaseN(layer)));
      double perM = Math.max(change / MOST_CHANGE, 1 / (THICKEST_AT_GROUND_M + baseM / 4));
      int parts = (int) Math.ceil((topM - baseM) * perM);
      for (int left = parts - 1; left >= 0; left--) {
        all.add(new Waypoint(topM - (topM - baseM) * left / parts, true, NaN, NaN));
      }
    }
    return all;
  }

  /** The levels that a falling ray crosses, to the ground or else back up to the station's. */
  private static List<Waypoint> below(Profile air, Ray ray) {
    List<Waypoint> all = new ArrayList<>();
    int highest = air.layerAt(-Double.MIN_VALUE);
    int level = highest;
    while (level >= 0 && air.heightM(level) < 0 && ray.toLevel(air.heightM(level), false)) {
      all.add(new Waypoint(air.heightM(level--), false, NaN, NaN));
    }
    if (level >= 0) {
      while (level < highest) {
        all.add(new Waypoint(air.heightM(++level), true, NaN, NaN));
      }
      all.add(new Waypoint(0, true, NaN, NaN));
    }
    return all;
  }

  /**
   * A low ray is long in each layer, so this adds waypoints by range between the levels. They end
   * where the piece's two outermost rays part ways.
   */
  private static List<Waypoint> spaced(List<Waypoint> levels, Ray low, Ray high) {
    List<Waypoint> all = new ArrayList<>();
    for (Waypoint level : levels) {
      double fromM = low.rangeM();
      double highFromM = high.rangeM();
      double dropM = low.heightM() - level.heightM;
      boolean lowArrives = low.toLevel(level.heightM, level.upward);
      boolean shared = high.toLevel(level.heightM, level.upward) && lowArrives;
      double lowM = low.rangeM() - fromM;
      double highM = high.rangeM() - highFromM;
      if (!shared) {
        lowM = 0.99 * Math.min(lowM, highM);
        highM = lowM;
      }
      double mostM = Math.max(lowM, highM);
      double cellM = Math.min(LONGEST_AT_STATION_M, SHORTEST_M + mostM / 3) + fromM / 8;
      double parts = Math.ceil(Math.max(mostM / cellM, dropM / THICKEST_BELOW_M));
      for (int part = shared ? 1 : 0; part < parts; part++) {
        all.add(new Waypoint(NaN, false, lowM / parts, (highM - lowM) / parts));
      }
      if (!shared) {
        break;
      }
      all.add(level);
    }
    return all;
  }
}
