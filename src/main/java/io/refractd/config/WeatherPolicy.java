package io.refractd.config;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.unit.Barometer;
import io.refractd.unit.Quantity;
import java.util.List;
import java.util.Optional;

/**
 * The {@code [weather]} table.
 *
 * @param maxAgeNs older weather is still used, and flagged
 * @param fallback used until a reading comes; the standard atmosphere fills its gaps
 * @param heightM the instruments'
 * @param barometerHeightM above sea level too
 * @param stuckAfterNs how long a quantity may keep one value before that is a warning
 */
public record WeatherPolicy(
    long maxAgeNs,
    Weather fallback,
    boolean fallbackGiven,
    double heightM,
    double barometerHeightM,
    Spikes spikes,
    long stuckAfterNs) {
  /** What to do with a reading that is too far from the one before to be weather. */
  public enum Spikes {
    REFUSE,
    ACCEPT
  }

  private static final double DEFAULT_STUCK_AFTER_S = 4 * 3600;
  private static final double DEFAULT_MAX_AGE_S = 300;

  /** The same, with another age at which weather is stale. */
  public WeatherPolicy staleAfter(long ageNs) {
    return new WeatherPolicy(
        ageNs, fallback, fallbackGiven, heightM, barometerHeightM, spikes, stuckAfterNs);
  }

  static WeatherPolicy read(Optional<Section> section, Site site) {
    section.ifPresent(
        table ->
            table.expect(
                List.of(),
                List.of("max_age_s", "fallback", "barometer_height_m", "spikes", "stuck_after_s")));
    double maxAgeS =
        section.flatMap(table -> table.number("max_age_s", 0.001, 1e9)).orElse(DEFAULT_MAX_AGE_S);
    Weather standard = Weather.standard(site.heightM());
    Optional<Weather> fallback =
        section.flatMap(table -> table.section("fallback")).map(table -> fallback(table, standard));
    return new WeatherPolicy(
        Math.round(maxAgeS * 1e9),
        fallback.orElse(standard),
        fallback.isPresent(),
        site.heightM(),
        section.flatMap(table -> barometerHeightM(table, site)).orElse(site.heightM()),
        section.flatMap(table -> table.choice("spikes", Spikes.class)).orElse(Spikes.REFUSE),
        Math.round(
            1e9
                * section
                    .flatMap(table -> table.number("stuck_after_s", 0.001, 1e9))
                    .orElse(DEFAULT_STUCK_AFTER_S)));
  }

  private static Optional<Double> barometerHeightM(Section section, Site site) {
    String key = "barometer_height_m";
    return section
        .number(key)
        .flatMap(heightM -> section.attempt(key, () -> Barometer.require(heightM, site.heightM())));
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
