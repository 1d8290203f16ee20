package io.refractd.bench;

import static io.refractd.bench.Rig.us;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** UDP to UDP through the daemon, in runs that alternate with the bare C relay's. */
final class Delays implements AutoCloseable {
  private static final int RATE_HZ = 10_000;
  private static final int IDLE_S = Integer.getInteger("idle_s", 600);

  private final Rig rig;
  private final Rig.Ports relayPorts = Rig.freePorts();
  private final Program relay;
  private final List<Rig.Ports> idlePorts = new ArrayList<>();
  private final List<LiveDaemon> idlers = new ArrayList<>();
  private final List<Double> readyS = new ArrayList<>();
  private final List<Double> firstUs = new ArrayList<>();
  private long idleFromNs;
  private double idleCpuS;

  Delays(Rig rig) throws Exception {
    this.rig = rig;
    relay = rig.start("./relay", "relay", relayPorts.in(), relayPorts.out());
  }

  /**
   * Starts the daemons that are to be woken after a long rest, which passes while other parts run.
   */
  void rest() throws Exception {
    if (!idlers.isEmpty()) {
      return;
    }
    for (int i = 0; i < 7; i++) {
      idlePorts.add(Rig.freePorts());
      long startNs = System.nanoTime();
      idlers.add(rig.daemon(1, Rig.udp(idlePorts.get(i)) + Load.JOURNAL, ""));
      readyS.add((System.nanoTime() - startNs) / 1e9);
      firstUs.add(rig.probe(idlePorts.get(i), RATE_HZ, 0.1, 1, 0).us(0.5));
    }
    Rig.pause(3);
    idleCpuS = idlers.stream().mapToDouble(daemon -> Rig.cpuS(daemon.program())).sum();
    idleFromNs = System.nanoTime();
  }

  void median() throws Exception {
    List<Rig.Ports> ports = List.of(relayPorts, Rig.freePorts(), Rig.freePorts(), Rig.freePorts());
    Map<Rig.Ports, List<Rig.Run>> runs = new HashMap<>();
    try (LiveDaemon plain = rig.daemon(1, Rig.udp(ports.get(1)), "");
        LiveDaemon journal = rig.daemon(1, Rig.udp(ports.get(2)) + Load.JOURNAL, "");
        LiveDaemon busy =
            rig.daemon(1, Rig.udp(ports.get(3)) + "[tuning]\nbusy_poll = true\n", "")) {
      for (int round = 0; round < 2 * Rig.RUNS; round++) {
        for (Rig.Ports path : ports) {
          rig.signal(busy.program(), path == ports.get(3) ? "CONT" : "STOP");
          runs.computeIfAbsent(path, key -> new ArrayList<>())
              .add(rig.probe(path, RATE_HZ, 1, 1, 0));
        }
      }
      assertThat(plain.metric("flagged_total", "no-ionosphere")).isLessThan(RATE_HZ);
      assertThat(plain.metric("published_total"))
          .isEqualTo(journal.metric("published_total"))
          .isEqualTo(2 * Rig.RUNS * RATE_HZ);
    }
    double[] us = ports.stream().mapToDouble(path -> us(runs.get(path), 0.5)).toArray();
    Bench.row(
        "median delay at 10,000 a second | %.1f µs | the relay, %.1f µs | %.2f",
        us[1], us[0], us[1] / us[0]);
    Bench.row(
        "the same with the journal | %.1f µs | without it, %.1f µs | %.2f",
        us[2], us[1], us[2] / us[1]);
    Bench.row(
        "the same with busy polling | %.1f µs | the relay, %.1f µs | %.2f",
        us[3], us[0], us[3] / us[0]);
    Chart chart =
        new Chart(
            "Delay, UDP to UDP, at 10,000 samples a second",
            Axis.log("samples that are slower, %"),
            Axis.log("delay, µs"));
    List<String> names =
        List.of("bare C relay", "refractd", "with the journal", "with busy polling");
    for (int i = 0; i < ports.size(); i++) {
      List<Rig.Run> own = runs.get(ports.get(i));
      chart.line(
          names.get(i),
          Rig.Run.QUANTILES.stream().mapToDouble(q -> 100 * (1 - q)).toArray(),
          Rig.Run.QUANTILES.stream().mapToDouble(q -> us(own, q)).toArray());
    }
    Chart.write(Path.of("target/latency.svg"), List.of(chart));
  }

