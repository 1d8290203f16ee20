package io.refractd.config;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.unit.Quantity;
import java.util.List;
import java.util.Optional;

/**
 * The {@code [weather]} table.
 *
 * @param maxAgeNs older weather is still used, and flagged
 * @param fallback used until a reading comes; the standard atmosphere fills its gaps
 */
public record WeatherPolicy(long maxAgeNs, Weather fallback, boolean fallbackGiven) {
  private static final double DEFAULT_MAX_AGE_S = 300;

  /** The same, with another age at which weather is stale. */
  public WeatherPolicy staleAfter(long ageNs) {
    return new WeatherPolicy(ageNs, fallback, fallbackGiven);
  }

  static WeatherPolicy read(Optional<Section> section, Site site) {
    section.ifPresent(table -> table.expect(List.of(), List.of("max_age_s", "fallback")));
    double maxAgeS =
        section.flatMap(table -> table.number("max_age_s", 0.001, 1e9)).orElse(DEFAULT_MAX_AGE_S);
    Weather standard = Weather.standard(site.heightM());
    Optional<Weather> fallback =
        section.flatMap(table -> table.section("fallback")).map(table -> fallback(table, standard));
    return new WeatherPolicy(
        Math.round(maxAgeS * 1e9), fallback.orElse(standard), fallback.isPresent());
  }

  private static Weather fallback(Section section, Weather standard) {
    section.expect(
        List.of(), List.of("pressure_hpa", "temperature_c", "humidity_pct", "refractivity_n"));
    return new Weather(
        section.quantity(Quantity.PRESSURE).orElse(standard.pressureHpa()),
        section.quantity(Quantity.TEMPERATURE).orElse(standard.temperatureC()),
        section.quantity(Quantity.HUMIDITY).orElse(standard.humidityPct()),
        section.quantity(Quantity.REFRACTIVITY).orElse(NaN),
        NaN);
  }
}
