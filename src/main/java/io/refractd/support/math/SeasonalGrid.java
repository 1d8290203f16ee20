package io.refractd.support.math;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Yearly cycles of some quantities, in square cells that cover the globe. */
public final class SeasonalGrid {
  /** A cycle is a constant, and the amplitudes of cos a, sin a, cos 2a and sin 2a. */
  public static final int TERMS = 5;

  private final int[][] cells;

  /** Takes a line of whole numbers for each cell: eastward from 0°, in rows from the south. */
  public SeasonalGrid(List<String> lines) {
    cells =
        lines.stream()
            .map(line -> Arrays.stream(line.split(" ")).mapToInt(Integer::parseInt).toArray())
            .toArray(int[][]::new);
  }

  /**
   * The cycle that starts at a place in each line, interpolated between the cells' centres. With no
   * time it is the constant.
   */
  public double at(int first, double latitudeDeg, double longitudeDeg, @Nullable Instant time) {
    int rows = (int) Math.round(Math.sqrt(cells.length / 2.0));
    int columns = 2 * rows;
    double stepDeg = 180.0 / rows;
    double y = Math.max(0, Math.min(rows - 1, (latitudeDeg + 90) / stepDeg - 0.5));
    double x = longitudeDeg / stepDeg - 0.5;
    int south = Math.min(rows - 2, (int) y);
    int west = (int) Math.floor(x);
    double[] year = time == null ? new double[] {1} : harmonics(time);
    double sum = 0;
    for (int row = south; row <= south + 1; row++) {
      for (int column = west; column <= west + 1; column++) {
        int[] cell = cells[row * columns + Math.floorMod(column, columns)];
        double weight = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column));
        for (int k = 0; k < year.length; k++) {
          sum += weight * year[k] * cell[first + k];
        }
      }
    }
    return sum;
  }

  private static double[] harmonics(Instant time) {
    double a = 2 * Math.PI * time.atOffset(ZoneOffset.UTC).getDayOfYear() / 365.25;
    return new double[] {1, Math.cos(a), Math.sin(a), Math.cos(2 * a), Math.sin(2 * a)};
  }
}
