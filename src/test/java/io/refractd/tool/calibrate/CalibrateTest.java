package io.refractd.tool.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateTest {
  private static final int RADARS = Integer.getInteger("radars", 40);
  private static final double MRAD_DEG = Math.toDegrees(1e-3);

  @TempDir static Path directory;
  private static CrookedRadar site;

  @BeforeAll
  static void fly() throws IOException {
    site = new CrookedRadar(directory);
  }

  /** Each key's value and sigma; the sigma is NaN if it is held. */
  private static Map<String, double[]> terms(Run run) {
    assertThat(run.out()).as(run.err()).startsWith("[sensor.calibration]\n");
    Map<String, double[]> terms = new LinkedHashMap<>();
    for (String line : run.out().lines().skip(1).toList()) {
      String[] words = line.split(" +");
      terms.put(
          words[0],
          new double[] {
            Double.parseDouble(words[2]),
            words[4].equals("sigma") ? Double.parseDouble(words[5]) : Double.NaN
          });
    }
    assertThat(terms).hasSize(10);
    return terms;
  }

  private static Map<String, Double> values(Map<String, double[]> terms) {
    return terms.keySet().stream().collect(Collectors.toMap(key -> key, key -> terms.get(key)[0]));
  }

  private static Run calibrate(String rows, String options) throws IOException {
    return Run.of(
        rows,
        "calibrate - --config "
            + site.station("")
            + " --ephemeris "
            + site.ephemeris
            + " "
            + options);
  }

  private static void assertFound(Run run, Map<String, Double> truth) {
    terms(run)
        .forEach(
            (key, found) ->
                assertThat(found[0])
                    .as(key + "\n" + run)
                    .isCloseTo(
                        truth.getOrDefault(key, 0.0), within(found[1] > 0 ? 4 * found[1] : 0)));
  }

  @Test
  void twoPassesGiveTheBiasAndTheAnglesWithHonestSigmas() throws IOException {
    Random random = new Random(24);
    DoubleSummaryStatistics biasesM = new DoubleSummaryStatistics();
    DoubleSummaryStatistics anglesMrad = new DoubleSummaryStatistics();
    DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
    for (int radar = 0; radar < RADARS; radar++) {
      Map<String, Double> truth = CrookedRadar.drawn(random);
      Run run = calibrate(site.rows(site.rays, truth, random), "");
      assertThat(run.status()).as(run.err()).isZero();
      Map<String, double[]> found = terms(run);
      truth.forEach(
          (key, value) ->
              covered.accept(
                  Math.abs(found.get(key)[0] - value) <= 2 * found.get(key)[1] ? 100 : 0));
      biasesM.accept(Math.abs(found.get("range_bias_m")[0] - truth.get("range_bias_m")));
      anglesMrad.accept(CrookedRadar.rmsApartDeg(site.rays, truth, values(found)) / MRAD_DEG);
    }
    System.out.println(
        "range bias, m: "
            + biasesM
            + "\nangles, mrad: "
            + anglesMrad
            + "\nwithin two sigma: "
            + covered.getAverage());
    assertThat(biasesM.getMax()).isLessThan(1);
    assertThat(anglesMrad.getMax()).isLessThan(0.03);
    assertThat(covered.getAverage()).isBetween(90.0, 99.0);
  }

  @Test
  void aFifthOfTheSamplesMayBeOnASideLobe() throws IOException {
    Random random = new Random(1);
    Map<String, Double> truth = CrookedRadar.drawn(random);
    List<CrookedRadar.Ray> rays =
        site.rays.stream()
            .map(
                ray ->
                    random.nextInt(5) > 0
                        ? ray
                        : new CrookedRadar.Ray(
                            ray.time(),
                            ray.rangeM() + 900,
                            ray.azimuthDeg() + 0.8,
                            ray.elevationDeg() - 0.3))
            .toList();
    Path plot = directory.resolve("residuals.svg");
    Run run = calibrate(site.rows(rays, truth, random), "--plot " + plot);
    assertFound(run, truth);
    assertThat(terms(run).get("range_bias_m")[1]).isLessThan(0.5);
    assertThat(plot).content().contains("range, before", "elevation, after");
  }

  @Test
  void aPassOverTheTopAndAFileGivenTwiceChangeNothing() throws IOException {
    Random random = new Random(2);
    Map<String, Double> truth = CrookedRadar.drawn(random);
    List<CrookedRadar.Ray> rays =
        site.rays.stream()
            .map(
                ray ->
                    ray.azimuthDeg() < 180
                        ? ray
                        : new CrookedRadar.Ray(
                            ray.time(),
                            ray.rangeM(),
                            ray.azimuthDeg() - 180,
                            180 - ray.elevationDeg()))
            .toList();
    String rows = site.rows(rays, truth, random);
    assertFound(calibrate(rows, ""), truth);
    assertThat(calibrate(rows + rows.substring(rows.indexOf('\n') + 1), "").out())
        .isEqualTo(calibrate(rows, "").out());
  }

  @Test
  void aTimeBiasIsNoticedAndCanBeFittedAndTheTableCanBePasted() throws IOException {
    Random random = new Random(3);
    Map<String, Double> truth = CrookedRadar.drawn(random);
    String rows =
        site.rows(
            site.rays.stream()
                .map(
                    ray ->
                        new CrookedRadar.Ray(
                            ray.time().plusMillis(25),
                            ray.rangeM(),
                            ray.azimuthDeg(),
                            ray.elevationDeg()))
                .toList(),
            truth,
            random);
    Run unfitted = calibrate(rows, "");
    assertThat(unfitted.status()).isOne();
    assertThat(unfitted.err()).contains("s late; add time_bias_s to --terms");
    truth.put("time_bias_s", 0.025);
    Run fitted = calibrate(rows, "--terms " + String.join(",", truth.keySet()));
    assertFound(fitted, truth);
    Run again =
        Run.of(
            rows,
            "calibrate - --ephemeris "
                + site.ephemeris
                + " --config "
                + site.station(fitted.out()));
    assertThat(again.status()).as(again.err()).isZero();
    terms(again)
        .forEach(
            (key, found) ->
                assertThat(found[0])
                    .as(key)
                    .isCloseTo(terms(fitted).get(key)[0], within(found[1] > 0 ? found[1] : 0)));
  }

  @Test
  void theBeaconIsHeldAndCannotBeToldFromTheBias() throws IOException {
    Random random = new Random(4);
    String rows = site.rows(site.rays, Map.of("range_bias_m", 12 + 2.5 * 149.896229), random);
    String command =
        "calibrate - --ephemeris "
            + site.ephemeris
            + " --config "
            + site.station("[sensor.calibration]\nbeacon_delay_us = 2.5\n");
    Run both = Run.of(rows, command + " --terms range_bias,beacon_delay_us");
    assertFound(both, Map.of("range_bias_m", 12.0, "beacon_delay_us", 2.5));
    assertThat(both.out()).contains("held: the data cannot tell it from range_bias_m");
  }

  @Test
  void oneSurveyedTowerGivesThreeBiasesAndStarsGiveTheMount() throws IOException {
    String weather = " --config " + site.station("") + CrookedRadar.WEATHER;
    Table.Row seen =
        Run.of("true_range_m,azimuth_deg,true_elevation_deg\n4000,75,1.5\n", "point -" + weather)
            .rows()
            .get(0);
    String row =
        (seen.get("range_m") + 7)
            + ",75.02,"
            + (seen.get("elevation_deg") - 0.03)
            + ",4000,75,1.5\n";
    Run tower =
        Run.of(
            "range_m,azimuth_deg,elevation_deg,true_range_m,true_azimuth_deg,true_elevation_deg\n"
                + row.repeat(10),
            "calibrate -" + weather);
    assertFound(
        tower, Map.of("range_bias_m", 7.0, "azimuth_bias_deg", 0.02, "elevation_bias_deg", -0.03));
    assertThat(tower.err())
        .contains("droop_deg is left alone: the data cannot tell it from elevation_bias_deg");

    Random random = new Random(5);
    Map<String, Double> truth = CrookedRadar.drawn(random);
    truth.remove("range_bias_m");
    String sky =
        IntStream.range(0, 60)
            .mapToObj(i -> 6 * i + "," + (8 + i * 37 % 72) + "\n")
            .collect(Collectors.joining());
    StringBuilder stars =
        new StringBuilder("azimuth_deg,elevation_deg,true_azimuth_deg,true_elevation_deg\n");
    for (Table.Row star :
        Run.of("azimuth_deg,true_elevation_deg\n" + sky, "point -" + weather).rows()) {
      double[] read =
          CrookedRadar.encoders(star.get("azimuth_deg"), star.get("elevation_deg"), truth);
      stars.append(
          read[0]
              + ","
              + read[1]
              + ","
              + star.get("azimuth_deg")
              + ","
              + star.get("true_elevation_deg")
              + "\n");
    }
    Run run = Run.of(stars.toString(), "calibrate -" + weather);
    assertFound(run, truth);
    assertThat(run.out()).contains("range_bias_m = 0 ", "held: the data say too little of it");
  }

  @Test
  void aJournalGivesWhatItsFileGives() throws Exception {
    Random random = new Random(7);
    Map<String, Double> truth = CrookedRadar.drawn(random);
    Path home = Files.createDirectory(directory.resolve("daemon"));
    String station = Files.readString(site.station("[sensor.calibration]\nrange_bias_m = 100\n"));
    try (InProcessDaemon daemon =
        new InProcessDaemon(home, station + Load.JOURNAL + "[tuning]\nwarm_up_s = 0\n")) {
      daemon
          .input()
          .write(
              site.rows(site.rays, truth, random)
                  .replaceAll("(?m)^2", "1,2")
                  .replace("time,", "sensor,time,")
                  .getBytes(StandardCharsets.UTF_8));
      daemon.awaitMetric("published_total", site.rays.size());
    }
    assertFound(
        Run.of(
            "",
            "calibrate "
                + home.resolve("journal")
                + " --config "
                + home.resolve("station.toml")
                + " --ephemeris "
                + site.ephemeris),
        truth);
  }

  /** The prediction is of the satellite's centre, and the reflectors are 0.251 m nearer. */
  @Test
  void realLaserRangesShowTheSatellitesRadius() throws IOException {
    Path laser = Needs.shared("data/laser");
    String ruby =
        Files.readString(site.station(""))
            .replace("kind = \"radar\"", "kind = \"laser\"")
            .replace("frequency_mhz = 5600", "wavelength_nm = 532");
    Run run =
        Run.of(
            "",
            "calibrate "
                + laser.resolve("crd/lageos2_20160214.npt")
                + " --stations "
                + laser.resolve("stations.csv")
                + " --ephemeris "
                + laser.resolve("cpf/lageos2_cpf_160213_5441.sgf")
                + " --config "
                + Files.writeString(directory.resolve("laser.toml"), ruby));

    assertThat(terms(run).get("range_bias_m")[0]).isCloseTo(-0.251, within(0.15));
    assertThat(terms(run).get("droop_deg")).as("predicted angles").containsExactly(0, Double.NaN);
  }

  @Test
  void mistakesAreNamed() throws IOException {
    String rows = site.rows(site.rays, Map.of(), new Random(6));
    assertThat(Run.of(rows, "calibrate -").err()).contains("needs --config");
    assertThat(Run.of(rows, "calibrate - --config " + site.station("")).err())
        .contains("give --ephemeris, or the columns");
    assertThat(calibrate(rows, "--terms tilt").err()).contains("is not one of range_bias_m");
    Path other =
        Files.writeString(
            directory.resolve("other.csv"),
            Files.readString(site.ephemeris).replace("x_m,y_m", "y_m,x_m"));
    assertThat(calibrate(rows, "--ephemeris " + other).err())
        .contains("they are of several targets");
    Run late = calibrate(rows.replace("2026-", "2025-"), "");
    assertThat(late.status()).isEqualTo(2);
    assertThat(late.out()).isEmpty();
    assertThat(late.err()).contains("times that the ephemeris does not cover");
  }
}
