package io.refractd.sample.weather;

import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;

/** Recognises the zeros that a logger reports when its sensor has died or is unplugged. */
public final class ZeroReadingCheck {
  private ZeroReadingCheck() {}

  /**
   * Whether one quantity of a reading is such a zero. A temperature of zero is usually real, but
   * not beside a pressure or a humidity of zero, which no air has.
   */
  public static boolean gave(QuantityValues reading, Quantity quantity) {
    return (reading.get(Quantity.PRESSURE) == 0
            || (reading.get(Quantity.HUMIDITY) == 0
                && isZero(Quantity.TEMPERATURE, reading.get(Quantity.TEMPERATURE))))
        && isZero(quantity, reading.get(quantity));
  }

  public static String complaint(Quantity quantity) {
    return quantity.key() + " is zero, as from a dead sensor; it counts as no reading";
  }

  /** For such a zero in a table's row, which has no earlier reading to use instead. */
  public static WeatherSuspicion suspicion(Quantity quantity) {
    return new WeatherSuspicion(
        2 * WeatherSuspicion.ofGuess(quantity), "0 C with 0 % looks like a dead sensor's reading");
  }

  /**
   * Whether a value has dropped to exactly zero faster than weather would take it there.
   *
   * @param seconds since the sensor's last reading
   */
  static boolean fellToZero(Quantity quantity, double from, double to, double seconds) {
    double allowed = (quantity == Quantity.HUMIDITY ? 5 : 3) + seconds / 60;
    return Math.abs(to - from) > allowed && isZero(quantity, to);
  }

  /** The sensor's zero may have been in any unit, such as Fahrenheit. */
  public static boolean isZero(Quantity quantity, double value) {
    for (Unit unit : quantity.units()) {
      if (value == unit.toStandard(0)) {
        return true;
      }
    }
    return false;
  }
}
