package io.refractd.format.file.ionosphere;

import io.refractd.air.IonosphereMaps.Axis;
import io.refractd.air.Site;
import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The part of a file's grid that some sites can see through.
 *
 * @param columns the file's column for each one that is kept; they may go round the globe
 */
@SuppressWarnings("ArrayRecordComponent") // it is never compared
record MapWindow(Axis latitudes, Axis longitudes, boolean isGlobal, int firstRow, int[] columns) {
  /** A site on a mountain looks this far below the horizontal. */
  private static final double DIP_DEG = 5;

  /**
   * With no sites, it is the whole grid.
   *
   * @param turnDeg how far a map is turned with the Sun before the next one's time
   */
  static MapWindow of(
      Axis latitudes, Axis longitudes, List<Site> sites, double shellM, double turnDeg) {
    double reachDeg =
        DIP_DEG + Math.toDegrees(Math.acos(Earth.MEAN_RADIUS_M / (Earth.MEAN_RADIUS_M + shellM)));
    DoubleSummaryStatistics rows = new DoubleSummaryStatistics();
    DoubleSummaryStatistics columns = new DoubleSummaryStatistics();
    for (Site site : sites) {
      // Near a pole, this is NaN: the site sees every longitude.
      double acrossDeg =
          Math.toDegrees(Math.asin(Degrees.sin(reachDeg) / Degrees.cos(site.latitudeDeg())));
      double firstDeg = sites.get(0).longitudeDeg();
      double middleDeg = firstDeg + Math.IEEEremainder(site.longitudeDeg() - firstDeg, 360);
      for (int side : new int[] {-1, 1}) {
        rows.accept(index(latitudes, site.latitudeDeg() + side * reachDeg));
        columns.accept(index(longitudes, middleDeg + side * (acrossDeg + turnDeg)));
      }
    }
    int lastRow = latitudes.count() - 1;
    int firstRow = sites.isEmpty() ? 0 : Math.max(0, Math.min(lastRow - 1, (int) rows.getMin()));
    int endRow =
        sites.isEmpty()
            ? lastRow
            : (int) Math.max(firstRow + 1, Math.min(lastRow, rows.getMax() + 1));

    int round = (int) Math.rint(360 / Math.abs(longitudes.stepDeg()));
    boolean isGlobal =
        longitudes.count() >= round
            && Math.abs(round * Math.abs(longitudes.stepDeg()) - 360) < 1e-6;
    boolean isCut = isGlobal && !sites.isEmpty() && columns.getMax() - columns.getMin() < round - 2;
    int first = isCut ? (int) Math.floor(columns.getMin()) : 0;
    int count =
        isCut
            ? (int) Math.floor(columns.getMax()) + 2 - first
            : isGlobal ? round + 1 : longitudes.count();
    return new MapWindow(
        new Axis(latitudes.atDeg(firstRow), latitudes.stepDeg(), endRow + 1 - firstRow),
        new Axis(longitudes.atDeg(first), longitudes.stepDeg(), count),
        isGlobal,
        firstRow,
        IntStream.range(first, first + count)
            .map(i -> isGlobal ? Math.floorMod(i, round) : i)
            .toArray());
  }

  long size() {
    return (long) latitudes.count() * columns.length;
  }

  /** Copies what is kept of one of the file's rows. */
  void keep(int row, short[] values, short[] map) {
    for (int i = 0;
        row >= firstRow && row < firstRow + latitudes.count() && i < columns.length;
        i++) {
      map[(row - firstRow) * columns.length + i] = values[columns[i]];
    }
  }

  private static double index(Axis axis, double deg) {
    return (deg - axis.firstDeg()) / axis.stepDeg();
  }
}
