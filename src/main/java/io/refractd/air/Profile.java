package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.text.Decimals;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Refractivity, N = (n − 1)·10⁶, against height above the station, in spherical shells. It is
 * log-linear between levels. Phase refractivity bends a ray, and group refractivity delays a pulse.
 * The first level is the ground, and above the last is vacuum. Immutable.
 */
public final class Profile {
  private static final double CRPL_RADIUS_M = 6_373_000;
  private static final double CRPL_TOP_M = 150_000;

  /** This replaces a refractivity of zero, which has no logarithm. */
  private static final double LEAST_N = 1e-9;

  private final double radiusM;
  private final double[] heightsM;
  private final double[] phaseN;
  private final double[] groupN;
  private final double[] densities;
  private final double[] slopesPerM;

  Profile(double radiusM, double[] heightsM, double[] phaseN, double[] groupN, double[] densities) {
    this.radiusM = radiusM;
    this.heightsM = heightsM;
    this.phaseN = phaseN;
    this.groupN = groupN;
    this.densities = densities;
    slopesPerM = new double[heightsM.length - 1];
    Arrays.setAll(
        slopesPerM, i -> Math.log(phaseN[i + 1] / phaseN[i]) / (heightsM[i + 1] - heightsM[i]));
  }

  /**
   * The CRPL exponential atmosphere (Bean and Thayer 1959), continued down to the ground. It is
   * made for radio; a laser gets the same shape, from its own surface refractivity.
   */
  public static Profile crpl(Conditions conditions) {
    MoistAir air = MoistAir.of(conditions.weather());
    double givenN = conditions.isLaser() ? NaN : conditions.weather().refractivityN();
    double surfaceN = Double.isNaN(givenN) ? air.phaseN(conditions.wavelengthNm()) : givenN;
    double groupRatio =
        air.groupN(conditions.wavelengthNm()) / air.phaseN(conditions.wavelengthNm());
    double decayPerM =
        Math.log(surfaceN / (surfaceN - 7.32 * Math.exp(0.005577 * surfaceN))) / 1000;
    double siteM = conditions.site().heightM();
    double[] heightsM =
        DoubleStream.concat(
                DoubleStream.iterate(
                    conditions.site().groundHeightM() - siteM, m -> m < 0, m -> m + 500),
                DoubleStream.concat(
                    DoubleStream.iterate(0, m -> m < CRPL_TOP_M, m -> m + 250 + m / 8),
                    DoubleStream.of(CRPL_TOP_M)))
            .toArray();
    double[] n = Arrays.stream(heightsM).map(m -> surfaceN * Math.exp(-decayPerM * m)).toArray();
    return new Profile(CRPL_RADIUS_M + siteM, heightsM, n, scaled(n, groupRatio), scaled(n, NaN));
  }

