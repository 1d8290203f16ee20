package io.refractd.air;

import io.refractd.support.math.SeasonalGrid;
import io.refractd.support.math.Smooth;
import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * What a site's place and season say about the air above it. The column's mean temperature and its
 * load of vapour start from their usual values there, and follow the reading's departure from the
 * usual weather. {@code src/build/fit_places.py} makes the tables and fits the slopes.
 */
public final class PlaceTerm {
  // Where each yearly cycle starts in a row of the "air" table, which is in tenths. They are the
  // pressure over 1000 hPa, and the °C at the surface and of the column, all for sea level.
  private static final int PRESSURE = 0;
  private static final int SURFACE_C = 5;
  private static final int MEAN_C = 10;

  // The "wet" table has the cycles of ln(hPa of vapour on the land) and of ln(λ + 1), for vapour
  // that varies as pressure to the power λ + 1, and the land's height in km, all in hundredths.
  // Last is 1 for water.
  private static final int LOG_VAPOUR = 0;
  private static final int LOG_THINNING = 5;
  private static final int LAND_KM = 10;
  private static final int WATER = 11;

  private static final double LAPSE_K_PER_KM = 5.5;
  private static final double KM_PER_K = 0.02927;
  private static final double TYPICAL_LOG_THINNING = 1.3;

  /** A site well above this is on an island, and not at sea. */
  private static final double SHORE_KM = 0.1;

  // What a wrong height, or a reading unlike any in the fit, can do tends to these.
  private static final double MOST_EXCESS_HPA = 30;
  private static final double MOST_CHANGE_K = 20;

  /** The means are taken over these depths, which hold 92 % of the air. */
  private static final double[] MEAN_DEPTHS =
      IntStream.rangeClosed(0, 100).mapToDouble(i -> i / 40.0).toArray();

  private static final double[] MASSES =
      Arrays.stream(MEAN_DEPTHS).map(d -> (d == 0 ? 0.5 : Math.exp(-d)) / 40).toArray();

  /** The share of a change of temperature that each depth takes: none at either end. */
  private static final double[] WARMED =
      Arrays.stream(AirColumn.DEPTHS)
          .map(d -> (1 - Math.exp(-d / 0.1)) / (1 + Math.pow(d / 2, 6)))
          .toArray();

  private final SeasonalGrid air;
  private final SeasonalGrid wet;
  private final double[] forMeanC;
  private final double[] forLoad;

  /** Takes the text of {@code built-in.places}. */
  public PlaceTerm(String text) {
    air = new SeasonalGrid(lines(text, "air "));
    wet = new SeasonalGrid(lines(text, "wet "));
    List<double[]> slopes =
        lines(text, "slopes ").stream()
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    forMeanC = slopes.get(0);
    forLoad = slopes.get(1);
  }

  /** The normal weather of a place, whose longitude must be known, in a season. */
  public Weather usualWeather(Site site, Instant time) {
    Usual usual = usual(site, time);
    double celsius = usual.kelvin - Weather.ZERO_C_IN_K;
    return new Weather(
        Quantity.PRESSURE.nearestPossible(usual.seaLevelHpa / usual.toSeaLevel),
        Quantity.TEMPERATURE.nearestPossible(celsius),
        Math.min(100, 100 * usual.vapourHpa / MoistAir.saturationHpa(celsius)));
  }

