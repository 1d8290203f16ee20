package io.refractd.air;

import static java.lang.Double.NaN;

import java.util.Arrays;
import java.util.List;

/**
 * A series of maps of vertical electron content, as an IONEX file holds them.
 *
 * <p>Source: Schaer, Gurtner and Feltens, IONEX version 1 (1998). Values are bilinear within a map.
 * Between two maps, each is turned with the Sun before they are blended. Valid from the first map's
 * time to the last's, and a lone map for an hour either side. A row near a pole serves for the
 * pole.
 */
public final class IonosphereMaps implements ElectronContent {
  /** A map holds its content in steps of this much. */
  public static final double STEP_TECU = 1 / 30.0;

  /** What a map holds where the content is unknown. */
  public static final short GAP = Short.MIN_VALUE;

  private static final long LONE_LIFE_NS = 3_600_000_000_000L;
  private static final double POLAR_DEG = 85;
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

    public double atDeg(int index) {
      return firstDeg + index * stepDeg;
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
  private final short[][] tecu;
  private final short[][] rmsTecu;

  /**
   * Takes maps, and keeps them, in the order of their times. Each has a row for each latitude.
   *
   * @param isGlobal whether they are of the whole globe, or were cut from such maps
   * @param rmsTecu a map of errors for each map of content, or none at all
   */
  public IonosphereMaps(
      double shellHeightM,
      Axis latitudes,
      Axis longitudes,
      boolean isGlobal,
      long[] timesNs,
      List<short[]> tecu,
      List<short[]> rmsTecu) {
    this.shellHeightM = shellHeightM;
    this.latitudes = latitudes;
    this.longitudes = longitudes;
    rowsPerDeg = 1 / latitudes.stepDeg();
    turnsPerDeg = Math.signum(longitudes.stepDeg()) / 360;
    columnsPerTurn = 360 / Math.abs(longitudes.stepDeg());
    turnDegPerNs = isGlobal ? SUN_DEG_PER_NS : 0;
    this.timesNs = timesNs.clone();
    this.tecu = tecu.toArray(short[][]::new);
    this.rmsTecu = rmsTecu.toArray(short[][]::new);
    if (tecu.isEmpty() || tecu.size() != timesNs.length) {
      throw new IllegalArgumentException("each map must have its time");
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

  public boolean isLone() {
    return timesNs.length == 1;
  }

  public long startNs() {
    return timesNs[0] - (isLone() ? LONE_LIFE_NS : 0);
  }

  public long endNs() {
    return timesNs[timesNs.length - 1] + (isLone() ? LONE_LIFE_NS : 0);
  }

  @Override
  public double shellHeightM() {
    return shellHeightM;
  }

  @Override
  public void read(long timeNs, double latitudeDeg, double longitudeDeg, Column out) {
    double y = row(latitudeDeg);
    boolean covered = timeNs >= startNs() && timeNs <= endNs() && !Double.isNaN(y);
    out.tecu = covered ? 0 : NaN;
    out.sigmaTecu = 0;
    if (!covered) {
      return;
    }
    int found = isLone() ? 0 : Arrays.binarySearch(timesNs, timeNs);
    int map = found >= 0 ? found : -found - 2;
    double sinceNs = (double) (timeNs - timesNs[map]);
    double weight = 0;
    if (found < 0) {
      double untilNs = (double) (timesNs[map + 1] - timeNs);
      weight = sinceNs / (sinceNs + untilNs);
      add(map + 1, weight, y, longitudeDeg - turnDegPerNs * untilNs, out);
    }
    add(map, 1 - weight, y, longitudeDeg + turnDegPerNs * sinceNs, out);
    double aged = isLone() ? Math.abs(sinceNs) / LONE_LIFE_NS : 0;
    double least = LEAST_SIGMA_TECU + SIGMA_SHARE * (1 + aged) * out.tecu;
    out.sigmaTecu = out.sigmaTecu > least ? out.sigmaTecu : least;
  }

  /** The memory that the maps take. */
  public long bytes() {
    return (long) Short.BYTES
        * latitudes.count()
        * longitudes.count()
        * (tecu.length + rmsTecu.length);
  }

  /** A latitude as a number of rows, or NaN if it is off the maps. */
  private double row(double latitudeDeg) {
    int lastRow = latitudes.count() - 1;
    double y = (latitudeDeg - latitudes.firstDeg()) * rowsPerDeg;
    if (y >= 0 && y <= lastRow) {
      return y;
    }
    double edgeDeg = latitudes.atDeg(y < 0 ? 0 : lastRow);
    boolean isPolar = edgeDeg * Math.signum(latitudeDeg - edgeDeg) >= POLAR_DEG;
    return isPolar || (y > -EDGE && y < lastRow + EDGE) ? Math.max(0, Math.min(lastRow, y)) : NaN;
  }

  /** Adds a share of one map's content and error. */
  private void add(int map, double share, double y, double longitudeDeg, Column out) {
    int columns = longitudes.count();
    double turns = (longitudeDeg - longitudes.firstDeg()) * turnsPerDeg;
    double x = (turns - Math.floor(turns)) * columnsPerTurn;
    if (!(x < columns - 1 + EDGE)) {
      out.tecu = NaN;
      return;
    }
    int row = Math.min((int) y, latitudes.count() - 2);
    int column = Math.min((int) x, columns - 2);
    int at = row * columns + column;
    out.tecu += share * STEP_TECU * within(tecu[map], at, at + columns, x - column, y - row);
    if (rmsTecu.length > 0) {
      out.sigmaTecu +=
          share * STEP_TECU * within(rmsTecu[map], at, at + columns, x - column, y - row);
    }
  }

  private static double within(short[] map, int at, int below, double across, double down) {
    if (map[at] == GAP || map[at + 1] == GAP || map[below] == GAP || map[below + 1] == GAP) {
      return NaN;
    }
    double first = map[at] + across * (map[at + 1] - map[at]);
    double second = map[below] + across * (map[below + 1] - map[below]);
    return first + down * (second - first);
  }
}
