package io.refractd.sample.weather;

import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.Map;

/** An amount of each of the three usual quantities, such as a tolerance or an accuracy. */
public record WeatherMargins(double pressureHpa, double temperatureC, double humidityPct) {
  /** The names that users give them by. */
  public static final List<String> KEYS = Quantity.USUAL.stream().map(Quantity::key).toList();

  private static final double LARGEST = 100;

  /**
   * These, with some of them changed by name.
   *
   * @throws IllegalArgumentException for an unknown name, or an amount that makes no sense
   */
  public WeatherMargins with(Map<String, Double> changes) {
    changes.forEach(
        (key, amount) -> {
          if (!KEYS.contains(key)) {
            throw new IllegalArgumentException(
                MessageWording.quote(key) + " is not one of " + String.join(", ", KEYS));
          }
          if (!(amount >= 0 && amount <= LARGEST)) {
            throw new IllegalArgumentException(
                key + " must be from 0 to " + Decimals.plain(LARGEST));
          }
        });
    return new WeatherMargins(
        changes.getOrDefault(Quantity.PRESSURE.key(), pressureHpa),
        changes.getOrDefault(Quantity.TEMPERATURE.key(), temperatureC),
        changes.getOrDefault(Quantity.HUMIDITY.key(), humidityPct));
  }

  /** The amount for a quantity; 0 for one that is not among the three. */
  public double of(Quantity quantity) {
    return switch (quantity) {
      case PRESSURE -> pressureHpa;
      case TEMPERATURE -> temperatureC;
      case HUMIDITY -> humidityPct;
      default -> 0;
    };
  }
}
