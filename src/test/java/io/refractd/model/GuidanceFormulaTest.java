package io.refractd.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.testing.Table;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuidanceFormulaTest {
  /** Whitcombe puts their errors at 6° at about 0.01° and 0.005°, and they shrink from there up. */
  @ParameterizedTest
  @CsvSource({"ATLAS, 0.01", "GEMINI, 0.005"})
  void isAsNearToTracedRaysAsWhitcombeSays(ModelName name, double errorDeg) {
    Correction out = new Correction();
    List<Table.Row> rows =
        Table.reference("computed-crpl-rays.csv").stream()
            .filter(row -> row.get("elevation_deg") >= 6 && row.get("target_height_m") >= 1e5)
            .toList();
    assertThat(rows).isNotEmpty();
    for (Table.Row row : rows) {
      Weather weather = new Weather(1013.25, 15, 50, row.get("refractivity_n"), Double.NaN);
      name.model()
          .prepare(Conditions.radar(new Site(45, 0), weather))
          .fromApparent(row.get("range_m"), row.get("elevation_deg"), out);
      assertThat(out.elevationDeg())
          .as("%s", row)
          .isCloseTo(row.get("elevation_correction_deg"), within(errorDeg));
      assertThat(out.rangeM())
          .as("%s", row)
          .isCloseTo(row.get("range_correction_m"), withinPercentage(4));
    }
  }

  @Test
  void followsAppendixB() {
    // Ns 313 has c = 0.143859 a km. At 30° and 100 km: 313e-6/(c/2) km, and 313e-6·√3·(1 − k/(50
    // c))
    // rad, with k = 1 for Atlas and 1 + 100/6373 for Gemini.
    Conditions air =
        Conditions.radar(new Site(45, 0), new Weather(1013.25, 15, 50, 313, Double.NaN));
    Correction out = new Correction();
    ModelName.ATLAS.model().prepare(air).fromApparent(1e5, 30, out);
    assertThat(out.rangeM()).isCloseTo(4.3515, within(1e-4));
    assertThat(out.elevationDeg()).isCloseTo(0.026743, within(1e-6));
    ModelName.GEMINI.model().prepare(air).fromApparent(1e5, 30, out);
    assertThat(out.elevationDeg()).isCloseTo(0.026676, within(1e-6));
  }
}
