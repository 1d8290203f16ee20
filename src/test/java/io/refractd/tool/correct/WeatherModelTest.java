package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeatherModelTest {
  /**
   * The site and its neighbours lie in one cell of the grid, so ecCodes runs once for each file.
   */
  private static final String SITE =
      "correct - --latitude-deg 46 --height-m 687 --pressure-hpa 940.28 --temperature-c 9.8"
          + " --humidity-pct 52.29";

  private static final String ADRIA = SITE + " --longitude-deg 16";
  private static final String ROW =
      "time,range_m,azimuth_deg,elevation_deg\n2011-10-11T00:00:00Z,4e7,0,5\n";

  @TempDir Path directory;

  private static Path gfs() {
    Needs.program("grib_ls");
    return Needs.shared("data/weather-model/gfs-2011100800-f072-2p5deg.grib2");
  }

  private static double rmsM(List<Table.Row> rays, String wavelength, double elevationDeg) {
    double[] squares =
        rays.stream()
            .filter(ray -> ray.text("wavelength_nm").equals(wavelength))
            .filter(ray -> Math.abs(ray.get("true_elevation_deg") - elevationDeg) < 0.01)
            .mapToDouble(
                ray -> Math.pow(ray.get("range_correction_m") - ray.get("radiate_delay_m"), 2))
            .toArray();
    assertThat(squares).hasSize(14 * 8);
    return Math.sqrt(Arrays.stream(squares).average().orElseThrow());
  }

  @Test
  void theSameFieldGivesWhatAnOutsideTracerFinds() throws IOException {
    // Only the header and the rays near 5° and 10° are kept, since the rest take long to trace.
    String rays =
        Files.readAllLines(Needs.shared("reference/radiate-rays.csv")).stream()
            .filter(line -> line.split(",")[10].matches("true_.*|(4|5|9|10)\\..*"))
            .collect(Collectors.joining("\n", "", "\n"));
    List<Table.Row> ours = Run.of(rays, "point - --weather-model " + gfs()).rows();
    System.out.printf(
        "RMS at 5 and 10 degrees: radar %s and %s m, laser %s and %s m%n",
        rmsM(ours, "", 5), rmsM(ours, "", 10), rmsM(ours, "532", 5), rmsM(ours, "532", 10));
    assertThat(rmsM(ours, "", 5)).isLessThan(0.050);
    assertThat(rmsM(ours, "532", 5)).isLessThan(0.014);
    assertThat(rmsM(ours, "532", 10)).isLessThan(0.0055);
  }

  @Test
  void givenGradientsOutrankTheModelsForARadarOnly() {
    String level = ADRIA + " --gradient-north-m 0 --gradient-east-m 0 --weather-model " + gfs();
    String rows = ROW + "2011-10-11T00:00:00Z,4e7,180,5\n";
    List<Table.Row> radar = Run.of(rows, level).rows();
    assertThat(radar.get(0).get("true_range_m")).isEqualTo(radar.get(1).get("true_range_m"));
    String steeper = level.replace("-deg 46", "-deg 45").replace("-deg 16", "-deg 15");
    List<Table.Row> laser = Run.of(rows, steeper + " --wavelength-nm 532").rows();
    assertThat(laser.get(0).get("true_range_m"))
        .isNotCloseTo(laser.get(1).get("true_range_m"), within(0.005));
  }

  @Test
  void aFreshSondeOutweighsTheModelAndAnOldOneSharesWithIt() throws IOException {
    Path sonde =
        Files.writeString(
            directory.resolve("sonde.csv"),
            """
            time,pressure_hpa,temperature_c,humidity_pct
            2011-10-11T00:00:00Z,940,10,52
            2011-10-11T00:00:00Z,850,6,30
            2011-10-11T00:00:00Z,700,-2,10
            2011-10-11T00:00:00Z,500,-18,10
            2011-10-11T00:00:00Z,300,-42,10
            2011-10-11T00:00:00Z,200,-55,10
            """);
    String rows = "time,range_m,elevation_deg\n2011-10-11T00:00:00Z,4e7,5\n";
    String sounding = " --sounding " + sonde;
    String model = " --weather-model " + gfs();
    double modelM = rangesM(rows, model).get(0);
    double sondeM = rangesM(rows, sounding).get(0);
    assertThat(rangesM(rows, sounding + model).get(0))
        .isCloseTo(sondeM, within(0.02 * Math.abs(sondeM - modelM)));
    Files.writeString(sonde, Files.readString(sonde).replace("11T00", "10T18"));
    double share = (rangesM(rows, sounding + model).get(0) - modelM) / (sondeM - modelM);
    assertThat(share).isBetween(0.2, 0.6);
  }

  private static List<Double> rangesM(String rows, String options) {
    return Run.of(rows, ADRIA + options).rows().stream()
        .map(row -> row.get("true_range_m"))
        .toList();
  }

  @Test
  void aFileThatCannotServeIsNamedAndTheNextBestSourceIsUsed() throws IOException {
    byte[] whole = Files.readAllBytes(gfs());
    Path cut = Files.write(directory.resolve("cut"), Arrays.copyOf(whole, whole.length - 100_000));
    Path json = Files.writeString(directory.resolve("json"), "{\"latitude\":45,\"hou");
    Path far = Needs.shared("data/weather-model/ERA5_N30_N40_E120_E140_20101017_14.grb");
    String bad = "";
    for (Path file : List.of(cut, json, far, directory.resolve("absent"))) {
      bad += " --weather-model " + file;
    }
    Run none = Run.of(ROW, ADRIA + bad);
    assertThat(none.err())
        .contains("cut: it is cut off", "json: its JSON is cut off", "does not cover", "absent");
    assertThat(none.out()).isEqualTo(Run.of(ROW, ADRIA).out());
    String good = " --weather-model " + gfs();
    assertThat(Run.of(ROW, ADRIA + bad + good).out())
        .isEqualTo(Run.of(ROW, ADRIA + good).out())
        .isNotEqualTo(none.out());
  }

  @Test
  void aForecastFadesAndThenGivesWayToTheClimate() {
    String command = ADRIA + " --weather-model " + gfs();
    List<Table.Row> rows = Run.of(ROW + "2011-10-11T05:00:00Z,4e7,0,5\n", command).rows();
    assertThat(rows.get(1).get("range_sigma_m")).isGreaterThan(rows.get(0).get("range_sigma_m"));
    String late = ROW.replace("T00", "T07");
    Run stale = Run.of(late, command);
    assertThat(stale.err()).contains("nothing within 6 hours");
    assertThat(stale.only("range_sigma_m"))
        .isStrictlyBetween(
            rows.get(1).get("range_sigma_m"), Run.of(late, ADRIA).only("range_sigma_m"));
    String weekLate = ROW.replace("11T00", "18T00");
    assertThat(Run.of(weekLate, command).out()).isEqualTo(Run.of(weekLate, ADRIA).out());
    assertThat(Run.of(ROW, SITE + " --weather-model " + gfs()).err()).contains("a longitude");
  }
}
