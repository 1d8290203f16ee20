package io.refractd.tool.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The live rules for weather, met in files. */
class SuspectWeatherTest {
  private static final String HEADER = "time,pressure_hpa,temperature_c,humidity_pct\n";
  private static final String ROW = "time,range_m,elevation_deg\n2026-03-01T12:05:00,2000000,5\n";
  private static final String SITE =
      "correct -" + Run.NO_ELECTRONS + "--latitude-deg 35 --height-m ";

  private static final String EXACT = "pressure_hpa=0,temperature_c=0,humidity_pct=0";

  @TempDir private Path folder;
  private int files;

  /** A log with a reading every five minutes from 11:50, as an option. */
  private String log(String... readings) throws IOException {
    StringBuilder text = new StringBuilder(HEADER);
    for (int i = 0; i < readings.length; i++) {
      text.append(Instant.parse("2026-03-01T11:50:00Z").plusSeconds(300L * i));
      text.append(',').append(readings[i]).append('\n');
    }
    return " --weather " + Files.writeString(folder.resolve(++files + ".csv"), text);
  }

  private String steady(String reading) throws IOException {
    return log(reading, reading, reading, reading, reading, reading);
  }

  private static Table.Row row(Run run) {
    return run.rows().get(0);
  }

  private static double statedM(double hpa, double celsius, double pct) {
    String weather =
        " --pressure-hpa " + hpa + " --temperature-c " + celsius + " --humidity-pct " + pct;
    return row(Run.of(ROW, SITE + 0 + weather)).get("true_range_m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,0,0", "1003,0,0", "1003,28,0", "1003,0,80"})
  void aDeadSensorsZerosAreLeftOut(String dead) throws IOException {
    String sound = "1003,28,80";
    Run run = Run.of(ROW, SITE + 0 + log(sound, sound, dead, dead, dead, sound));
    assertThat(row(run).get("true_range_m")).isEqualTo(statedM(1003, 28, 80));
    assertThat(run.err()).contains("dead sensor", "2026-03-01T12:00");
  }

  @Test
  void theSameZerosInARowsOwnColumnsAreFlagged() {
    Run run =
        Run.of("range_m,elevation_deg," + HEADER + "2e6,5,2026-03-01T12:05,1003,0,0", SITE + 0);
    assertThat(row(run).text("flags")).isEqualTo("doubtful-weather");
    assertThat(run.err()).contains("dead sensor");
  }

  @Test
  void twoSpikesInARowAreLeftOutAndALastingStepIsKeptWholeAndDoubted() throws IOException {
    String sound = "1003,28,80";
    String low = "973,28,80";
    Run spikes = Run.of(ROW, SITE + 0 + log(sound, sound, low, low, sound));
    assertThat(row(spikes).get("true_range_m")).isEqualTo(statedM(1003, 28, 80));
    Run step = Run.of(ROW, SITE + 0 + log(sound, sound, sound, low, low, low));
    assertThat(row(step).get("true_range_m")).isEqualTo(statedM(973, 28, 80));
    assertThat(row(step).text("flags")).isEqualTo("doubtful-weather");
    assertThat(step.err()).contains("faster than the air can").doesNotContain("spike");
  }

  @ParameterizedTest
  @ValueSource(ints = {600, 1600})
  void aSeaLevelPressureOnAHillIsFlaggedAndNamed(int heightM) throws IOException {
    String stated = " --pressure-hpa 1013.25 --temperature-c 11 --humidity-pct 50";
    for (String weather : List.of(stated, steady("1013.25,11,50"))) {
      Run run = Run.of(ROW, SITE + heightM + " --wavelength-nm 532" + weather);
      assertThat(row(run).text("flags")).isEqualTo("doubtful-weather");
      assertThat(row(run).get("range_sigma_m")).isGreaterThan(1);
      assertThat(run.err()).contains("reduced to sea level");
    }
  }

