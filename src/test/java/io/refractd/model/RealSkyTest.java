package io.refractd.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands against measurements of the real sky. It prints the figures of the manual. */
class RealSkyTest {
  private static final ToDoubleFunction<Row> DELAY = row -> row.get("range_correction_m");
  private static final ToDoubleFunction<Row> DELAY_MISS_MM = missMm(DELAY);

  /** GPT3's errors are those that were found apart from this code, and so check the rival. */
  @ParameterizedTest
  @CsvSource({"vlbi-zenith.csv, 35.3", "suominet-zenith.csv.gz, 25.2"})
  void theZenithDelayIsFivePercentCloserThanGpt3s(String file, double gpt3Mm) throws IOException {
    List<Row> rows = run("correct", measured(file));
    assertThat(rms(file + ", GPT3", rows, missMm(new UsualPractice()::zenithM)))
        .isBetween(0.98 * gpt3Mm, 1.02 * gpt3Mm);
    assertThat(rms(file, rows, DELAY_MISS_MM)).isLessThan(0.95 * gpt3Mm);
    assertThat(delaysHeldPct(rows)).isBetween(90.0, 99.0);
  }

  /** Most of these read 100 % in the dry air of a mountain. */
  @Test
  void aBrokenHygrometerMisleadsLessThanItDoesGpt3() throws IOException {
    List<Row> rows = run("correct", measured("suominet-bad-hygrometers.csv.gz"));
    double gpt3Mm = rms("bad hygrometers, GPT3", rows, missMm(new UsualPractice()::zenithM));
    assertThat(rms("bad hygrometers", rows, DELAY_MISS_MM)).isLessThan(0.8 * gpt3Mm);
    assertThat(delaysHeldPct(rows)).isGreaterThan(80);
  }

