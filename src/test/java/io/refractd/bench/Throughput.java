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
  private static final int TCP_SAMPLES = 4_000_000;
  private static final int ROWS = 4_000_000;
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
      for (int round = 0; round < 7; round++) {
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
        "TCP in to TCP out | %.1f million a second | a plain copy, %.1f million | %.2f",
        Bench.median(ours) / 1e6,
        Bench.median(copy) / 1e6,
        Bench.median(ours) / Bench.median(copy));
    Bench.row(
        "the same with the journal | %.1f million a second | without it | %.2f",
        Bench.median(journalled) / 1e6, Bench.median(journalled) / Bench.median(ours));
  }

  static void correct(Rig rig) throws Exception {
    rig.run(
        "sh",
        "-c",
        "mawk 'BEGIN { print \"time,range_m,azimuth_deg,elevation_deg\"; for (i = 0; i < "
            + ROWS
            + "; i++) printf \"2026-01-01T%02d:%02d:%06.3fZ,%.3f,%.5f,%.5f\\n"
            + "\", i / 360000, i / 6000 % 60, i % 6000 / 100, 1e6 + 2e6 * rand(), 360 * rand(), 3 +"
            + " 87 * rand() }' >rows.csv");
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int round = 0; round < 3; round++) {
      ours.add(
          seconds(
              rig,
              "\""
                  + Program.LAUNCHER
                  + "\" correct rows.csv --pressure-hpa 1000 --temperature-c 15 --humidity-pct 60"
                  + " --latitude-deg 45 --height-m 100"));
      theirs.add(
          seconds(
              rig,
              "mawk -F, '{ r = 2.4 / sin(($4 + 1) * 0.01745); e = r / 300; printf"
                  + " \"%s,%.6f,%.9f,%.6f,%.9f\\n"
                  + "\", $0, $2 - r, $4 - e, r, e }' rows.csv"));
    }
    Bench.row(
        "`correct` on 4 million rows | %.1f s | mawk, %.1f s | %.1f times faster",
        Bench.median(ours), Bench.median(theirs), Bench.median(theirs) / Bench.median(ours));
  }

  /** One station catching up with a server on this machine. */
  static void nats(Rig rig) throws Exception {
    int count = 1_000_000;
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

  private static double seconds(Rig rig, String command) throws Exception {
    long startNs = System.nanoTime();
    assertThat(rig.run("sh", "-c", command + " | wc -l")).isEqualTo("" + (ROWS + 1));
    return (System.nanoTime() - startNs) / 1e9;
  }
}