  @Test
  void logsThatOverlapAreVotedOn() throws IOException {
    String two = SITE + 0 + steady("1005,20,50") + steady("997,20,50");
    Run ofTwo = Run.of(ROW, two);
    assertThat(row(ofTwo).get("true_range_m")).isEqualTo(statedM(1005, 20, 50));
    assertThat(row(ofTwo).text("flags")).isEqualTo("doubtful-weather");
    assertThat(ofTwo.err()).contains("pressure_hpa differ");
    Run ofThree = Run.of(ROW, two + steady("997.5,20,50"));
    assertThat(row(ofThree).get("true_range_m")).isEqualTo(statedM(997.5, 20, 50));
    assertThat(row(ofThree).text("flags")).isEmpty();
  }

  @Test
  void aLogThatHasStuckIsFlaggedFromItsFourthHour() throws IOException {
    String stuck = log(Stream.generate(() -> "1003,28,80").limit(60).toArray(String[]::new));
    Run run = Run.of(ROW + "2026-03-01T16:00:00,2000000,5\n", SITE + 0 + stuck);
    assertThat(run.rows())
        .extracting(row -> row.text("flags"))
        .containsExactly("", "doubtful-weather");
  }

  /** Each error is set against what the tracer makes of weather that is off by as much. */
  @ParameterizedTest
  @CsvSource({"pressure_hpa=20, 1023, 25, 60", "humidity_pct=30, 1003, 25, 90"})
  void anAccuracyWidensTheSigmaByAboutWhatSuchAnErrorDoes(
      String accuracy, double hpa, double celsius, double pct) {
    String sound = SITE + "0 --pressure-hpa 1003 --temperature-c 25 --humidity-pct 60";
    double exactM = row(Run.of(ROW, sound + " --accuracy " + EXACT)).get("range_sigma_m");
    double widerM =
        row(Run.of(ROW, sound + " --accuracy " + EXACT + "," + accuracy)).get("range_sigma_m");
    double effectM = statedM(1003, 25, 60) - statedM(hpa, celsius, pct);
    assertThat(Math.sqrt(widerM * widerM - exactM * exactM) / effectM).isCloseTo(1.1, within(0.3));
  }

  @Test
  void anUnknownAccuracyIsRefused() {
    Run run = Run.of(ROW, SITE + "0 --standard-weather --accuracy pressure_inhg=0.01");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--accuracy", "pressure_hpa");
  }

  private static String stated(double hpa, double celsius, double pct) {
    return " --pressure-hpa " + hpa + " --temperature-c " + celsius + " --humidity-pct " + pct;
  }

  @Test
  void sensorsAreNotExactUnlessThatIsSaid() {
    String site = SITE + 0 + stated(1008, 28, 85);
    // The target is so far that the delay's error adds no parallax to the angle's.
    String far = ROW.replace(",2000000,", ",40000000,");
    double usualDeg = row(Run.of(far, site)).get("elevation_sigma_deg");
    double offDeg =
        row(Run.of(far, SITE + 0 + stated(1008, 28, 88))).get("elevation_correction_deg")
            - row(Run.of(far, site)).get("elevation_correction_deg");

    assertThat(usualDeg).isBetween(offDeg, 2 * offDeg);
    assertThat(row(Run.of(far, site + " --accuracy " + EXACT)).get("elevation_sigma_deg"))
        .isLessThan(offDeg / 2);
  }

  /** Each is the weather of a day with 15 C and 68 %, with one mistake. */
  @ParameterizedTest
  @CsvSource({
    "400, 1013, 15, 68",
    "400, 900, 15, 68",
    "400, 966, 15, 0.68",
    "400, 966, 59, 68",
    "400, 966, 45, 68",
    "400, 966, -40, 68"
  })
  void whatThePlaceCannotHaveIsDoubtedWithASigmaThatCoversIt(
      int heightM, double hpa, double celsius, double pct) throws IOException {
    Table.Row truth = row(Run.of(ROW, SITE + heightM + stated(966, 15, 68)));
    String logged = steady(hpa + "," + celsius + "," + pct);
    for (String weather : List.of(stated(hpa, celsius, pct), logged)) {
      assertDoubtedAndCovers(row(Run.of(ROW, SITE + heightM + weather)), truth);
    }
  }

  private static void assertDoubtedAndCovers(Table.Row row, Table.Row truth) {
    assertThat(row.text("flags")).contains("doubtful-weather");
    assertThat(row.get("true_range_m"))
        .isCloseTo(truth.get("true_range_m"), within(3 * row.get("range_sigma_m")));
    assertThat(row.get("true_elevation_deg"))
        .isCloseTo(truth.get("true_elevation_deg"), within(3 * row.get("elevation_sigma_deg")));
  }

