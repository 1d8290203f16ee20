package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.model.ModelName;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Mistakes that other software has made with a single sample. */
class FaultsTest {
  private static final String AIR =
      " --latitude-deg 45 --height-m 100 --pressure-hpa 1013.25 --temperature-c 20 --humidity-pct"
          + " 50 ";
  private static final String HEADER = "range_m,elevation_deg\n";

  private static String model(ModelName name) {
    return " --model " + name + (name.objection(false) == null ? "" : " --wavelength-nm 532") + AIR;
  }

  @ParameterizedTest
  @EnumSource(ModelName.class)
  void neitherNanNorTheHorizonGivesAWildValue(ModelName name) {
    List<Table.Row> rows =
        Run.of(
                HEADER + "6e6,NaN\n6e6,90\n6e6,0.0004\n6e6,0\n6e6,-5.054\n",
                "correct -" + model(name))
            .rows();
    assertThat(rows.get(0).text("flags")).isEqualTo("rejected");
    assertThat(rows.get(1).get("true_elevation_deg")).isCloseTo(90, within(0.001));
    // At the horizon, real air delays a ray by 80 to 130 m and bends it by 0.5 to 1 degree.
    assertThat(rows.subList(2, 4))
        .allMatch(
            row ->
                !row.text("flags").isEmpty()
                    || (!(Math.abs(row.get("range_correction_m") - 105) > 25)
                        && Math.abs(row.get("elevation_correction_deg") - 0.75) < 0.25));
    assertThat(rows.get(4).text("flags")).isNotEmpty();
  }

  @ParameterizedTest
  @EnumSource(
      value = ModelName.class,
      names = {"RAY_TRACE", "SINGLE_LAYER", "MARINI_MURRAY", "MENDES_PAVLIS"})
  void pointingAndCorrectingUndoEachOtherAtOneDegree(ModelName name) {
    Run back =
        Run.of(
            Run.of("true_range_m,true_elevation_deg\n2e6,1\n", "point -" + model(name)).out(),
            "correct -" + model(name));
    assertThat(back.only("true_range_m")).isCloseTo(2e6, within(1e-4));
    assertThat(back.only("true_elevation_deg")).isCloseTo(1, within(1e-7));
  }

  /** The dry delay at the zenith is 2.277 mm for each hPa of air between station and target. */
  @ParameterizedTest
  @CsvSource({"-400, 1062, 59", "5100, 533, 25"})
  void heightCountsAndANearTargetGetsOnlyItsShare(int heightM, int stationHpa, int targetHpa) {
    String site =
        "correct - --latitude-deg 45 --temperature-c 0 --humidity-pct 0 --height-m "
            + heightM
            + " --pressure-hpa "
            + stationHpa;
    List<Table.Row> rows = Run.of(HEADER + "6e6,90\n20000,90\n", site).rows();
    assertThat(rows.get(0).get("range_correction_m"))
        .isCloseTo(0.002277 * stationHpa, within(0.03));
    assertThat(rows.get(0).get("range_correction_m") - rows.get(1).get("range_correction_m"))
        .isCloseTo(0.002277 * targetHpa, within(0.02));
    assertThat(
            Run.of(HEADER + "20000,90\n", site + " --model mendes-pavlis --wavelength-nm 532")
                .column("flags"))
        .containsExactly("outside-model");
  }

  @ParameterizedTest
  @CsvSource({
    "pressure_hpa, 101325, Pa?",
    "pressure_hpa, 1.01325, bar?",
    "temperature_c, 293.15, kelvin",
    "wavelength_nm, 0.532, micrometres"
  })
  void aMixedUpUnitIsRefusedAndNamed(String column, String value, String unit) {
    Run run = Run.of(column + "," + HEADER + value + ",6e6,20\n", "correct -" + AIR);
    assertThat(run.column("flags")).containsExactly("rejected");
    assertThat(run.err()).contains("is it in " + unit);
  }
}
