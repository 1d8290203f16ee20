package io.refractd.orbit;

import io.refractd.support.text.Decimals;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealVector;

/**
 * Densities of the upper air at a few heights. The three that are built in are from the appendix of
 * Cowley (1966). Real air at 400 km varies more than tenfold with the Sun's activity.
 *
 * @param levels the rows, in any order; they are kept from the lowest up
 */
public record DensityTable(List<Level> levels) {
  /** Measured densities may rise a little with height; more than this is a mistake. */
  private static final double MOST_RISE = 2;

  /** The drag integral is split at each bend, which takes time, so only the sharpest are kept. */
  private static final int MOST_BENDS = 16;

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
   * Cowley's equations 8 and 9, in which height is a least-squares parabola in the logarithm of
   * density.
   *
   * @throws IllegalArgumentException if no parabola follows the table
   */
  public Density parabola() {
    double[] logs = logs();
    if (DoubleStream.of(logs).distinct().count() < 3) {
      throw new IllegalArgumentException(
          "a parabola needs three different densities; add rows, or interpolate");
    }
    double middle = DoubleStream.of(logs).average().orElseThrow();
    double[][] powers =
        DoubleStream.of(logs)
            .map(log -> log - middle)
            .mapToObj(x -> new double[] {x * x, x, 1})
            .toArray(double[][]::new);
    RealVector fit =
        new QRDecomposition(MatrixUtils.createRealMatrix(powers))
            .getSolver()
            .solve(new ArrayRealVector(heightsKm()));
    double a = fit.getEntry(0);
    double b = fit.getEntry(1);
    double c = fit.getEntry(2);
    double vertexKm = c - b * b / (4 * a);
    if (!(b < 0) || (a < 0 && vertexKm < highestKm())) {
      throw new IllegalArgumentException(
          "no parabola follows these densities to the top of the table; interpolate instead");
    }
    double floorKm = a > 0 ? vertexKm : Double.NEGATIVE_INFINITY;
    return new Density(
        this,
        heightKm -> {
          double square = b * b + 4 * a * (heightKm - c);
          // This form of the root stays exact for an exponential atmosphere, where a is 0.
          return square < 0 && a < 0
              ? Double.NEGATIVE_INFINITY
              : middle + 2 * (heightKm - c) / (b - Math.sqrt(Math.max(0, square)));
        },
        floorKm);
  }

  /**
   * The curve through every row, exponential between them and beyond both ends.
   *
   * @throws IllegalArgumentException if density does not fall at both ends of the table
   */
  public Density interpolated() {
    double[] heightsKm = heightsKm();
    double[] logs = logs();
    double[] slopes = new double[logs.length - 1];
    Arrays.setAll(slopes, i -> (logs[i + 1] - logs[i]) / (heightsKm[i + 1] - heightsKm[i]));
    if (slopes[0] >= 0 || slopes[slopes.length - 1] >= 0) {
      throw new IllegalArgumentException(
          "to be interpolated, density must fall between the two lowest heights, and between the"
              + " two highest");
    }
    double[] bendsKm =
        IntStream.range(1, slopes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(slopes[i] - slopes[i - 1])))
            .limit(MOST_BENDS)
            .mapToDouble(i -> heightsKm[i])
            .toArray();
    return new Density(
        this,
        heightKm -> {
          int found = Arrays.binarySearch(heightsKm, heightKm);
          int i = Math.max(0, Math.min(slopes.length - 1, found >= 0 ? found : -found - 2));
          return logs[i] + slopes[i] * (heightKm - heightsKm[i]);
        },
        Double.NEGATIVE_INFINITY,
        bendsKm);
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

  private double[] heightsKm() {
    return levels.stream().mapToDouble(Level::heightKm).toArray();
  }

  private double[] logs() {
    return levels.stream().mapToDouble(level -> Math.log(level.kgPerM3())).toArray();
  }
}