  /**
   * The tropics, the South Pole, a Siberian high, an Icelandic low, Death Valley and Chajnantor.
   */
  @ParameterizedTest
  @CsvSource({
    "20, 10, 1008, 28, 85", "-90, 2835, 665, -70, 60", "52, 450, 1000, -40, 70",
    "64, 50, 945, 3, 90", "36, -59, 1010, 53, 7", "-23, 5050, 556, -5, 3"
  })
  void harshButRealWeatherIsNotDoubted(
      int latitudeDeg, int heightM, double hpa, double celsius, double pct) {
    String site = "correct - --latitude-deg " + latitudeDeg + " --height-m " + heightM;

    assertThat(row(Run.of(ROW, site + stated(hpa, celsius, pct))).text("flags"))
        .doesNotContain("weather");
  }

  @Test
  void aDropoutInAnHourlyLogIsLeftOut() {
    String query = "time,range_m,elevation_deg\n2026-07-02T00:00,2000000,5\n";
    String site = "correct - --latitude-deg 20 --height-m 10";
    Run run = Run.of(query, site + " --weather src/test/resources/faults/hourly-dropout.csv");

    assertThat(row(run).get("range_correction_m")).isCloseTo(27.96, within(0.01));
    assertThat(run.err()).contains("dew_point_c -81", "spike");
  }

  @Test
  void aLogsAgeCountsBothWaysAndWidensTheSigmaFromTheStart() throws IOException {
    String rows =
        Stream.of("11:50", "12:10", "11:30", "12:45", "10:55")
            .map(time -> "2026-03-01T" + time + ",2000000,5\n")
            .collect(Collectors.joining("", "time,range_m,elevation_deg\n", ""));
    List<Table.Row> got = Run.of(rows, SITE + 0 + log("1003,28,80")).rows();

    assertThat(got)
        .extracting(row -> row.text("flags").contains("stale-weather"))
        .containsExactly(false, false, false, true, true);
    List<Double> sigmasM = got.stream().map(row -> row.get("range_sigma_m")).toList();
    assertThat(sigmasM.get(1)).isEqualTo(sigmasM.get(2)).isGreaterThan(sigmasM.get(0));
    assertThat(sigmasM.get(3)).isEqualTo(sigmasM.get(4)).isGreaterThan(sigmasM.get(1));
  }

  @Test
  void fullWeatherOutranksARefractivityAndIsDoubtedIfTheyDisagree() {
    // By Smith and Weintraub's formula, this weather has a refractivity of 392.
    String full = SITE + 0 + stated(1008, 28, 85);
    Table.Row alone = row(Run.of(ROW, full));
    Table.Row agreeing = row(Run.of(ROW, full + " --refractivity-n 390"));
    Table.Row other = row(Run.of(ROW, full + " --refractivity-n 330"));

    for (String column : List.of("true_range_m", "range_sigma_m")) {
      assertThat(agreeing.get(column)).isEqualTo(alone.get(column));
    }
    assertThat(agreeing.text("flags")).isEqualTo(alone.text("flags"));
    assertThat(other.get("true_range_m")).isEqualTo(alone.get("true_range_m"));
    assertDoubtedAndCovers(other, row(Run.of(ROW, SITE + "0 --refractivity-n 330")));
  }

  @Test
  void aJumpBetweenRowsIsDoubtedOnlyAtItsOwnPlace() {
    String rows =
        """
        time,latitude_deg,height_m,range_m,elevation_deg,pressure_hpa,temperature_c,humidity_pct
        2026-03-01T12:00:00,50,0,2e6,5,1025,10,50
        2026-03-01T12:00:01,55,0,2e6,5,982,10,50
        2026-03-01T12:00:02,50,0,2e6,5,982,10,50
        2026-03-01T12:00:03,50,0,2e6,5,982,10,50
        2026-03-01T12:00:04,50,0,2e6,5,1025,10,50
        """;

    assertThat(Run.of(rows, "correct -").rows())
        .extracting(row -> row.text("flags").contains("doubtful-weather"))
        .containsExactly(false, false, true, true, false);
  }
}
