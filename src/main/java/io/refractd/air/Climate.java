package io.refractd.air;

import io.refractd.support.math.Smooth;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The air to expect above a surface reading. At each depth (see {@link AirColumn}), temperature and
 * vapour are linear regressions on the {@link #PREDICTORS}. For weather or a site unlike those that
 * were fitted, it does not extrapolate, but blends into {@link AirColumn#textbook} air.
 *
 * @param least each predictor's lowest value in the fitted data
 * @param most each predictor's highest value in the fitted data
 * @param levels the regressions, from the surface up
 */
public record Climate(List<Double> least, List<Double> most, List<Level> levels) {
  /** The regressions' inputs, in order. The season is +1 in midwinter and −1 in midsummer. */
  public static final List<String> PREDICTORS =
      List.of(
          "temperature_c",
          "ln_vapour_hpa",
          "sin2_latitude",
          "sin4_latitude",
          "season_sin2_latitude",
          "height_km");

  /** How far beyond its fitted range each predictor may go before the fit counts for half. */
  private static final double[] LEEWAY = {10, 1, 0.2, 1e9, 0.7, 0.7};

  private static final double COLDEST_K = 170;

  /**
   * The regressions at one depth. Each is a constant followed by a slope for each predictor.
   *
   * @param depth ln(surface pressure / pressure)
   * @param vapourRatio the regression for vapour's share of the pressure, relative to the surface's
   */
  public record Level(double depth, List<Double> temperatureK, List<Double> vapourRatio) {}

  public Climate {
    int count = PREDICTORS.size();
    double[] depths = levels.stream().mapToDouble(Level::depth).toArray();
    if (least.size() != count
        || most.size() != count
        || depths.length < 2
        || depths[0] != 0
        || depths[depths.length - 1] < 10
        || IntStream.range(1, depths.length).anyMatch(i -> depths[i] <= depths[i - 1])
        || levels.stream()
            .anyMatch(
                l -> l.temperatureK().size() != count + 1 || l.vapourRatio().size() != count + 1)) {
      throw new IllegalArgumentException("the climate is incomplete");
    }
  }

  /**
   * Fits a climate to soundings, each given as the conditions at its launch and the air measured.
   *
   * @param shares for each sounding, one over the number of soundings from its station
   */
  public static Climate fit(List<Conditions> launches, List<AirColumn> columns, double[] shares) {
    double[][] x = launches.stream().map(Climate::predictors).toArray(double[][]::new);
    double[][] temperaturesK =
        columns.stream().map(c -> c.temperaturesK(AirColumn.DEPTHS)).toArray(double[][]::new);
    double[][] vapours =
        columns.stream().map(c -> c.vapours(AirColumn.DEPTHS)).toArray(double[][]::new);
    double[][] ratios =
        Arrays.stream(vapours).map(v -> Profile.scaled(v, 1 / v[0])).toArray(double[][]::new);
    // For temperature all stations weigh the same, so that a few long records do not dominate.
    // Vapour varies so much from day to day that long records weigh more. So do humid days, on
    // which a wrong ratio makes a larger error.
    double[] vapourWeights =
        IntStream.range(0, x.length)
            .mapToDouble(i -> Math.sqrt(shares[i]) * vapours[i][0])
            .toArray();
    List<List<Double>> forTemperature = Regression.fit(x, temperaturesK, shares);
    List<List<Double>> forVapour = Regression.fit(x, ratios, vapourWeights);
    List<DoubleSummaryStatistics> ranges =
        IntStream.range(0, PREDICTORS.size())
            .mapToObj(j -> Arrays.stream(x).mapToDouble(row -> row[j]).summaryStatistics())
            .toList();
    return new Climate(
        ranges.stream().map(DoubleSummaryStatistics::getMin).toList(),
        ranges.stream().map(DoubleSummaryStatistics::getMax).toList(),
        IntStream.range(0, AirColumn.DEPTHS.length)
            .mapToObj(i -> new Level(AirColumn.DEPTHS[i], forTemperature.get(i), forVapour.get(i)))
            .toList());
  }

  /** Returns 1 for conditions within the fitted ranges, and falls toward 0 beyond them. */
  public double familiarity(Conditions conditions) {
    double[] x = predictors(conditions);
    double distance = 0;
    for (int j = 0; j < x.length; j++) {
      distance += Math.pow(beyond(x, j) / LEEWAY[j], 2);
    }
    return 1 / (1 + distance);
  }

  /** The air above the conditions' surface weather. It ignores any sounding or zenith delay. */
  public AirColumn column(Conditions conditions) {
    double[] depths = levels.stream().mapToDouble(Level::depth).toArray();
    double[] raw = predictors(conditions);
    double[] x = IntStream.range(0, raw.length).mapToDouble(j -> within(raw, j)).toArray();
    double trust = familiarity(conditions);
    MoistAir ground = MoistAir.of(conditions.weather());
    AirColumn textbook = AirColumn.textbook(conditions.weather());
    double[] textbookK = textbook.temperaturesK(depths);
    double[] textbookVapours = textbook.vapours(depths);
    double missK = ground.temperatureK() - predict(levels.get(0).temperatureK(), x);
    double[] temperaturesK = new double[depths.length];
    double[] vapours = new double[depths.length];
    for (int i = 0; i < depths.length; i++) {
      double fittedK = predict(levels.get(i).temperatureK(), x) + missK * Math.exp(-2 * depths[i]);
      double fittedVapour = ground.vapourFraction() * predict(levels.get(i).vapourRatio(), x);
      double leastVapour = 0.1 * textbookVapours[i];
      temperaturesK[i] = Smooth.max(COLDEST_K, trust * fittedK + (1 - trust) * textbookK[i], 1);
      vapours[i] =
          trust * Smooth.max(leastVapour, fittedVapour, leastVapour)
              + (1 - trust) * textbookVapours[i];
    }
    vapours[0] = ground.vapourFraction();
    return new AirColumn(ground.pressureHpa(), depths, temperaturesK, vapours);
  }

  /** How far a predictor lies outside its fitted range. */
  private double beyond(double[] x, int j) {
    return x[j] - Math.max(least.get(j), Math.min(most.get(j), x[j]));
  }

  /** A predictor, which levels off within a tenth of its fitted range beyond each end. */
  private double within(double[] x, int j) {
    double beyond = beyond(x, j);
    return x[j] - beyond + Smooth.limit(beyond, (most.get(j) - least.get(j)) / 10);
  }

  private static double predict(List<Double> coefficients, double[] x) {
    double sum = coefficients.get(0);
    for (int j = 0; j < x.length; j++) {
      sum += coefficients.get(j + 1) * x[j];
    }
    return sum;
  }

  private static double[] predictors(Conditions conditions) {
    Site site = conditions.site();
    Instant time = conditions.time();
    double sin2 = Math.pow(Math.sin(Math.toRadians(site.latitudeDeg())), 2);
    // The air is coldest about 28 days into the year; the POSIX epoch is on 1 January.
    double season =
        time == null
            ? 0
            : Math.cos(2 * Math.PI * (time.getEpochSecond() / 86_400.0 - 28) / 365.2425);
    return new double[] {
      conditions.weather().temperatureC(),
      Math.log(Math.max(1e-3, Vapour.pressureHpa(conditions.weather()))),
      sin2,
      sin2 * sin2,
      Math.signum(site.latitudeDeg()) * season * sin2,
      site.heightM() / 1000
    };
  }
}
