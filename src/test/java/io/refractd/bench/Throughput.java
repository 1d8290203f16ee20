package io.refractd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.util.ArrayList;
import java.util.List;

/** How much gets through, flat out. */
final class Throughput {
  private static final int TCP_SAMPLES = 2_000_000;
  private static final String STREAM =
      Stations.input(Load.ANY_TCP, "native") + Stations.output(Load.ANY_TCP, "native");

  private Throughput() {}

  static void tcp(Rig rig) throws Exception {
    List<Double> ours = new ArrayList<>();
    List<Double> journalled = new ArrayList<>();
    List<Double> copy = new ArrayList<>();
    try (LiveDaemon plain = rig.daemon(1, STREAM, "");
        LiveDaemon journal =
            rig.daemon(1, STREAM + Load.JOURNAL + "max_bytes = 2_000_000_000\n", "")) {
      for (int round = 0; round < 5; round++) {
        try (Program copier = rig.start("./stream", "copy")) {
          Program.waitUntil(() -> copier.out().endsWith("\n"));
          String[] ports = copier.out().strip().split(" ");
          copy.add(Double.valueOf(rig.run("./stream", "blast", TCP_SAMPLES, ports[0], ports[1])));
        }
        ours.add(blast(rig, plain, TCP_SAMPLES));
        journalled.add(blast(rig, journal, TCP_SAMPLES));
        assertThat(journal.metric("journal_missed_total")).isZero();
        rig.run("sync");
      }
    }
    Bench.row(
        "TCP in to TCP out | %.2f million a second | a plain copy, %.1f million | %.3f",
        Bench.median(journalled) / 1e6,
        Bench.median(copy) / 1e6,
        Bench.median(journalled) / Bench.median(copy));
    Bench.row(
        "the same with no journal | %.2f million a second | with it | %.2f",
        Bench.median(ours) / 1e6, Bench.median(ours) / Bench.median(journalled));
  }

  /** One station catching up with a server on this machine. */
  static void nats(Rig rig) throws Exception {
    int count = 300_000;
    int port = Rig.freePorts().in();
    try (LiveDaemon daemon =
        rig.daemon(
            1, STREAM + Stations.output("nats://127.0.0.1:" + port, "native") + Load.JOURNAL, "")) {
      blast(rig, daemon, count);
      try (Program server =
          rig.start(
              "sh",
              "-c",
              "PATH=$PATH:/usr/sbin exec nats-server -js -sd store -a 127.0.0.1 -p " + port)) {
        daemon.awaitMetric("nats_up", 1);
        long startNs = System.nanoTime();
        while (daemon.metric("nats_unsent_frames") > 0) {
          Rig.pause(0.25);
        }
        double seconds = (System.nanoTime() - startNs) / 1e9;
        double bytes = Double.parseDouble(rig.run("du", "-sb", "store").split("\\s")[0]);
        Bench.row(
            "forwarding to NATS | %,.0f a second; the server takes %.1f µs of CPU and %.0f bytes a"
                + " frame | |",
            count / seconds, 1e6 * Rig.cpuS(server) / count, bytes / count);
      }
    }
  }

  private static double blast(Rig rig, LiveDaemon daemon, int count) throws Exception {
    return Double.parseDouble(
        rig.run(
            "./stream",
            "blast",
            count,
            daemon.url("input", 0).getPort(),
            daemon.url("output", 0).getPort()));
  }
}
