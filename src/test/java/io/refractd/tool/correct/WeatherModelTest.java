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
  private static final String SITE =
      "correct - --latitude-deg 45 --height-m 687 --pressure-hpa 940.28 --temperature-c 9.8"
          + " --humidity-pct 52.29";
  private static final String ADRIA = SITE + " --longitude-deg 15";
  private static final String ROW =
      "time,range_m,azimuth_deg,elevation_deg\n2011-10-11T00:00:00Z,4e7,0,5\n";
  private static final String SOUTH = ROW.replace(",0,5", ",180,5");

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
    assertThat(rmsM(ours, "", 5)).isLessThan(0.050);
    assertThat(rmsM(ours, "532", 5)).isLessThan(0.014);
    assertThat(rmsM(ours, "532", 10)).isLessThan(0.0055);
  }

  @Test
  void givenGradientsOutrankTheModelsForARadarOnly() {
    String level = ADRIA + " --gradient-north-m 0 --gradient-east-m 0 --weather-model " + gfs();
    assertThat(Run.of(ROW, level).only("true_range_m"))
        .isEqualTo(Run.of(SOUTH, level).only("true_range_m"));
    String laser = level + " --wavelength-nm 532";
    assertThat(Run.of(ROW, laser).only("true_range_m"))
        .isNotCloseTo(Run.of(SOUTH, laser).only("true_range_m"), within(0.005));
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
    assertThat(Run.of(ROW.replace("T00", "T05"), command).only("range_sigma_m"))
        .isGreaterThan(Run.of(ROW, command).only("range_sigma_m"));
    String late = ROW.replace("T00", "T07");
    Run stale = Run.of(late, command);
    assertThat(stale.err()).contains("nothing within 6 hours");
    assertThat(stale.out()).isEqualTo(Run.of(late, ADRIA).out());
    assertThat(Run.of(ROW, SITE + " --weather-model " + gfs()).err()).contains("a longitude");
  }
}
