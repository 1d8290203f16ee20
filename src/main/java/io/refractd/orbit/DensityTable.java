package io.refractd.orbit;

import io.refractd.support.text.Decimals;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Densities of the upper air at a few heights. The three that are built in are from the appendix of
 * Cowley (1966). Real air at 400 km varies more than tenfold with the Sun's activity.
 *
 * @param levels the rows, in any order; they are kept from the lowest up
 */
public record DensityTable(List<Level> levels) {
  /** Measured densities may rise a little with height; more than this is a mistake. */
  private static final double MOST_RISE = 2;

  /** Table 4: the average of day and night in 1962 to 1964, when the Sun was quiet. */
  public static final DensityTable KING_HELE =
      of(new double[] {200, 300, 400, 500}, new double[] {2.3e-10, 1.1e-11, 1.4e-12, 2.1e-13});

  /** Table 1: the U.S. Standard Atmosphere of 1962, which suits an active Sun. */
  public static final DensityTable USSA_1962 =
      of(
          new double[] {100, 150, 200, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700},
          new double[] {
            4.97e-7, 1.84e-9, 3.32e-10, 9.98e-11, 3.58e-11, 1.46e-11, 6.50e-12, 3.12e-12, 1.58e-12,
            8.43e-13, 4.64e-13, 2.64e-13, 1.54e-13
          });

  /** The starred rows of table 3: the air at the perigee of Explorer IX, early in 1964. */
  public static final DensityTable KEATING =
      of(
          new double[] {314.7, 322.3, 328.0, 329.3, 338.5, 347.7, 364.8, 372.9},
          new double[] {
            5.62e-12, 4.17e-12, 4.37e-12, 3.98e-12, 2.69e-12, 2.29e-12, 1.55e-12, 1.38e-12
          });

  /**
   * One row of a table.
   *
   * @param heightKm the height above the spherical Earth of {@link Orbit}, in km
   * @param kgPerM3 the air's density there, in kg/m³
   */
  public record Level(double heightKm, double kgPerM3) {
    /** Refuses an impossible height or density. */
    public Level {
      if (!(heightKm >= 0 && heightKm <= 50_000)) {
        throw new IllegalArgumentException(
            "a density's height must be from 0 to 50000 km, not " + Decimals.plain(heightKm));
      }
      if (!(kgPerM3 > 0 && kgPerM3 <= 2)) {
        throw new IllegalArgumentException(
            "a density must be over 0 and at most 2 kg/m3, not " + kgPerM3);
      }
    }
  }

  /** Refuses a table through which no curve can be drawn. */
  public DensityTable {
    levels = levels.stream().sorted(Comparator.comparingDouble(Level::heightKm)).toList();
    if (levels.size() < 2) {
      throw new IllegalArgumentException("a density table needs two heights or more");
    }
    for (int i = 1; i < levels.size(); i++) {
      Level below = levels.get(i - 1);
      Level above = levels.get(i);
      if (above.heightKm() == below.heightKm()) {
        throw new IllegalArgumentException(
            "there are two densities at " + Decimals.plain(above.heightKm()) + " km");
      }
      if (above.kgPerM3() > MOST_RISE * below.kgPerM3()) {
        throw new IllegalArgumentException(
            "density must fall with height, but it more than doubles from "
                + Decimals.plain(below.heightKm())
                + " to "
                + Decimals.plain(above.heightKm())
                + " km");
      }
    }
  }

  /**
   * Cowley's curve, in which height is a least-squares parabola in the logarithm of density.
   *
   * @throws IllegalArgumentException if no parabola follows the table
   */
  public Density parabola() {
    return DensityCurves.parabola(this);
  }

  /**
   * The curve through every row, exponential between them.
   *
   * @throws IllegalArgumentException if density does not fall at both ends of the table
   */
  public Density interpolated() {
    return DensityCurves.interpolated(this);
  }

  /** The height of the lowest row, in km. */
  public double lowestKm() {
    return levels.get(0).heightKm();
  }

  /** The height of the highest row, in km. */
  public double highestKm() {
    return levels.get(levels.size() - 1).heightKm();
  }

  boolean covers(double heightKm) {
    // A height converted to orbital elements and back has a rounding error.
    return heightKm >= lowestKm() - 1e-6 && heightKm <= highestKm() + 1e-6;
  }

  private static DensityTable of(double[] heightsKm, double[] kgPerM3) {
    return new DensityTable(
        IntStream.range(0, heightsKm.length)
            .mapToObj(i -> new Level(heightsKm[i], kgPerM3[i]))
            .toList());
  }
}
