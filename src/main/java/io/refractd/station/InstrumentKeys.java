package io.refractd.station;

import static java.lang.Double.NaN;

import io.refractd.sample.Calibration;
import io.refractd.sample.Instrument;
import io.refractd.sample.Survey;
import java.util.List;
import java.util.stream.Stream;

/** Reads a sensor's calibration and survey. */
final class InstrumentKeys {
  static final List<String> KEYS =
      List.of("calibration", "ellipsoid_height_m", "deflection", "noise");

  private InstrumentKeys() {}

  static Instrument read(TomlSection sensor) {
    return new Instrument(calibration(sensor.sectionOrEmpty("calibration")), survey(sensor));
  }

  private static Calibration calibration(TomlSection table) {
    table.expect(
        List.of(), Stream.of(Calibration.Term.values()).map(Calibration.Term::key).toList());
    return Calibration.of(
        term -> table.number(term.key(), -term.limit(), term.limit()).orElse(0.0));
  }

  private static Survey survey(TomlSection sensor) {
    TomlSection deflection = sensor.sectionOrEmpty("deflection");
    deflection.expect(List.of(), List.of("north_arcsec", "east_arcsec"));
    TomlSection noise = sensor.sectionOrEmpty("noise");
    noise.expect(List.of(), List.of("range_m", "azimuth_deg", "elevation_deg", "range_rate_mps"));
    return new Survey(
        sensor.number("ellipsoid_height_m", -600, 9000).orElse(NaN),
        deflection.number("north_arcsec", -120, 120).orElse(0.0),
        deflection.number("east_arcsec", -120, 120).orElse(0.0),
        new Survey.Noise(
            noise.number("range_m", 0, 10_000).orElse(NaN),
            noise.number("azimuth_deg", 0, 10).orElse(NaN),
            noise.number("elevation_deg", 0, 10).orElse(NaN),
            noise.number("range_rate_mps", 0, 1000).orElse(NaN)));
  }
}