  void tail() throws Exception {
    Rig.Ports ports = Rig.freePorts();
    Path gcLog = rig.directory.resolve("gc.log");
    List<Rig.Run> ours = new ArrayList<>();
    List<Rig.Run> theirs = new ArrayList<>();
    List<Rig.Run> gusty = new ArrayList<>();
    try (LiveDaemon daemon = rig.daemon(1, Rig.udp(ports) + Load.JOURNAL, "-Xlog:gc:" + gcLog)) {
      int httpPort = daemon.url("metrics", 0).getPort();
      long logged = Files.size(gcLog);
      for (int round = 0; round < 2 * Rig.RUNS; round++) {
        theirs.add(rig.probe(relayPorts, RATE_HZ, 2, 1, 0));
        ours.add(scraped(ports, httpPort, 1));
        gusty.add(scraped(ports, httpPort, 10));
      }
      Bench.row(
          "99th percentile, with the journal, new weather and a scrape each second | %.0f µs | the"
              + " relay, %.0f µs | %.2f",
          us(ours, 0.99), us(theirs, 0.99), us(ours, 0.99) / us(theirs, 0.99));
      Bench.row(
          "the same with new weather ten times a second | %.0f µs | once a second, %.0f µs | %.2f",
          us(gusty, 0.99), us(ours, 0.99), us(gusty, 0.99) / us(ours, 0.99));
      DoubleSummaryStatistics pauses =
          Pattern.compile("Pause.* ([\\d.]+)ms")
              .matcher(Files.readString(gcLog).substring((int) logged))
              .results()
              .mapToDouble(found -> Double.parseDouble(found.group(1)))
              .summaryStatistics();
      double before = allocated(daemon);
      Rig.Run run = rig.probe(ports, RATE_HZ, 10, 1, 0);
      Bench.row(
          "garbage for each datagram; the longest pause in those runs | %.0f bytes; %.1f ms, of %d"
              + " | |",
          (allocated(daemon) - before) / run.sent(),
          Math.max(0, pauses.getMax()),
          pauses.getCount());
    }
  }

  /** A run of two seconds, in each of which the metrics are scraped. */
  private Rig.Run scraped(Rig.Ports ports, int httpPort, int weatherHz) throws IOException {
    CompletableFuture<Rig.Run> run =
        Load.inBackground(() -> rig.probe(ports, RATE_HZ, 2, 1, weatherHz));
    for (double waitS : new double[] {0.5, 1}) {
      Rig.pause(waitS);
      try (Socket scrape = new Socket(InetAddress.getLoopbackAddress(), httpPort)) {
        scrape.getOutputStream().write("GET /metrics HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        scrape.getInputStream().readAllBytes();
      }
    }
    return run.join();
  }

  void rate() throws Exception {
    Rig.Ports ports = Rig.freePorts();
    try (LiveDaemon daemon = rig.daemon(1, Rig.udp(ports), "")) {
      Map<Rig.Ports, Double> best = new HashMap<>(Map.of(ports, 0.0, relayPorts, 0.0));
      for (double rateHz = 25_000;
          rateHz < 1.3 * Collections.max(best.values()) + 100_000;
          rateHz *= 1.15) {
        for (Rig.Ports path : List.of(relayPorts, ports, relayPorts, ports)) {
          Rig.Run run = rig.probe(path, rateHz, 1, 1, 0);
          // A backlog that the socket's buffer hides is no rate that could be kept up.
          if (run.received() == run.sent() && run.us(0.5) < 2000) {
            best.merge(path, run.sent() / run.seconds(), Math::max);
          }
        }
      }
      assertThat(daemon.metric("dropped_total")).isZero();
      Bench.row(
          "the highest UDP rate with no loss | %,.0f a second | the relay, %,.0f | %.0f %%",
          best.get(ports), best.get(relayPorts), 100 * best.get(ports) / best.get(relayPorts));
    }
  }

  void start() throws Exception {
    Rig.pause(IDLE_S - (System.nanoTime() - idleFromNs) / 1e9);
    double restedS = (System.nanoTime() - idleFromNs) / 1e9;
    double idleShare =
        (idlers.stream().mapToDouble(daemon -> Rig.cpuS(daemon.program())).sum() - idleCpuS)
            / restedS
            / idlers.size();
    List<Rig.Run> woken = new ArrayList<>();
    List<Rig.Run> steady = new ArrayList<>();
    for (Rig.Ports ports : idlePorts) {
      woken.add(rig.probe(ports, RATE_HZ, 0.1, 1, 0));
      rig.probe(ports, RATE_HZ, 3, 1, 0);
      steady.add(rig.probe(ports, RATE_HZ, 1, 1, 0));
    }
    double steadyUs = us(steady, 0.5);
    Bench.row(
        "the first 1,000 samples | %.1f µs | steady, %.1f µs | %.2f",
        Bench.median(firstUs), steadyUs, Bench.median(firstUs) / steadyUs);
    Bench.row(
        "the first 1,000 after %.0f idle minutes | %.1f µs | steady, %.1f µs | %.2f",
        restedS / 60, us(woken, 0.5), steadyUs, us(woken, 0.5) / steadyUs);
    Bench.row(
        "time to ready; load when idle | %.1f s; %.1f %% of a core | |",
        Bench.median(readyS), 100 * idleShare);
  }

  @Override
  public void close() throws IOException {
    relay.close();
    for (LiveDaemon daemon : idlers) {
      daemon.close();
    }
  }

  private double allocated(LiveDaemon daemon) throws Exception {
    String threads =
        rig.run(
            Path.of(System.getProperty("java.home"), "bin/jcmd"),
            daemon.program().process().pid(),
            "Thread.print",
            "-e");
    MatchResult size =
        Pattern.compile("refractd-correct.*allocated=(\\d+)([BKMG])")
            .matcher(threads)
            .results()
            .findFirst()
            .orElseThrow();
    return Double.parseDouble(size.group(1)) * Math.pow(1024, "BKMG".indexOf(size.group(2)));
  }
}
