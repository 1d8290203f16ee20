package io.refractd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What many subscribers, or many sensors, cost the navigation computer and the machine. */
final class Crowds {
  private static final int RATE_HZ = 2000;
  private static final String FOR_SUBSCRIBERS = Stations.output(Load.ANY_TCP, "native");

  private record Cost(double cpuUs, double residentMb) {}

  private Crowds() {}

  static void delay(Rig rig) throws Exception {
    Rig.Ports alonePorts = Rig.freePorts();
    Rig.Ports crowdedPorts = Rig.freePorts();
    List<Rig.Run> alone = new ArrayList<>();
    List<Rig.Run> crowded = new ArrayList<>();
    try (LiveDaemon quiet = rig.daemon(1, Rig.udp(alonePorts) + FOR_SUBSCRIBERS, "");
        LiveDaemon busy = rig.daemon(1, Rig.udp(crowdedPorts) + FOR_SUBSCRIBERS, "");
        Program sink = subscribe(rig, busy, 100)) {
      for (int round = 0; round < Rig.RUNS; round++) {
        alone.add(rig.probe(alonePorts, RATE_HZ, 1, 1, 0));
        crowded.add(rig.probe(crowdedPorts, RATE_HZ, 1, 1, 0));
      }
      assertThat(sink.process().isAlive()).isTrue();
      assertThat(busy.metric("published_total")).isEqualTo(quiet.metric("published_total"));
    }
    Bench.row(
        "median delay by UDP beside 100 TCP subscribers, at 2,000 a second | %.1f µs | with none,"
            + " %.1f µs | %.2f",
        Rig.us(crowded, 0.5), Rig.us(alone, 0.5), Rig.us(crowded, 0.5) / Rig.us(alone, 0.5));
  }

  static void scale(Rig rig) throws Exception {
    Cost usual = cost(rig, 6, 10, RATE_HZ);
    row("ten times the subscribers: 100", cost(rig, 6, 100, RATE_HZ), "10", usual);
    row("ten times the sensors and samples: 60", cost(rig, 60, 10, 10 * RATE_HZ), "6", usual);
  }

  private static void row(String work, Cost large, String beside, Cost usual) {
    Bench.row(
        "%s | %.0f %% of a core, %.0f MB | with %s, %.0f %% and %.0f MB | %.1f and %.2f",
        work,
        large.cpuUs() / 1e4,
        large.residentMb(),
        beside,
        usual.cpuUs() / 1e4,
        usual.residentMb(),
        large.cpuUs() / usual.cpuUs(),
        large.residentMb() / usual.residentMb());
  }

  /** The CPU time in each second of load, with new weather each second. */
  private static Cost cost(Rig rig, int sensors, int subscribers, int rateHz) throws Exception {
    Rig.Ports ports = Rig.freePorts();
    try (LiveDaemon daemon = rig.daemon(sensors, Rig.udp(ports) + FOR_SUBSCRIBERS, "");
        Program sink = subscribe(rig, daemon, subscribers)) {
      rig.probe(ports, rateHz, 3, sensors, 1);
      double beforeS = Rig.cpuS(daemon.program());
      Rig.Run run = rig.probe(ports, rateHz, 4, sensors, 1);
      double cpuUs = 1e6 * (Rig.cpuS(daemon.program()) - beforeS) / run.seconds();
      assertThat(sink.process().isAlive()).isTrue();
      assertThat(run.received()).isEqualTo(run.sent());
      String status =
          Files.readString(Path.of("/proc/" + daemon.program().process().pid(), "status"));
      return new Cost(
          cpuUs, Double.parseDouble(status.replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1")) / 1000);
    }
  }

  private static Program subscribe(Rig rig, LiveDaemon daemon, int count) throws Exception {
    Program sink = rig.start("./stream", "sink", count, daemon.url("output", 1).getPort());
    daemon.awaitMetric("subscribers{", count);
    return sink;
  }
}
