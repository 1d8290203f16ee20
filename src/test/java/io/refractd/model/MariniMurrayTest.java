package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MariniMurrayTest {
  private static final PreparedModel EXAMPLE =
      new MariniMurray()
          .prepare(Conditions.laser(new Site(38.98, 84.99), new Weather(1003, -4.2, 55), 694.3));

  private final Correction out = new Correction();

  @Test
  void meetsAnIndependentImplementation() {
    for (Table.Row row : Table.reference("computed-marini-murray.csv")) {
      Weather weather =
          new Weather(row.get("pressure_hpa"), row.get("temperature_c"), row.get("humidity_pct"));
      Site site = new Site(row.get("latitude_deg"), row.get("height_m"));
      new MariniMurray()
          .prepare(Conditions.laser(site, weather, row.get("wavelength_nm")))
          .fromTrue(6e6, row.get("true_elevation_deg"), out);
      assertThat(out.rangeM()).as("%s", row).isCloseTo(row.get("range_correction_m"), within(1e-6));
      assertThat(out.isOutsideModel()).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({"20, 7.8744938e-4, 6.87243", "80, 5.1060237e-5, 2.40227"})
  void meetsThePapersExample(double arrivalDeg, double bendingRad, double printedM) {
    EXAMPLE.fromTrue(6e6, arrivalDeg - Math.toDegrees(bendingRad), out);
    assertThat(out.rangeM()).isCloseTo(printedM, within(2e-4));

    // From the apparent elevation, Berman and Rockwell's 6″ can add 0.5 mm.
    EXAMPLE.fromApparent(6e6, arrivalDeg, out);
    assertThat(out.elevationDeg()).isCloseTo(Math.toDegrees(bendingRad), within(6.0 / 3600));
    assertThat(out.rangeM()).isCloseTo(printedM, within(7e-4));
  }

  @Test
  void flagsLowElevationsAndLowTargets() {
    EXAMPLE.fromTrue(6e6, 9.99, out);
    assertThat(out.isOutsideModel()).isTrue();
    assertThat(out.rangeM()).isGreaterThan(13.151080);
    EXAMPLE.fromTrue(69_000, 90, out);
    assertThat(out.isOutsideModel()).isTrue();
    EXAMPLE.fromTrue(6e6, -1, out);
    assertThat(out.rangeM()).isNaN();
  }

  @Test
  void refusesARadar() {
    assertThatThrownBy(
            () -> new MariniMurray().prepare(Conditions.radar(new Site(0, 0), Weather.standard(0))))
        .hasMessageContaining("needs a wavelength");
  }
}
