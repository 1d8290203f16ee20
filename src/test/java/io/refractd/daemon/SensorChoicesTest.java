package io.refractd.daemon;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.journal.JournalWriter;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.station.JournalPolicy;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sensor's own place and its angles alone, through the engine, a reload and the journal. */
class SensorChoicesTest {
  private static final String BEFORE =
      """
      [station]
      name = "test"
      latitude_deg = 45
      height_m = 0
      [[sensor]]
      id = 1
      name = "laser"
      kind = "laser"
      wavelength_nm = 532
      model = "ray-trace"
      budget_us = 4000000
      """;
  private static final String AFTER = BEFORE + "height_m = 30\nangles_alone = \"last-range\"\n";

  @TempDir Path folder;

  private Path record() throws IOException {
    Path directory = folder.resolve("journal");
    JournalPolicy policy =
        new JournalPolicy(directory, 1 << 26, Duration.ofDays(1), 1 << 17, 1000, true);
    try (Log log = new Log(line -> {});
        JournalWriter journal = JournalWriter.open(policy, log)) {
      CorrectionEngine engine =
          new CorrectionEngine(
              Stations.idle(BEFORE), journal, new OutputFanout(), Clocks.SYSTEM, () -> {}, log);
      Decoder decoder = engine.newIntake("test", engine::drain).newDecoder(new NativeFormat());
      send(decoder, Frames.weather(1013.25, 15, 10));
      engine.air().buildTables(() -> {});
      byte[] samples =
          Frames.join(
              Frames.measurement(1, 0, 1e6, 90),
              Frames.measurement(1, 1, NaN, 45),
              Frames.measurement(1, 2, 0, 45));
      send(decoder, samples);
      engine.adopt(engine.plan(Stations.idle(AFTER)).get());
      engine.air().buildTables(() -> {});
      send(decoder, samples);
    }
    return directory;
  }

  private static void send(Decoder decoder, byte[] bytes) {
    decoder.decode(bytes, 0, bytes.length);
  }

  /** Green light is delayed by 2.416 mm for each hPa (Mendes and Pavlis), and 30 m hold 3.6 hPa. */
  private static void assertLosesTheLayer(List<Table.Row> frames) {
    assertThat(frames.get(2).get("true_range_m") - frames.get(0).get("true_range_m"))
        .isCloseTo(3.6 * 0.002416, within(1e-4));
  }

  @Test
  void bothTakeEffectOnReloadAndReplayAlike() throws IOException {
    String replay = "replay " + record();
    Run frames = Run.of("", replay + " --format csv");
    assertThat(frames.column("flags"))
        .containsExactly("", "uncorrected", "", "last-range", "last-range");
    assertThat(frames.column("true_range_m").subList(3, 5)).containsOnly("");
    assertLosesTheLayer(frames.rows());
    assertLosesTheLayer(Run.of("", replay + " --format csv --model mendes-pavlis").rows());
    assertThat(Run.of("", replay + " --verify").status()).isZero();
    assertThat(Run.of("", replay + " --explain --from-sequence 5").out())
        .contains("30.0 m above", "1009.65 hPa", "last range, 1000000.0 m");
    assertThat(Run.of("", replay + " --format csv --angles-alone far-target").column("flags"))
        .containsExactly("", "far-target", "", "far-target", "far-target");
    assertThat(Run.of("", replay + " --format csv --angles-alone uncorrected").column("flags"))
        .endsWith("uncorrected");

    Path config = Files.writeString(folder.resolve("station.toml"), AFTER);
    Run file =
        Run.of(
            "range_m,elevation_deg,pressure_hpa,temperature_c,humidity_pct\n1e6,90,1013.25,15,10\n",
            "correct - --config " + config);
    assertThat(file.only("true_range_m"))
        .isCloseTo(frames.rows().get(2).get("true_range_m"), within(1e-4));
  }
}
