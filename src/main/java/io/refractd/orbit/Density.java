package io.refractd.orbit;

import static java.lang.Double.NaN;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** The density of the upper air as a curve in height, made from a {@link DensityTable}. */
public final class Density {
  private final DensityTable table;
  private final DoubleUnaryOperator logDensity;
  private final double floorKm;
  private final double[] cornersKm;

  Density(DensityTable table, DoubleUnaryOperator logDensity, double floorKm, double... bendsKm) {
    this.table = table;
    this.logDensity = logDensity;
    this.floorKm = floorKm;
    cornersKm =
        DoubleStream.concat(
                DoubleStream.of(bendsKm), DoubleStream.of(table.lowestKm(), table.highestKm()))
            .sorted()
            .toArray();
  }

  /** The density in kg/m³. It is extrapolated beyond the table, and NaN below {@link #floorKm}. */
  public double kgPerM3(double heightKm) {
    return heightKm < floorKm ? NaN : Math.exp(logDensity.applyAsDouble(heightKm));
  }

  /** The height in km below which the curve has no value; minus infinity if it always has one. */
  public double floorKm() {
    return floorKm;
  }

  /** The table from which this curve was made. */
  public DensityTable table() {
    return table;
  }

  /** The next height up at which the curve bends sharply or its table ends, or infinity. */
  double cornerAboveKm(double heightKm) {
    for (double cornerKm : cornersKm) {
      if (cornerKm > heightKm) {
        return cornerKm;
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