  /**
   * Makes a profile from your own levels, with the same refractivity for phase and group. A layer
   * with zero refractivity at either end is linear.
   *
   * @param radiusM the station's distance from the Earth's centre, in metres
   * @param heightsM increasing heights above the station in metres, starting at or below 0
   */
  public static Profile of(double radiusM, double[] heightsM, double[] refractivitiesN) {
    if (!(radiusM >= 1e6 && radiusM <= 1e9)) {
      throw new IllegalArgumentException("the Earth's radius must be in metres, such as 6371000");
    }
    if (heightsM.length < 2 || !(heightsM[0] <= 0 && heightsM[heightsM.length - 1] > 0)) {
      throw new IllegalArgumentException(
          "a profile needs a level at or below the station, and one above");
    }
    DoubleStream.Builder heights = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < heightsM.length; i++) {
      double n = refractivitiesN[i];
      if (!(n >= 0 && n <= 1000)
          || (i > 0 && !(heightsM[i] > heightsM[i - 1] && heightsM[i] <= 2e6))) {
        throw new IllegalArgumentException(
            "at "
                + Decimals.plain(heightsM[i])
                + " m: heights must rise, and refractivity be from 0 to 1000");
      }
      double baseN = i == 0 ? n : refractivitiesN[i - 1];
      double thicknessM = i == 0 ? 0 : heightsM[i] - heightsM[i - 1];
      boolean linear = n == 0 || baseN == 0;
      int curvedParts = (int) (1 + 5 * Math.abs(Math.log(n / baseN)) + thicknessM / 2000);
      int parts = i == 0 ? 1 : linear ? 400 : curvedParts;
      for (int left = parts - 1; left >= 0; left--) {
        double back = (double) left / parts;
        heights.add(heightsM[i] - back * thicknessM);
        values.add(
            Math.max(LEAST_N, linear ? n + back * (baseN - n) : n * Math.pow(baseN / n, back)));
      }
    }
    double[] n = values.build().toArray();
    return new Profile(radiusM, heights.build().toArray(), n, n, scaled(n, NaN));
  }

  /**
   * This air, ending below at a site's ground. If that is only assumed, air that was given keeps
   * its own first level.
   */
  public Profile over(Site site) {
    double groundM = site.groundHeightM() - site.heightM();
    if (site.isGroundAssumed() || groundM == heightsM[0]) {
      return this;
    }
    int layer = layerAt(groundM);
    double[] heights = Arrays.copyOfRange(heightsM, layer, heightsM.length);
    heights[0] = groundM;
    double part = (groundM - heightsM[layer]) / (heightsM[layer + 1] - heightsM[layer]);
    return new Profile(
        radiusM,
        heights,
        cut(phaseN, layer, part),
        cut(groupN, layer, part),
        cut(densities, layer, part));
  }

  /** The values from a part of the way up a layer. */
  private static double[] cut(double[] values, int layer, double part) {
    double[] kept = Arrays.copyOfRange(values, layer, values.length);
    kept[0] *= Math.pow(kept[1] / kept[0], part);
    return kept;
  }

  static double[] scaled(double[] values, double factor) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  /** The station's distance from the centre of the shells, in metres. */
  public double radiusM() {
    return radiusM;
  }

  /** The number of levels, which are numbered from 0 at the bottom. */
  public int levels() {
    return heightsM.length;
  }

  public double heightM(int level) {
    return heightsM[level];
  }

  public double phaseN(int level) {
    return phaseN[level];
  }

  /** The phase refractivity at a height above the station. */
  public double phaseNAt(double heightM) {
    int layer = layerAt(heightM);
    return phaseN[layer] * Math.exp(slopesPerM[layer] * (heightM - heightsM[layer]));
  }

  /** The level at the base of the layer that holds a height, or of the nearest layer. */
  public int layerAt(double heightM) {
    int layer = 0;
    while (layer + 2 < heightsM.length && heightsM[layer + 1] <= heightM) {
      layer++;
    }
    return layer;
  }

  public double groupN(int level) {
    return groupN[level];
  }

  /** A level's density divided by 1.293 kg/m³, or NaN if the profile has no densities. */
  public double relativeDensity(int level) {
    return densities[level];
  }

  /** The change per metre in ln(phase refractivity), in the layer above a level. */
  public double slopePerM(int level) {
    return slopesPerM[level];
  }

  /** The one-way delay of a vertical pulse from the station to the top, in metres. */
  public double zenithDelayM() {
    double sum = 0;
    for (int i = 1; i < heightsM.length; i++) {
      double fromM = Math.max(0, heightsM[i - 1]);
      if (heightsM[i] > fromM) {
        double thicknessM = heightsM[i] - fromM;
        double growth =
            Math.log(groupN[i] / groupN[i - 1]) * thicknessM / (heightsM[i] - heightsM[i - 1]);
        double meanOverTop = Math.abs(growth) < 1e-7 ? 1 : (1 - Math.exp(-growth)) / growth;
        sum += groupN[i] * thicknessM * meanOverTop;
      }
    }
    return 1e-6 * sum;
  }
}
