package io.refractd.tool.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.refractd.daemon.journal.JournalWriter;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.testing.Run;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A journal with a new reading each second, and targets near and far at every elevation. */
class ChangingWeatherReplayTest {
  private static final int FRAMES = 600;
  private static final Instant START = Instant.parse("2026-03-01T12:00:00Z");
  private static final String COLUMNS =
      "columns = ['time', 'range_m', 'elevation_deg', 'pressure_hpa', 'temperature_c',"
          + " 'dew_point_c']";

  @TempDir static Path directory;

  @BeforeAll
  static void record() throws IOException {
    JournalPolicy policy =
        new JournalPolicy(
            directory.resolve("journal"), 1 << 30, JournalPolicy.ANY_AGE, 1 << 20, 1000, true);
    String text =
        Stations.SITE_AND_SENSORS.replace("single-layer", "ray-trace")
            + Stations.input("udp://127.0.0.1:1", "csv", "sensor = 1", COLUMNS);
    try (Log log = new Log(line -> {});
        JournalWriter journal = JournalWriter.open(policy, log);
        SimulatedStation station = new SimulatedStation(text, journal)) {
      station.clocks().setWallNs(START.toEpochMilli() * 1_000_000);
      for (int i = 0; i < FRAMES; i++) {
        String time = START.plusMillis(100L * i).toString();
        if (i % 10 == 0) {
          station.send(0, (time + ",,," + (1001 + i / 2000.0) + ",14,8\n").getBytes(US_ASCII));
          station.buildTables();
        }
        String look = (i % 50 == 7 ? ",20000," : ",2000000,") + Math.pow(89, i * 37 % 100 / 99.0);
        station.send(0, (time + look + ",,,\n").getBytes(US_ASCII));
        station.pass(100_000_000);
      }
    }
    Files.writeString(
        directory.resolve("log.csv"),
        """
        time,pressure_hpa,temperature_c,humidity_pct
        2026-03-01T12:00:00Z,1003.2,16.1,52
        2026-03-01T12:01:00Z,1003.6,16.7,49
        """);
    Files.writeString(
        directory.resolve("sonde.csv"),
        "time,pressure_hpa,temperature_c,humidity_pct\n"
            + "1005,15,70 1002,14,55 995,15,75 950,12,80 850,6,40 700,-4,30 500,-21,20 300,-45,20"
                .replaceAll("(\\S+) ?", "2026-03-01T11:00:00Z,$1\n"));
  }

  @Test
  void tablesThatAreBuiltAsNeededRepeatTheDaemonsBitForBit() {
    assertThat(replay("--verify").out()).contains("600 frames: 600 the same bit for bit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--weather log.csv",
        "--sounding sonde.csv",
        "--weather log.csv --sounding sonde.csv"
      })
  void otherAirComesFromTheLatticeAndIsWithinTwoPercentOfTheSigmaOfADirectTrace(String air) {
    String options = "--format csv " + air.replaceAll("\\w+\\.csv", directory + "/$0");
    List<Table.Row> all = replay(options).rows();
    // So few frames are each traced through their own air.
    List<Table.Row> direct = replay(options + " --from-sequence 576").rows();
    assertThat(direct).hasSize(25);
    int fromLattice = 0;
    for (Table.Row own : direct) {
      Table.Row one = all.get((int) own.get("sequence") - 1);
      assertThat(one.text("flags")).isEqualTo(own.text("flags"));
      assertThat(one.get("range_sigma_m")).isCloseTo(own.get("range_sigma_m"), withinPercentage(3));
      assertThat(one.get("true_range_m"))
          .isCloseTo(own.get("true_range_m"), within(0.02 * own.get("range_sigma_m")));
      assertThat(one.get("true_elevation_deg"))
          .isCloseTo(own.get("true_elevation_deg"), within(0.02 * own.get("elevation_sigma_deg")));
      fromLattice += one.get("true_range_m") == own.get("true_range_m") ? 0 : 1;
    }
    assertThat(fromLattice).isGreaterThan(15);
  }

  private static Run replay(String options) {
    return Run.of("", "replay " + directory.resolve("journal") + " " + options);
  }
}
