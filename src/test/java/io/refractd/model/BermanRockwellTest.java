package io.refractd.model;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BermanRockwellTest {
  private static double arcsec(
      Model model, Weather weather, double wavelengthNm, double zenithDeg) {
    Correction out = new Correction();
    model
        .prepare(new Conditions(new Site(0, 0), weather, wavelengthNm))
        .fromTrue(NaN, 90 - zenithDeg, out);
    return 3600 * out.elevationDeg();
  }

  @ParameterizedTest
  @CsvSource({
    "optical_arcsec, true, 532",
    "optical_abbreviated_arcsec, false, 532",
    "radio_arcsec, true, NaN",
    "radio_abbreviated_arcsec, false, NaN"
  })
  void meetsAnIndependentImplementation(String column, boolean full, double wavelengthNm) {
    Model model =
        full ? ModelName.BERMAN_ROCKWELL.model() : ModelName.BERMAN_ROCKWELL_ABBREVIATED.model();
    for (Table.Row row : Table.reference("computed-berman-rockwell.csv")) {
      Weather weather =
          new Weather(row.get("pressure_hpa"), row.get("temperature_c"), row.get("humidity_pct"));
      assertThat(arcsec(model, weather, wavelengthNm, row.get("true_zenith_deg")))
          .as("%s", row)
          .isCloseTo(row.get(column), within(0.001));
    }
  }

  @Test
  void meetsGarfinkelsTables() {
    for (Table.Row row : Table.reference("garfinkel-refraction.csv")) {
      double zenithDeg = row.get("true_zenith_deg");
      assertThat(
              arcsec(
                  ModelName.BERMAN_ROCKWELL.model(),
                  new Weather(1013.25, -0.15, 0),
                  532,
                  zenithDeg))
          .as("%s", row)
          .isCloseTo(row.get("refraction_arcsec"), within(zenithDeg <= 85 ? 6.0 : 16.0));
    }
  }
}
