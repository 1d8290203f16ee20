package io.refractd.air;

import static java.lang.Double.NaN;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * A series of maps of vertical electron content, as an IONEX file holds them.
 *
 * <p>Source: Schaer, Gurtner and Feltens, IONEX version 1 (1998). Values are bilinear within a map.
 * Between two maps, each is turned with the Sun before they are blended. Valid from the first map's
 * time to the last's. A global map's last row serves for the pole beyond it.
 */
public final class IonosphereMaps implements ElectronContent {
  private static final double SUN_DEG_PER_NS = 15 / 3600e9;

  /** Maps' own errors are formal ones, and independent maps differ by about this much more. */
  private static final double LEAST_SIGMA_TECU = 1.5;

  private static final double SIGMA_SHARE = 0.1;

  /** Rounding may put a point that is on a map's edge this share of a cell beyond it. */
  private static final double EDGE = 1e-9;

  /** Evenly spaced latitudes or longitudes. The step may be negative. */
  public record Axis(double firstDeg, double stepDeg, int count) {
    public Axis {
      if (count < 2 || !(Math.abs(stepDeg) > 0) || !Double.isFinite(firstDeg + stepDeg)) {
        throw new IllegalArgumentException("a map needs two or more points each way");
      }
    }

    double spanDeg() {
      return Math.abs(stepDeg) * (count - 1);
    }
  }

  private final double shellHeightM;
  private final Axis latitudes;
  private final Axis longitudes;
  private final double rowsPerDeg;
  private final double turnsPerDeg;
  private final double columnsPerTurn;

  /** How fast the maps turn with the Sun. A regional map would turn its edge into view. */
  private final double turnDegPerNs;

  private final long[] timesNs;
  private final float[][] tecu;
  private final float[][] rmsTecu;

  /**
   * Takes maps in the order of their times. Each has a row for each latitude, and NaN for a gap.
   *
   * @param rmsTecu a map of errors for each map of content, or none at all
   */
  public IonosphereMaps(
      double shellHeightM,
      Axis latitudes,
      Axis longitudes,
      long[] timesNs,
      List<float[]> tecu,
      List<float[]> rmsTecu) {
    this.shellHeightM = shellHeightM;
    this.latitudes = latitudes;
    this.longitudes = longitudes;
    rowsPerDeg = 1 / latitudes.stepDeg();
    turnsPerDeg = Math.signum(longitudes.stepDeg()) / 360;
    columnsPerTurn = 360 / Math.abs(longitudes.stepDeg());
    turnDegPerNs = longitudes.spanDeg() < 360 ? 0 : SUN_DEG_PER_NS;
    this.timesNs = timesNs.clone();
    this.tecu = copy(tecu);
    this.rmsTecu = copy(rmsTecu);
    if (tecu.size() < 2 || tecu.size() != timesNs.length) {
      throw new IllegalArgumentException("there must be two or more maps, each with its time");
    }
    if (!rmsTecu.isEmpty() && rmsTecu.size() != tecu.size()) {
      throw new IllegalArgumentException("some maps have errors, and others have none");
    }
    for (int i = 1; i < timesNs.length; i++) {
      if (timesNs[i] <= timesNs[i - 1]) {
        throw new IllegalArgumentException("the maps are not in the order of their times");
      }
    }
  }

  public Instant start() {
    return Instant.EPOCH.plusNanos(timesNs[0]);
  }

  public Instant end() {
    return Instant.EPOCH.plusNanos(timesNs[timesNs.length - 1]);
  }

  @Override
  public double shellHeightM() {
    return shellHeightM;
  }

  @Override
  public double verticalTecu(long timeNs, double latitudeDeg, double longitudeDeg) {
    return blend(tecu, timeNs, latitudeDeg, longitudeDeg);
  }

  @Override
  public double sigmaTecu(
      long timeNs, double latitudeDeg, double longitudeDeg, double verticalTecu) {
    double stated = rmsTecu.length == 0 ? NaN : blend(rmsTecu, timeNs, latitudeDeg, longitudeDeg);
    double least = LEAST_SIGMA_TECU + SIGMA_SHARE * verticalTecu;
    return stated > least ? stated : least;
  }

  /** The memory that the maps take. */
  public long bytes() {
    return (long) Float.BYTES
        * latitudes.count()
        * longitudes.count()
        * (tecu.length + rmsTecu.length);
  }

  private double blend(float[][] maps, long timeNs, double latitudeDeg, double longitudeDeg) {
    if (timeNs < timesNs[0] || timeNs > timesNs[timesNs.length - 1]) {
      return NaN;
    }
    int lastRow = latitudes.count() - 1;
    double y = (latitudeDeg - latitudes.firstDeg()) * rowsPerDeg;
    if (!(y >= 0 && y <= lastRow)) {
      if (!(latitudes.spanDeg() >= 170 || (y > -EDGE && y < lastRow + EDGE))) {
        return NaN;
      }
      y = Math.max(0, Math.min(lastRow, y));
    }
    int found = Arrays.binarySearch(timesNs, timeNs);
    if (found >= 0) {
      return within(maps[found], y, longitudeDeg);
    }
    int later = -found - 1;
    double sinceNs = (double) (timeNs - timesNs[later - 1]);
    double untilNs = (double) (timesNs[later] - timeNs);
    double weight = sinceNs / (sinceNs + untilNs);
    double before = within(maps[later - 1], y, longitudeDeg + turnDegPerNs * sinceNs);
    double after = within(maps[later], y, longitudeDeg - turnDegPerNs * untilNs);
    return before + weight * (after - before);
  }

  /** Takes the latitude as a number of rows. */
  private double within(float[] map, double y, double longitudeDeg) {
    int columns = longitudes.count();
    double turns = (longitudeDeg - longitudes.firstDeg()) * turnsPerDeg;
    double x = (turns - Math.floor(turns)) * columnsPerTurn;
    if (!(x < columns - 1 + EDGE)) {
      return NaN;
    }
    int row = Math.min((int) y, latitudes.count() - 2);
    int column = Math.min((int) x, columns - 2);
    int at = row * columns + column;
    int below = at + columns;
    double first = map[at] + (x - column) * (map[at + 1] - map[at]);
    double second = map[below] + (x - column) * (map[below + 1] - map[below]);
    return first + (y - row) * (second - first);
  }

  private float[][] copy(List<float[]> maps) {
    if (maps.stream().anyMatch(map -> map.length != latitudes.count() * longitudes.count())) {
      throw new IllegalArgumentException("a map does not fill its grid");
    }
    return maps.stream().map(float[]::clone).toArray(float[][]::new);
  }
}
