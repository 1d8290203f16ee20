package io.refractd.tool.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.model.ModelName;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code trace}, {@code point}, and {@code correct} with traced rays. */
class RayCommandsTest {
  private static final String AIR =
      " --latitude-deg 45 --height-m 100 --pressure-hpa 1013.25 --temperature-c 20 --humidity-pct"
          + " 50 ";
  @TempDir Path directory;

  /**
   * Their bending holds to 0.004° up to z = 88° and 5 % below that, and their air mass to 1.5 %.
   */
  @ParameterizedTest
  @CsvSource({
    "10000, 2, 28000, 2.79, 0.103, 0.004, dbending_dz_deg, 1.71, 85.31, 39.4, 311",
    "8000, 0, 15000, 2.81, 0.219, 0.011, dbending_dd_deg, 194, 87.41, 96.5, 311"
  })
  void traceMeetsLinkAndSekerasExamples(ArgumentsAccessor given) {
    List<Table.Row> rows =
        Run.of(
                "",
                "trace --atmosphere link-sekera-winter --from-height-m %s --elevation-deg %s --to-height-m %s"
                    .formatted(given.get(0), given.get(1), given.get(2)))
            .rows();
    Table.Row end = rows.get(rows.size() - 1);
    assertThat(end.get("height_m")).isCloseTo(given.getDouble(2), within(1e-3));
    assertThat(end.get("central_angle_deg")).isCloseTo(given.getDouble(3), within(0.02));
    assertThat(end.get("bending_deg")).isCloseTo(given.getDouble(4), within(given.getDouble(5)));
    assertThat(end.get(given.getString(6))).isCloseTo(given.getDouble(7), withinPercentage(5));
    assertThat(end.get("zenith_angle_deg")).isCloseTo(given.getDouble(8), within(0.02));
    assertThat(end.get("air_mass_km")).isCloseTo(given.getDouble(9), withinPercentage(1.5));
    assertThat(end.get("path_m") / 1000).isCloseTo(given.getDouble(10), within(2.0));
  }

  @ParameterizedTest
  @EnumSource(ModelName.class)
  void pointThenCorrectReturnsTheStart(ModelName model) {
    String options =
        AIR + "--model " + model + (model.objection(true) == null ? " --wavelength-nm 532" : "");
    StringBuilder targets = new StringBuilder("true_range_m,true_elevation_deg\n");
    for (double deg : new double[] {1, 2, 5, 20, 60, 89.9}) {
      targets.append("2000000,").append(deg).append("\n3.8e8,").append(deg).append('\n');
      targets.append(model == ModelName.RAY_TRACE ? "30000," + deg + "\n" : "");
    }
    // Gemini's formula has no inverse near its pole, and says so.
    Run aims = Run.of(targets.toString(), "point -" + options);
    List<Table.Row> starts =
        aims.rows().stream().filter(row -> !row.text("flags").contains("uncorrected")).toList();
    assertThat(starts.size())
        .isGreaterThanOrEqualTo(aims.rows().size() - (model == ModelName.GEMINI ? 4 : 0));
    String measured =
        starts.stream()
            .map(row -> row.text("range_m") + "," + row.text("elevation_deg") + "\n")
            .collect(Collectors.joining("", "range_m,elevation_deg\n", ""));
    List<Table.Row> ends = Run.of(measured, "correct -" + options).rows();
    for (int i = 0; i < starts.size(); i++) {
      assertThat(ends.get(i).get("true_elevation_deg"))
          .isCloseTo(starts.get(i).get("true_elevation_deg"), within(0.001 / 3600));
      if (model.correctsRange()) {
        assertThat(ends.get(i).get("true_range_m"))
            .isCloseTo(starts.get(i).get("true_range_m"), within(1e-4));
      }
    }
  }

  @Test
  void aUniformSlabDelaysAVerticalPulseByItsThickness() throws IOException {
    Path profile =
        Files.writeString(
            directory.resolve("p.csv"), "above_station_m,refractivity_n\n0,300\n8000,300\n");
    assertThat(
            Run.of("range_m,elevation_deg\n1e6,90", "correct - --profile " + profile)
                .only("range_correction_m"))
        .isCloseTo(2.4, within(1e-6));
  }

  @Test
  void aDuctedRayIsFlaggedAndGetsNoNumber() throws IOException {
    Path profile =
        Files.writeString(
            directory.resolve("p.csv"),
            "above_station_m,refractivity_n\n0,380\n100,320\n60000,0.1\n");
    Run run =
        Run.of(
            "range_m,elevation_deg\n2e6,0.3\n2e6,0.7",
            "correct - --profile " + profile + Run.NO_ELECTRONS);
    assertThat(run.column("flags")).containsExactly("uncorrected|ducted", "");
    assertThat(run.column("true_range_m").get(0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theRangeRateIsThatOfTheTrueRanges(boolean withElevationRate) {
    StringBuilder pass =
        new StringBuilder("time,range_m,elevation_deg,range_rate_mps,elevation_rate_dps\n");
    for (int i = 0; i < 60; i++) {
      pass.append(
          Instant.ofEpochMilli(1_700_000_000_000L + 100 * i)
              + ","
              + (2e6 - 600 * i)
              + ","
              + (4 + 0.01 * i)
              + ",-6000,"
              + (withElevationRate ? "0.1\n" : "\n"));
    }
    List<Table.Row> rows = Run.of(pass.toString(), "correct -" + AIR).rows();
    assertThat(rows.get(0).text("true_range_rate_mps").isEmpty()).isEqualTo(!withElevationRate);
    for (int i = 2; i < 59; i++) {
      double differencedMps =
          (rows.get(i + 1).get("true_range_m") - rows.get(i - 1).get("true_range_m")) / 0.2;
      assertThat(differencedMps).isGreaterThan(-5999.7);
      assertThat(rows.get(i).get("true_range_rate_mps")).isCloseTo(differencedMps, within(1e-4));
    }
  }

  @Test
  void theSigmaGrowsWithHumidityAndWithMissingWeather() {
    List<Table.Row> rows =
        Run.of(
                """
                range_m,elevation_deg,pressure_hpa,temperature_c,humidity_pct
                2e6,20,1000,20,30
                2e6,5,1000,20,30
                2e6,5,1000,20,90
                2e6,5,,,
                """,
                "correct - --latitude-deg 45 --height-m 100 --standard-weather")
            .rows();
    assertThat(rows).extracting(row -> row.get("range_sigma_m")).isSorted().doesNotHaveDuplicates();
    assertThat(rows)
        .extracting(row -> row.get("elevation_sigma_deg"))
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
