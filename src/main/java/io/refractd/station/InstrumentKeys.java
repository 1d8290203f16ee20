package io.refractd.station;

import static java.lang.Double.NaN;

import io.refractd.sample.Calibration;
import io.refractd.sample.Instrument;
import io.refractd.sample.Survey;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.stream.Stream;

/** Reads a sensor's calibration and survey. */
final class InstrumentKeys {
  static final List<String> KEYS =
      List.of("calibration", "ellipsoid_height_m", "deflection", "noise");

  private InstrumentKeys() {}

  /** Takes the ellipsoid height that serves if it gives none, or NaN. */
  static Instrument read(TomlSection sensor, double usualEllipsoidM) {
    return new Instrument(
        calibration(sensor.sectionOrEmpty("calibration")), survey(sensor, usualEllipsoidM));
  }

  private static Calibration calibration(TomlSection table) {
    table.expect(
        List.of(), Stream.of(Calibration.Term.values()).map(Calibration.Term::key).toList());
    return Calibration.of(
        term -> table.number(term.key(), -term.limit(), term.limit()).orElse(0.0));
  }

  private static Survey survey(TomlSection sensor, double usualEllipsoidM) {
    TomlSection deflection = sensor.sectionOrEmpty("deflection");
    deflection.expect(List.of(), List.of("north_arcsec", "east_arcsec"));
    TomlSection noise = sensor.sectionOrEmpty("noise");
    noise.expect(List.of(), List.of("range_m", "azimuth_deg", "elevation_deg", "range_rate_mps"));
    return new Survey(
        sensor.quantity(Quantity.ELLIPSOID_HEIGHT).orElse(usualEllipsoidM),
        deflection.number("north_arcsec", -120, 120).orElse(0.0),
        deflection.number("east_arcsec", -120, 120).orElse(0.0),
        new Survey.Noise(
            noise.number("range_m", 0, 10_000).orElse(NaN),
            noise.number("azimuth_deg", 0, 10).orElse(NaN),
            noise.number("elevation_deg", 0, 10).orElse(NaN),
            noise.number("range_rate_mps", 0, 1000).orElse(NaN)));
  }
}
