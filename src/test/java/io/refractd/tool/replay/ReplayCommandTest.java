package io.refractd.tool.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.daemon.journal.JournalWriter;
import io.refractd.sample.QuantityValues;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a journal of each format, which every later release must open. */
class ReplayCommandTest {
  private static final Path FIXTURE = Path.of("src/test/resources/released/journal-1");
  private static final String REPLAY = "replay " + FIXTURE + " ";
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"journal-1", "journal-2", "journal-3"})
  void aReleasedJournalOpensWholeAndItsCorrectionsStillHold(String name) {
    String replay = "replay " + FIXTURE.resolveSibling(name);
    Run all = Run.of("", replay + " --format csv");
    assertThat(all.status()).as(all.err()).isZero();
    assertThat(all.rows())
        .extracting(row -> (int) row.get("sequence"))
        .isEqualTo(IntStream.rangeClosed(1, 320).boxed().toList());
    Run verified = Run.of("", replay + " --verify");
    String verdict = verified.out();
    assertThat(verified.status()).as("another release's results may differ").isZero();
    assertThat(verdict)
        .contains("written by refractd ", "320 frames: ")
        .doesNotContain("not checked");
    // Sensor 3 traces through the climate, which has since been improved.
    String unchanged =
        Run.of("", replay + " --verify" + " 1 2 4 5 6 7 8".replace(" ", " --sensor ")).out();
    assertThat(unchanged).contains("280 frames: ");
    // Radars with no frequency are now flagged for it.
    // Their sigmas have since been widened, and their ray tables refined by under a micrometre,
    // which over a rate's short step is some hundredths of a millimetre a second.
    Pattern.compile("largest difference in (?!\\w+_sigma_|flags is 512\\b)(\\w+) is (\\S+)")
        .matcher(unchanged)
        .results()
        .forEach(
            size ->
                assertThat(Double.parseDouble(size.group(2)))
                    .as(unchanged)
                    .isLessThan(size.group(1).endsWith("_mps") ? 1e-4 : 1e-6));
  }

  @Test
  void aDaemonTakesItOver() throws IOException {
    try (Stream<Path> files = Files.list(FIXTURE);
        Log log = new Log(line -> {})) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
      try (JournalWriter journal =
          JournalWriter.open(
              new JournalPolicy(directory, 1 << 30, Duration.ofDays(1), 1 << 17, 1000, true),
              log)) {
        assertThat(journal.past().nextSequence()).as("no witness, so a new run").isOne();
        assertThat(journal.past().weather().get(QuantityValues.ALL_SENSORS)).hasSize(3);
      }
    }
  }

  @Test
  void framesAreChosenByTimeSensorAndSequence() {
    assertThat(
            Run.of(
                    "",
                    REPLAY
                        + "--format csv --sensor atlas --sensor 1 --from-sequence 7 --to-sequence"
                        + " 16")
                .column("sequence"))
        .containsExactly("7", "9", "15");
    assertThat(
            Run.of("", REPLAY + "--start 2023-11-14T22:13:21Z --end 2023-11-14T22:13:21.2Z")
                .out()
                .lines())
        .hasSize(16)
        .allMatch(line -> line.startsWith("{\"time\":\"2023-11-14T22:13:21."));
    assertThat(Run.of("", REPLAY + "--explain --from-sequence 195 --to-sequence 195").out())
        .contains(
            "ray-trace",
            "15.00 C, 60.0 %, at most 100.0 s old",
            "temperature: the sounding of 2023-11-14T12:00:00Z from here, 10.2 h old");
    assertThat(Run.of("", "replay " + directory).err()).contains("not a journal");
    assertThat(Run.of("", REPLAY + "--model marini-murray").err())
        .contains("needs a wavelength", "--sensor");
  }

  @Test
  void aPassIsRedoneWithAnotherModelOrALaterSounding() throws IOException {
    // Sensor 7 saw just what sensor 8 did.
    List<String> gemini =
        Run.of("", REPLAY + "--format csv --sensor gemini").column("true_elevation_deg");
    assertThat(
            Run.of("", REPLAY + "--format csv --sensor atlas --model gemini")
                .column("true_elevation_deg"))
        .isEqualTo(gemini);
    Path dry =
        Files.writeString(
            directory.resolve("dry.csv"),
            """
            time,pressure_hpa,temperature_c,humidity_pct
            2023-11-14T22:20:00Z,1000,15,60
            2023-11-14T22:20:00Z,995,15,1.2
            2023-11-14T22:20:00Z,850,6,1.2
            2023-11-14T22:20:00Z,700,-4,1.2
            2023-11-14T22:20:00Z,500,-21,1.2
            2023-11-14T22:20:00Z,300,-45,1.2
            2023-11-14T22:20:00Z,200,-55,1.2
            """);
    Run redone =
        Run.of(
            "", REPLAY + "--format csv --sensor ray-trace --from-sequence 313 --sounding " + dry);
    // Air as dry as any that is real: 2.277 mm for each hPa, over the sine of 38°, less 0.2 % for
    // the Earth's curve.
    assertThat(2e6 - redone.only("true_range_m"))
        .isCloseTo(2.278 / Math.sin(Math.toRadians(38)) * 0.998, within(0.015));
  }
}