  /** A climate's air above some weather, warmed and moistened aloft to suit the place. */
  public AirColumn adjust(AirColumn column, Site site, Weather weather, Instant time) {
    Usual usual = usual(site, time);
    double km = site.heightM() / 1000;
    double hpa = weather.pressureHpa();
    double vapourHpa = Vapour.pressureHpa(weather);
    // Air sinks and dries over high pressure. At sea, the surface tells more of the air aloft.
    double higher = Smooth.limit(hpa * usual.toSeaLevel - usual.seaLevelHpa, MOST_EXCESS_HPA);
    double warmer = weather.temperatureK() - usual.kelvin;
    double moister = 2 * (vapourHpa - usual.vapourHpa) / (vapourHpa + usual.vapourHpa);
    double water = wet.at(WATER, site.latitudeDeg(), site.longitudeDeg(), null);
    double sea = Math.pow(water, 4) * Math.exp(-Math.max(0, km) / SHORE_KM);

    double meanK =
        Weather.ZERO_C_IN_K
            + air.at(MEAN_C, site.latitudeDeg(), site.longitudeDeg(), time) / 10
            + dot(forMeanC, higher, sea, sea * moister, moister, warmer, km);
    // The load is the integral of vapour's share over pressure, as in Askne and Nordius (1987).
    double thinner = Math.log(usual.thinning) - TYPICAL_LOG_THINNING;
    double loadHpa =
        usual.vapourHpa
            / usual.thinning
            * Math.exp(dot(forLoad, higher, sea, sea * moister, moister, thinner));
    return new AirColumn(
        hpa,
        AirColumn.DEPTHS,
        warmed(column, meanK),
        moistened(column, loadHpa / hpa, usual.vapourHpa / hpa));
  }

  private record Usual(
      double seaLevelHpa, double toSeaLevel, double kelvin, double vapourHpa, double thinning) {}

  private Usual usual(Site site, Instant time) {
    double north = site.latitudeDeg();
    double east = site.longitudeDeg();
    double km = site.heightM() / 1000;
    double kelvin =
        Weather.ZERO_C_IN_K + air.at(SURFACE_C, north, east, time) / 10 - LAPSE_K_PER_KM * km;
    double thinning = Math.exp(wet.at(LOG_THINNING, north, east, time) / 100);
    double aboveLandKm = km - wet.at(LAND_KM, north, east, null) / 100;
    double logVapour = wet.at(LOG_VAPOUR, north, east, time) / 100;
    return new Usual(
        1000 + air.at(PRESSURE, north, east, time) / 10,
        Math.exp(km / (KM_PER_K * (kelvin + LAPSE_K_PER_KM * km / 2))),
        kelvin,
        Math.exp(logVapour - thinning * aboveLandKm / (KM_PER_K * kelvin)),
        thinning);
  }

  private static double[] warmed(AirColumn column, double meanK) {
    double[] ownK = column.temperaturesK(AirColumn.DEPTHS);
    double lackK = meanK * Arrays.stream(MASSES).sum() - overMass(ownK);
    double changeK = Smooth.limit(lackK / overMass(WARMED), MOST_CHANGE_K);
    return MathArrays.ebeAdd(ownK, MathArrays.scale(changeK, WARMED));
  }

  /** The surface keeps its vapour, and that aloft makes up the load, even over a dry ground. */
  private static double[] moistened(AirColumn column, double load, double usualShare) {
    double[] depths = AirColumn.DEPTHS;
    double[] own = column.vapours(depths);
    double[] low = new double[depths.length];
    double[] aloft = new double[depths.length];
    for (int i = 0; i < depths.length; i++) {
      double kept = Math.exp(-depths[i] / AirColumn.VAPOUR_ONSET);
      low[i] = kept * own[i];
      aloft[i] = (1 - kept) * (own[i] + 0.1 * usualShare * Math.exp(-3 * depths[i]));
    }
    double factor = Smooth.max(0, (load - overMass(low)) / overMass(aloft), 0.1);
    return MathArrays.ebeAdd(low, MathArrays.scale(factor, aloft));
  }

  /** The sum of values at a column's depths, each weighed by its share of the air's mass. */
  private static double overMass(double[] values) {
    PiecewiseLinear curve = new PiecewiseLinear(AirColumn.DEPTHS, values);
    return dot(MASSES, Arrays.stream(MEAN_DEPTHS).map(curve::at).toArray());
  }

  private static double dot(double[] weights, double... values) {
    return MathArrays.linearCombination(weights, values);
  }

  private static List<String> lines(String text, String name) {
    return text.lines()
        .filter(l -> l.startsWith(name))
        .map(l -> l.substring(name.length()))
        .toList();
  }
}