  @Test
  void slantDelaysFromSurfaceWeatherBeatGpt3AndTheSingleLayer() throws IOException {
    String file = measured("vlbi-slant.csv");
    UsualPractice rival = new UsualPractice();
    List<Row> rows = run("point", file);
    double oursMm = rms("slant", rows, DELAY_MISS_MM);
    assertThat(oursMm)
        .isLessThan(rms("slant, GPT3", rows, missMm(row -> rival.slantM(row, rival.zenithM(row)))))
        .isLessThan(
            rms("slant, single layer", run("point --model single-layer", file), DELAY_MISS_MM) / 3);
    assertThat(delaysHeldPct(rows)).isBetween(90.0, 99.0);
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void slantDelaysFromAZenithDelayTieWithNiell(boolean gradients) throws IOException {
    String file = measured("vlbi-slant.csv").replace("vlbi_ztd_m", "zenith_delay_m");
    if (gradients) {
      file = file.replace("vlbi_gn_m", "gradient_north_m").replace("vlbi_ge_m", "gradient_east_m");
    }
    UsualPractice rival = new UsualPractice();
    ToDoubleFunction<Row> niellM =
        row -> rival.slantM(row, row.get("zenith_delay_m")) + (gradients ? rival.tiltM(row) : 0);
    List<Row> rows = run("point", file);
    String name = gradients ? "slant with gradients" : "slant with a zenith delay";
    assertThat(rms(name, rows, DELAY_MISS_MM))
        .isLessThan(1.05 * rms(name + ", Niell", rows, missMm(niellM)));
    assertThat(delaysHeldPct(rows)).isBetween(90.0, 99.0);
  }

  @Test
  void bendingToAircraftBeatsTheFourThirdsEarth() throws IOException {
    List<Row> rows = run("correct", measured("adsb-bending.csv"));
    // On that Earth a ray's radius is four of the Earth's, and the chord turns by half of the arc.
    ToDoubleFunction<Row> ruleDeg = row -> Math.toDegrees(row.get("range_m") / (8 * 6_371_000.0));
    ToDoubleFunction<Row> ours = missArcsec(row -> row.get("elevation_correction_deg"));
    assertThat(rms("aircraft", rows, ours))
        .isLessThan(0.8 * rms("aircraft, 4/3 Earth", rows, missArcsec(ruleDeg)));
    // The angles' own noise, and weather from 113 km away, are in the errors but not the sigmas.
    assertThat(heldPct(rows, ours, row -> 3600 * row.get("elevation_sigma_deg"))).isGreaterThan(75);
  }

  /** The file has no weather, and each antenna has a bias, so only the scatter tells. */
  @Test
  void bendingToASatelliteIsLittleWorseThanTheItusFormula() throws IOException {
    List<Row> rows = run("correct --standard-weather", measured("w3b-bending.csv"));
    double oursArcsec = scatter("W3B", rows, row -> row.get("elevation_correction_deg"));
    assertThat(oursArcsec)
        .isLessThan(1.15 * scatter("W3B, ITU", rows, row -> row.get("orekit_itu_bending_deg")))
        .isLessThan(scatter("W3B, uncorrected", rows, row -> 0) / 2);
  }

  @Test
  void lowLaserRangesTieWithMendesPavlis() throws IOException {
    List<Row> rows = lageos("ray-trace");
    assertThat(rms("LAGEOS", rows, DELAY_MISS_MM))
        .isLessThan(1.02 * rms("LAGEOS, Mendes-Pavlis", lageos("mendes-pavlis"), DELAY_MISS_MM));
    assertThat(delaysHeldPct(rows)).isBetween(90.0, 99.0);
  }

  /** A pass's own errors were fitted to its high points, so it needs a few. */
  private static List<Row> lageos(String model) throws IOException {
    return run("point --model " + model, measured("lageos-below-20.csv")).stream()
        .filter(row -> row.get("points_above_20") >= 3)
        .toList();
  }

  private static String measured(String name) throws IOException {
    try (InputStream in = Files.newInputStream(Needs.shared("data/measured/" + name))) {
      return new String(
          (name.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes(), UTF_8);
    }
  }

  /** The measured delays hold no ionosphere. */
  private static List<Row> run(String command, String file) {
    Run run =
        Run.of(file, command + " -" + (file.contains("wavelength_nm") ? "" : Run.NO_ELECTRONS));
    assertThat(run.status()).as(run.err()).isZero();
    List<Row> rows = run.rows();
    assertThat(rows).hasSize((int) file.lines().count() - 1);
    return rows;
  }

  private static ToDoubleFunction<Row> missMm(ToDoubleFunction<Row> delayM) {
    return row -> 1000 * (delayM.applyAsDouble(row) - row.get("measured_delay_m"));
  }

  private static ToDoubleFunction<Row> missArcsec(ToDoubleFunction<Row> bendingDeg) {
    return row ->
        3600
            * (bendingDeg.applyAsDouble(row)
                - (row.get("elevation_deg") - row.get("measured_true_elevation_deg")));
  }

  /** The RMS miss in arcseconds, about each site's mean. */
  private static double scatter(String name, List<Row> rows, ToDoubleFunction<Row> bendingDeg) {
    ToDoubleFunction<Row> miss = missArcsec(bendingDeg);
    Map<String, Double> biases =
        rows.stream().collect(groupingBy(row -> row.text("site"), averagingDouble(miss)));
    return rms(name, rows, row -> miss.applyAsDouble(row) - biases.get(row.text("site")));
  }

  private static double rms(String name, List<Row> rows, ToDoubleFunction<Row> miss) {
    double[] misses = rows.stream().mapToDouble(miss).toArray();
    double rms = Math.sqrt(Arrays.stream(misses).map(m -> m * m).average().orElseThrow());
    double mean = Arrays.stream(misses).average().orElseThrow();
    System.out.printf(
        Locale.ROOT, "%s: RMS %.2f, mean %.2f, of %d%n", name, rms, mean, rows.size());
    return rms;
  }

  private static double delaysHeldPct(List<Row> rows) {
    return heldPct(rows, DELAY_MISS_MM, row -> 1000 * row.get("range_sigma_m"));
  }

  private static double heldPct(
      List<Row> rows, ToDoubleFunction<Row> miss, ToDoubleFunction<Row> sigma) {
    long held =
        rows.stream()
            .filter(r -> Math.abs(miss.applyAsDouble(r)) <= 2 * sigma.applyAsDouble(r))
            .count();
    System.out.printf(Locale.ROOT, "  %.1f %% within two sigma%n", 100.0 * held / rows.size());
    return 100.0 * held / rows.size();
  }
}
