package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Load;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file whose weather changes in each row, against the same rows corrected a few at a time. */
class ChangingWeatherTest {
  private static final int ROWS = Integer.getInteger("rows", 2500);
  private static final Instant START = Instant.parse("2015-07-01T10:00:00Z");
  private static final String HEADER =
      "time,range_m,azimuth_deg,elevation_deg,range_rate_mps,elevation_rate_dps,pressure_hpa,temperature_c,%s,zenith_delay_m\n";
  private static final String SITE =
      " - --latitude-deg 45 --longitude-deg 10 --frequency-mhz 5600 ";

  @TempDir Path directory;

  /**
   * Targets near and far, from below the horizon up, under weather that wanders for a few steps of
   * the lattice.
   */
  private static List<String> rows(double hpa, double celsius, double moisture, double delayM) {
    Random random = new Random(23);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < ROWS; i++) {
      double part = (double) i / ROWS;
      double deg =
          random.nextInt(10) == 0
              ? random.nextDouble(-0.3, 0.5)
              : 0.5 * Math.pow(178, random.nextDouble());
      rows.add(
          String.format(
              Locale.ROOT,
              "%s,%.1f,%.2f,%.4f,-2000,0.05,%.2f,%.2f,%.1f,%s\n",
              START.plusMillis(100L * i),
              Math.pow(10, random.nextDouble(3.5, 7)),
              random.nextDouble(360),
              deg,
              hpa + 3 * part + 0.05 * random.nextGaussian(),
              celsius + 3 * part + 0.05 * random.nextGaussian(),
              Math.min(100, moisture - 5 * part + 0.2 * random.nextGaussian()),
              Double.isNaN(delayM) ? "" : delayM + 0.02 * part));
    }
    return rows;
  }

  @ParameterizedTest
  @CsvSource({
    "correct --height-m 20, humidity_pct, 1007, 14.5, 72, NaN",
    "correct --height-m 20, humidity_pct, 1007, 29, 101, NaN",
    "correct --height-m 20, dew_point_c, 1014, 38, 12, NaN",
    "correct --height-m 20, humidity_pct, 1007, 20, 60, 2.47",
    "correct --height-m 2400 --wavelength-nm 532, humidity_pct, 758, -9, 30, NaN",
    "correct --height-m 20 --wavelength-nm 694.3, humidity_pct, 1007, 27, 90, NaN",
    "correct --height-m 20 --model single-layer, humidity_pct, 1007, 14.5, 72, NaN",
    "correct --config STATION, humidity_pct, 1007, 24, 80, NaN",
    "correct --height-m 20 --sounding SONDE, humidity_pct, 1007, 24, 80, NaN",
    "point --height-m 20, humidity_pct, 1007, 14.5, 72, NaN",
  })
  void isWithinATenthOfAMillimetreOrTwoPercentOfTheSigmaOfADirectTrace(
      String options,
      String moistureName,
      double hpa,
      double celsius,
      double moisture,
      double delayM)
      throws IOException {
    String command =
        options.replaceFirst(" ", SITE).replace("STATION", station()).replace("SONDE", sonde());
    String header = HEADER.formatted(moistureName);
    header =
        command.startsWith("point")
            ? header
                .replace(",range_", ",true_range_")
                .replace("elevation_deg", "true_elevation_deg")
            : header;
    List<String> rows = rows(hpa, celsius, moisture, delayM);
    List<Table.Row> all = Run.of(header + String.join("", rows), command).rows();
    int differing = 0;
    double worst = 0;
    for (int from = ROWS / 5; from < ROWS; from += ROWS / 5 - 7) {
      // So few rows are each traced through their own air.
      List<Table.Row> direct =
          Run.of(header + String.join("", rows.subList(from, from + 25)), command).rows();
      for (int i = 0; i < direct.size(); i++) {
        Table.Row one = all.get(from + i);
        Table.Row own = direct.get(i);
        assertThat(one.text("flags")).isEqualTo(own.text("flags"));
        differing += one.cells().equals(own.cells()) ? 0 : 1;
        if (!own.text("range_correction_m").isEmpty()) {
          worst = Math.max(worst, miss(one, own, "range_correction_m", "range_sigma_m", 1e-4));
          worst =
              Math.max(
                  worst,
                  miss(one, own, "elevation_correction_deg", "elevation_sigma_deg", 0.01 / 3600));
        }
      }
    }
    System.out.println(
        options + ": " + differing + " rows differ, by at worst " + worst + " of what is allowed");
    assertThat(differing).as("rows that came from the lattice").isGreaterThan(30);
    assertThat(worst).isLessThan(1);
  }

  private static double miss(
      Table.Row one, Table.Row own, String name, String sigmaName, double least) {
    assertThat(one.get(sigmaName)).isCloseTo(own.get(sigmaName), Percentage.withPercentage(3));
    return Math.abs(one.get(name) - own.get(name)) / Math.max(least, 0.02 * own.get(sigmaName));
  }

  @Test
  void doesNotDependOnTheThreadsAndStillRefusesABadRow() {
    List<String> rows = rows(1007, 14.5, 72, Double.NaN);
    rows.set(2000, rows.get(2000).replaceFirst(",[^,]*,\n", ",130,\n"));
    String file = HEADER.formatted("humidity_pct") + String.join("", rows);
    Run one = Run.of(file, "correct" + SITE + "--height-m 20 --threads 1");
    assertThat(one.err()).contains("2002", "130");
    assertThat(Run.of(file, "correct" + SITE + "--height-m 20 --threads 3")).isEqualTo(one);
  }

  /** At sea level and 45°, the highest plausible pressure is 1054.4 hPa. */
  @Test
  void aRowJustBeyondALimitIsFlaggedAndADelayOfZeroIsRefused() {
    List<String> rows = rows(1051.8, 14.5, 72, Double.NaN);
    rows.set(1500, rows.get(1500).replace(",\n", ",0\n"));
    Run run =
        Run.of(
            HEADER.formatted("humidity_pct") + String.join("", rows),
            "correct" + SITE + "--height-m 0");
    assertThat(run.err()).contains("1502", "zenith_delay_m");
    assertThat(run.rows())
        .filteredOn(row -> row.get("pressure_hpa") > 1054.45)
        .isNotEmpty()
        .allMatch(row -> row.text("flags").contains("doubtful-weather"));
  }

  @Test
  void aDewPointThatJumpsIsFlagged() {
    List<String> rows = rows(1007, 24, 12, Double.NaN);
    for (int i = 1000; i < ROWS; i++) {
      rows.set(i, rows.get(i).replaceFirst(",[^,]*,\n", ",20." + i % 3 + ",\n"));
    }
    Run run =
        Run.of(
            HEADER.formatted("dew_point_c") + String.join("", rows),
            "correct" + SITE + "--height-m 20");
    assertThat(run.rows().subList(1000, ROWS))
        .allMatch(row -> row.text("flags").contains("doubtful-weather"));
  }

  private String station() throws IOException {
    return Files.writeString(
            directory.resolve("station.toml"),
            """
            [station]
            name = "test"
            latitude_deg = 45
            longitude_deg = 10
            height_m = 20
            [[sensor]]
            id = 1
            name = "hill"
            kind = "laser"
            wavelength_nm = 532
            model = "ray-trace"
            height_m = 420
            """
                + Stations.input(Load.ANY_TCP, "csv")
                + Stations.output(Load.ANY_TCP, "native"))
        .toString();
  }

  private String sonde() throws IOException {
    return Files.writeString(
            directory.resolve("sonde.csv"),
            "time,pressure_hpa,temperature_c,humidity_pct\n"
                + Stream.of(
                        "1008,23,85",
                        "950,19,95",
                        "900,19,40",
                        "850,15,60",
                        "700,6,30",
                        "500,-9,30",
                        "300,-35,30")
                    .map(level -> START.minusSeconds(7200) + "," + level + "\n")
                    .collect(Collectors.joining()))
        .toString();
  }
}
