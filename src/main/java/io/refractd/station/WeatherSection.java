package io.refractd.station;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.Optional;

/** Reads the {@code [weather]} table. */
final class WeatherSection {
  private static final List<String> KEYS =
      List.of(
          "max_age_s",
          "fallback",
          "barometer_height_m",
          "spikes",
          "stuck_after_s",
          "tolerance",
          "accuracy");

  private WeatherSection() {}

  static WeatherPolicy read(TomlSection table, Site site) {
    WeatherPolicy usual = WeatherPolicy.DEFAULT.at(site, false);
    table.expect(List.of(), KEYS);
    Optional<Weather> fallback = table.section("fallback").map(t -> fallback(t, usual.fallback()));
    return new WeatherPolicy(
        durationNs(table, "max_age_s").orElse(usual.maxAgeNs()),
        fallback.orElse(usual.fallback()),
        fallback.isPresent(),
        site.latitudeDeg(),
        site.heightM(),
        barometerAboveM(table, site).orElse(0.0),
        table.choice("spikes", WeatherPolicy.Spikes.class).orElse(usual.spikes()),
        durationNs(table, "stuck_after_s").orElse(usual.stuckAfterNs()),
        margins(table.sectionOrEmpty("tolerance"), usual.tolerance()),
        margins(table.sectionOrEmpty("accuracy"), usual.accuracy()));
  }

  private static Optional<Long> durationNs(TomlSection section, String key) {
    return section.number(key, 0.001, 1e9).map(seconds -> Math.round(seconds * 1e9));
  }

  private static Optional<Double> barometerAboveM(TomlSection section, Site site) {
    String key = "barometer_height_m";
    return section
        .number(key)
        .flatMap(
            m -> section.attempt(key, () -> PressureReduction.requireAboveM(m, site.heightM())));
  }

  private static WeatherMargins margins(TomlSection section, WeatherMargins usual) {
    section.expect(List.of(), WeatherMargins.KEYS);
    return section.override(usual, WeatherMargins.KEYS, WeatherMargins::with);
  }

  private static Weather fallback(TomlSection section, Weather standard) {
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
