package io.refractd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a newcomer copies gives a sigma and no flag. */
class ExamplesTest {
  @ParameterizedTest
  @CsvSource({"station, 1", "station, 2", "range, 1", "range, 2", "range, 3"})
  void everyShippedSensor(String station, int sensor) {
    assertUndoubted(
        Run.of(
            """
            time,range_km,azimuth_deg,elevation_deg
            2027-01-02T12:00Z,2000,90,5
            2027-01-02T12:10Z,12,90,3
            2027-01-02T12:20Z,500,90,80
            """,
            "correct - --config config/%s.toml --sensor %d".formatted(station, sensor)
                + " --pressure-hpa 1003 --temperature-c 20 --humidity-pct 50"));
  }

  @Test
  void theReadmesCommand() throws IOException {
    Matcher command =
        Pattern.compile("(?s)printf '(.*?)' \\|\\s+bin/refractd (.*?)\n\n")
            .matcher(Files.readString(Path.of("README.md")));
    assertThat(command.find()).isTrue();
    assertUndoubted(
        Run.of(command.group(1).replace("\\n", "\n"), command.group(2).replace("\\\n", "")));
  }

  private static void assertUndoubted(Run run) {
    assertThat(run.err()).isEmpty();
    assertThat(run.column("flags")).containsOnly("");
    assertThat(run.rows()).allMatch(row -> row.get("range_sigma_m") > 0);
  }
}
