package io.refractd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Stations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The delay of bit-packed records, in and out, beside that of native frames. */
final class RecordDelay {
  private static final int RATE_HZ = 10_000;
  private static final double RUN_S = 0.5;
  private static final int PAIRS = 4;

  private RecordDelay() {}

  static void median(Rig rig) throws Exception {
    List<Rig.Run> frames = new ArrayList<>();
    List<Rig.Run> records = new ArrayList<>();
    // Two daemons with the same settings can differ by more than the formats do.
    for (int pair = 0; pair < PAIRS; pair++) {
      compare(rig, frames, records);
    }
    report(frames, records);
  }

  private static void compare(Rig rig, List<Rig.Run> frames, List<Rig.Run> records)
      throws Exception {
    Rig.Ports framePorts = Rig.freePorts();
    Rig.Ports recordPorts = Rig.freePorts();
    String layout = "layout = \"" + Path.of("src/bench/record.toml").toAbsolutePath() + "\"";
    String weather = Stations.input(Load.ANY_UDP, "native");
    String links =
        Stations.input("udp://127.0.0.1:" + recordPorts.in(), "record", layout, "sensor = 1")
            + weather
            + Stations.output("udp://127.0.0.1:" + recordPorts.out(), "record", layout);
    try (LiveDaemon ofFrames = rig.daemon(1, Rig.udp(framePorts) + weather, "");
        LiveDaemon ofRecords = rig.daemon(1, links, "")) {
      // A probe that sends no samples still sends the weather.
      rig.probe(new Rig.Ports(ofRecords.url("input", 1).getPort(), recordPorts.out()), 1, 0, 1, 0);
      for (int round = 0; round < Rig.RUNS; round++) {
        frames.add(rig.probe(framePorts, RATE_HZ, RUN_S, 1, 0));
        records.add(
            Rig.parse(
                rig.run(
                    "./probe", "records", RATE_HZ, RUN_S, recordPorts.in(), recordPorts.out())));
      }
      assertThat(records).allMatch(run -> run.received() == run.sent());
      assertThat(ofRecords.metric("published_total")).isEqualTo(ofFrames.metric("published_total"));
    }
  }

  private static void report(List<Rig.Run> frames, List<Rig.Run> records) {
    Bench.row(
        "median delay for bit-packed records, at 10,000 a second | %.1f µs | native frames, %.1f µs"
            + " | %.2f",
        Rig.us(records, 0.5), Rig.us(frames, 0.5), Rig.us(records, 0.5) / Rig.us(frames, 0.5));
  }
}
