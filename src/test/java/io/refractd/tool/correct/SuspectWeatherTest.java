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
  void twoSpikesInARowAreLeftOutAndALastingStepIsKeptWhole() throws IOException {
    String sound = "1003,28,80";
    String low = "973,28,80";
    Run spikes = Run.of(ROW, SITE + 0 + log(sound, sound, low, low, sound));
    assertThat(row(spikes).get("true_range_m")).isEqualTo(statedM(1003, 28, 80));
    Run step = Run.of(ROW, SITE + 0 + log(sound, sound, sound, low, low, low));
    assertThat(row(step).get("true_range_m")).isEqualTo(statedM(973, 28, 80));
    assertThat(step.err()).isEmpty();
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
    double exactM = row(Run.of(ROW, sound)).get("range_sigma_m");
    double widerM = row(Run.of(ROW, sound + " --accuracy " + accuracy)).get("range_sigma_m");
    double effectM = statedM(1003, 25, 60) - statedM(hpa, celsius, pct);
    assertThat(Math.sqrt(widerM * widerM - exactM * exactM) / effectM).isCloseTo(1.1, within(0.3));
  }

  @Test
  void anUnknownAccuracyIsRefused() {
    Run run = Run.of(ROW, SITE + "0 --standard-weather --accuracy pressure_inhg=0.01");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--accuracy", "pressure_hpa");
  }
}
