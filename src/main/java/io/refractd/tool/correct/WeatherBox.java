package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Knowledge;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows whose weather differs so little that they share their checks and their errors, which are
 * those of the box's middle. Only the corrections follow each row's own weather.
 *
 * @param middle a row like theirs, with the weather of the middle
 * @param recorded what their journal knew; null for a file
 */
record WeatherBox(
    QuantityValues middle, @Nullable Knowledge recorded, RowConditions setup, LatticeCell cell) {
  static final double WIDTH_HPA = 2;
  private static final double WIDTH_K = 0.5;
  private static final double WIDTH_PCT = 4;
  private static final double WIDTH_M = 0.005;

  /** Drier air is near to being doubted. */
  private static final double LEAST_PCT = 8;

  private static final List<Quantity> FOLLOWED =
      List.of(
          Quantity.PRESSURE,
          Quantity.TEMPERATURE,
          Quantity.HUMIDITY,
          Quantity.DEW_POINT,
          Quantity.ZENITH_DELAY);
  private static final long FOLLOWED_BITS = QuantityValues.bits(FOLLOWED);

  /** A number for the box that a row's weather is in, or −1 if it can be in none. */
  static long number(QuantityValues row, double widthHpa) {
    double hpa = row.get(Quantity.PRESSURE);
    double celsius = row.get(Quantity.TEMPERATURE);
    double pct = humidityPct(row);
    double delayM = row.get(Quantity.ZENITH_DELAY, 0);
    // The middle meets the real limits. These only keep each part within its bits.
    boolean fits =
        hpa > 0
            && hpa < 2000
            && Math.abs(celsius) < 200
            && pct >= LEAST_PCT
            && pct <= 100
            && (delayM > 0 || !row.has(Quantity.ZENITH_DELAY))
            && delayM < 5;
    return fits && !row.has(Quantity.WET_BULB) && !row.has(Quantity.REFRACTIVITY)
        ? (long) (hpa / widthHpa) << 48
            | (long) ((celsius + 200) / WIDTH_K) << 32
            | (long) (Math.min(99, pct) / WIDTH_PCT) << 16
            | (long) Math.ceil(delayM / WIDTH_M)
        : -1;
  }

  static QuantityValues middleOf(long number, QuantityValues row, double widthHpa) {
    QuantityValues middle = new QuantityValues();
    middle.copy(row);
    return middle
        .set(Quantity.PRESSURE, widthHpa * ((number >> 48) + 0.5))
        .set(Quantity.TEMPERATURE, WIDTH_K * ((number >> 32 & 0xFFFF) + 0.5) - 200)
        .set(Quantity.HUMIDITY, WIDTH_PCT * ((number >> 16 & 0xFFFF) + 0.5))
        .set(Quantity.DEW_POINT, NaN)
        .set(
            Quantity.ZENITH_DELAY,
            row.has(Quantity.ZENITH_DELAY) ? WIDTH_M * ((number & 0xFFFF) - 0.5) : NaN);
  }

  /**
   * Whether what was made of a middle can stand for its neighbours. Messages quote a row's own
   * values, and neither stale nor saturated air follows them in proportion.
   */
  static boolean canShare(QuantityValues middle, RowConditions setup) {
    Air air = setup.air();
    // The middle has a humidity in place of a dew point, and so is blind to that one's faults.
    return Quantity.USUAL.stream().allMatch(one -> middle.ageNs(one) == 0)
        && middle.ageNs(Quantity.DEW_POINT) == 0
        && middle.suspicion(Quantity.DEW_POINT) == null
        && setup.usable()
        && setup.refusals().isEmpty()
        && air.surface().flags() == 0
        && air.conditions().weather().humidityPct() < 100;
  }

  /**
   * The box's lowest weather, for −1, or its highest, for 1. A limit within it fails one of them.
   */
  static QuantityValues edgeOf(QuantityValues middle, int side, double widthHpa) {
    QuantityValues edge = new QuantityValues();
    edge.copy(middle);
    return edge.set(Quantity.PRESSURE, middle.get(Quantity.PRESSURE) + side * widthHpa / 2)
        .set(Quantity.TEMPERATURE, middle.get(Quantity.TEMPERATURE) + side * WIDTH_K / 2)
        .set(Quantity.HUMIDITY, middle.get(Quantity.HUMIDITY) + side * WIDTH_PCT / 2);
  }

  /** Whether a row in this box is like its middle in all but the weather's values. */
  boolean suits(QuantityValues row, long conditionBits) {
    return row.agrees(middle, conditionBits & ~FOLLOWED_BITS, conditionBits);
  }

  /** The weather at the instrument, which may be above or below where the row's was measured. */
  Weather weatherOf(QuantityValues row) {
    Weather there = setup.air().conditions().weather();
    double warmerK = row.get(Quantity.TEMPERATURE) - middle.get(Quantity.TEMPERATURE);
    double thinning = there.pressureHpa() / middle.get(Quantity.PRESSURE);
    double longerM = row.get(Quantity.ZENITH_DELAY, 0) - middle.get(Quantity.ZENITH_DELAY, 0);
    return new Weather(
        row.get(Quantity.PRESSURE) * (thinning + (1 - thinning) * warmerK / there.temperatureK()),
        there.temperatureC() + warmerK,
        Math.min(100, there.humidityPct() * humidityPct(row) / middle.get(Quantity.HUMIDITY)),
        NaN,
        there.zenithDelayM() + longerM);
  }

  private static double humidityPct(QuantityValues row) {
    return !row.has(Quantity.DEW_POINT)
        ? row.get(Quantity.HUMIDITY)
        : row.has(Quantity.HUMIDITY)
            ? NaN
            : Vapour.humidityPctFromDewPoint(
                row.get(Quantity.TEMPERATURE), row.get(Quantity.DEW_POINT));
  }
}
