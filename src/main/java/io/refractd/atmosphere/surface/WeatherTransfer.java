package io.refractd.atmosphere.surface;

import io.refractd.air.Site;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.support.unit.Quantity;

/**
 * Brings the weather at a station to an instrument that stands somewhere else on its site.
 *
 * <p>The pressure follows the hypsometric equation. The air cools by 6.5 K a kilometre, and its
 * share of vapour falls as the cube of the pressure. A bare refractivity decays as in the CRPL
 * atmosphere (Bean and Thayer 1959), and a zenith delay loses that of the layer between. Soundings
 * and forecasts need no change, since their levels are placed by pressure.
 *
 * <p>Valid for 500 m of height and 50 km of distance. In soundings from Vienna, Cotonou and
 * Washington, the sigma of the radio refractivity that results is 0.15 to 0.36 % for each root
 * metre of height, and that of the temperature 0.1 to 0.5 K. The errors over distance are assumed.
 */
public record WeatherTransfer(Site from, Site to) {
  public static final double MOST_RISE_M = 500;
  public static final double MOST_DISTANCE_M = 50_000;

  private static final double SCALE_HEIGHT_M = 7500;

  // Sigmas as shares of a correction, for each root metre of height or root kilometre of distance.
  private static final double RADIO_ANGLE_BY_HEIGHT = 0.003;
  private static final double LIGHT_ANGLE_BY_HEIGHT = 0.0012;
  private static final double RADIO_ANGLE_BY_DISTANCE = 0.01;
  private static final double LIGHT_ANGLE_BY_DISTANCE = 0.0015;
  private static final double RADIO_RANGE_BY_DISTANCE = 0.001;

  /**
   * The vapour aloft is inferred from that at the instrument, and inherits this much of its error.
   */
  private static final double RADIO_RANGE_PER_ANGLE = 0.25;

  /** The pressure's slope under a fresh wind, 2 hPa in 100 km. */
  private static final double PRESSURE_SHARE_PER_KM = 2e-5;

  /** How far the instrument is above the station. */
  public double riseM() {
    return to.heightM() - from.heightM();
  }

  /** The distance over the ground. If a longitude is unknown, only the latitudes count. */
  public double distanceM() {
    return from.place().distanceM(to.place());
  }

  /** Whether the station's weather can serve the instrument at all. */
  public boolean isInReach() {
    return Math.abs(riseM()) <= MOST_RISE_M && distanceM() <= MOST_DISTANCE_M;
  }

  /**
   * The instrument's place, over the station's ground unless its own mast lets it stand clear of
   * that.
   */
  public Site grounded(boolean hasMast) {
    Site near = to.near(from);
    return hasMast && (distanceM() > MOST_DISTANCE_M || near.objection() != null) ? to : near;
  }

  /** The weather at the instrument, with the errors of bringing it there added to its own. */
  public SurfaceWeather apply(SurfaceWeather station, boolean laser) {
    if (from.equals(to)) {
      return station;
    }
    return station.with(
        apply(station.weather()), station.errors().plus(errors(laser, station.delayTrust())));
  }

  /** The weather at the instrument. */
  public Weather apply(Weather station) {
    double riseM = riseM();
    if (riseM == 0) {
      return station;
    }
    double vapourHpa = Vapour.pressureHpa(station);
    double pressureHpa =
        Quantity.PRESSURE.nearestPossible(
            PressureReduction.aboveHpa(
                riseM, station.pressureHpa(), station.temperatureC(), vapourHpa));
    double temperatureC =
        Quantity.TEMPERATURE.nearestPossible(
            station.temperatureC() - PressureReduction.LAPSE_K_PER_M * riseM);
    double saturatedHpa = Vapour.pressureHpa(new Weather(pressureHpa, temperatureC, 100));
    double thinning = Math.pow(pressureHpa / station.pressureHpa(), 4);
    double humidityPct = Math.min(100, 100 * vapourHpa * thinning / saturatedHpa);

    double givenN = station.refractivityN();
    double movedN =
        givenN * Math.pow(1 - 7.32 * Math.exp(0.005577 * givenN) / givenN, riseM / 1000);
    double layerN =
        (radioN(station) + radioN(new Weather(pressureHpa, temperatureC, humidityPct))) / 2;
    return new Weather(
        pressureHpa,
        temperatureC,
        humidityPct,
        Quantity.REFRACTIVITY.nearestPossible(movedN),
        Quantity.ZENITH_DELAY.nearestPossible(station.zenithDelayM() - 1e-6 * layerN * riseM));
  }

  /**
   * Bending follows the air at the instrument. A delay that is measured, or is of light, is wrong
   * only by the layer between the two.
   */
  private CorrectionVariance errors(boolean laser, double delayTrust) {
    double heightM = Math.abs(riseM());
    double km = distanceM() / 1000;
    double byHeight = (laser ? LIGHT_ANGLE_BY_HEIGHT : RADIO_ANGLE_BY_HEIGHT) * Math.sqrt(heightM);
    double inherited = laser ? 0 : (1 - delayTrust) * RADIO_RANGE_PER_ANGLE;
    return CorrectionVariance.ofShares(byHeight * (inherited + heightM / SCALE_HEIGHT_M), byHeight)
        .plus(
            CorrectionVariance.ofShares(
                Math.hypot(
                    PRESSURE_SHARE_PER_KM * km,
                    laser ? 0 : RADIO_RANGE_BY_DISTANCE * Math.sqrt(km)),
                (laser ? LIGHT_ANGLE_BY_DISTANCE : RADIO_ANGLE_BY_DISTANCE) * Math.sqrt(km)));
  }

  /** Smith and Weintraub's formula, which is ample for a thin layer. */
  static double radioN(Weather air) {
    double kelvin = air.temperatureK();
    return 77.6 / kelvin * (air.pressureHpa() + 4810 * Vapour.pressureHpa(air) / kelvin);
  }
}
