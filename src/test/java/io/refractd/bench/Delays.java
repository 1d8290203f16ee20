package io.refractd.bench;

import static io.refractd.bench.Rig.us;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Program;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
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
  private static final int ROUNDS = 5;
  private static final int READINGS = 50;

  private record Beat(String name, int rateHz, double seconds, int jitterUs) {}

  private final Rig rig;
  private final Rig.Ports relayPorts = Rig.freePorts();
  private final Program relay;

  Delays(Rig rig) throws Exception {
    this.rig = rig;
    relay = rig.start("./relay", "relay", relayPorts.in(), relayPorts.out());
  }

  void radar() throws Exception {
    Rig.Ports ports = Rig.freePorts();
    try (LiveDaemon daemon = daemon(ports, "")) {
      for (Beat beat :
          List.of(
              new Beat("at 20 samples a second", 20, 4, 0),
              new Beat("at 100 a second", 100, 2, 0),
              new Beat("at 20 a second, with 1 ms of jitter", 20, 4, 1000),
              new Beat("at 100 a second, at random times", 100, 1.5, -1))) {
        List<Rig.Run> ours = new ArrayList<>();
        List<Rig.Run> theirs = new ArrayList<>();
        double cpuS = 0;
        for (int round = 0; round < 2; round++) {
          theirs.add(rig.jittered(relayPorts, beat.rateHz(), beat.seconds() / 2, beat.jitterUs()));
          cpuS -= Rig.cpuS(daemon.program());
          ours.add(rig.jittered(ports, beat.rateHz(), beat.seconds(), beat.jitterUs()));
          cpuS += Rig.cpuS(daemon.program());
        }
        Bench.row(
            "median delay %s | %.1f µs, for %.1f %% of a core | the relay, %.1f µs | %.2f",
            beat.name(),
            us(ours, 0.5),
            100 * cpuS / ours.stream().mapToDouble(Rig.Run::seconds).sum(),
            us(theirs, 0.5),
            us(ours, 0.5) / us(theirs, 0.5));
      }
    }
  }

  void median() throws Exception {
    List<Rig.Ports> ports = List.of(relayPorts, Rig.freePorts(), Rig.freePorts());
    Map<Rig.Ports, List<Rig.Run>> runs = new HashMap<>();
    try (LiveDaemon plain = daemon(ports.get(1), "");
        LiveDaemon busy =
            rig.daemon(
                1, Rig.udp(ports.get(2)) + Load.JOURNAL + "[tuning]\nbusy_poll = true\n", "")) {
      for (int round = 0; round < ROUNDS; round++) {
        for (Rig.Ports path : ports) {
          rig.signal(busy.program(), path == ports.get(2) ? "CONT" : "STOP");
          runs.computeIfAbsent(path, key -> new ArrayList<>())
              .add(rig.probe(path, RATE_HZ, 0.5, 1, 0));
        }
      }
      assertThat(plain.metric("flagged_total", "no-ionosphere")).isLessThan(RATE_HZ / 2.0);
      assertThat(plain.metric("published_total")).isEqualTo(ROUNDS * RATE_HZ / 2.0);
    }
    double[] us = ports.stream().mapToDouble(path -> us(runs.get(path), 0.5)).toArray();
    Bench.row(
        "median delay at 10,000 a second | %.1f µs | the relay, %.1f µs | %.2f",
        us[1], us[0], us[1] / us[0]);
    Bench.row(
        "the same with busy polling | %.1f µs | the relay, %.1f µs | %.2f",
        us[2], us[0], us[2] / us[0]);
    Chart chart =
        new Chart(
            "Delay, UDP to UDP, at 10,000 samples a second",
            Axis.log("samples that are slower, %"),
            Axis.log("delay, µs"));
    List<String> names = List.of("bare C relay", "refractd", "with busy polling");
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
    try (LiveDaemon daemon = daemon(ports, "-Xlog:gc:" + gcLog)) {
      int httpPort = daemon.url("metrics", 0).getPort();
      long logged = Files.size(gcLog);
      for (int round = 0; round < ROUNDS; round++) {
        theirs.add(rig.probe(relayPorts, RATE_HZ, 2, 1, 0));
        ours.add(scraped(ports, httpPort));
      }
      Bench.row(
          "99th percentile, with new weather and a scrape each second | %.0f µs | the"
              + " relay, %.0f µs | %.2f",
          us(ours, 0.99), us(theirs, 0.99), us(ours, 0.99) / us(theirs, 0.99));
      DoubleSummaryStatistics pauses =
          Pattern.compile("Pause.* ([\\d.]+)ms")
              .matcher(Files.readString(gcLog).substring((int) logged))
              .results()
              .mapToDouble(found -> Double.parseDouble(found.group(1)))
              .summaryStatistics();
      // This takes the change of weather with which a run starts.
      rig.probe(ports, RATE_HZ, 0.1, 1, 0);
      double before = allocated(daemon);
      Rig.Run run = rig.probe(ports, RATE_HZ, 2, 1, 0);
      Bench.row(
          "garbage for each datagram; the longest pause in those runs | %.0f bytes; %.1f ms, of %d"
              + " | |",
          (allocated(daemon) - before) / run.sent(),
          Math.max(0, pauses.getMax()),
          pauses.getCount());
    }
  }

  /** A run of two seconds, in each of which the metrics are scraped. */
  private Rig.Run scraped(Rig.Ports ports, int httpPort) throws IOException {
    CompletableFuture<Rig.Run> run = Load.inBackground(() -> rig.probe(ports, RATE_HZ, 2, 1, 1));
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
    try (LiveDaemon daemon = daemon(ports, "")) {
      Map<Rig.Ports, Double> best = new HashMap<>(Map.of(ports, 0.0, relayPorts, 0.0));
      for (double rateHz = 50_000;
          rateHz < 1.3 * Collections.max(best.values()) + 100_000;
          rateHz *= 1.2) {
        for (Rig.Ports path : List.of(relayPorts, ports)) {
          Rig.Run run = rig.probe(path, rateHz, 0.5, 1, 0);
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

  /** Sends a sample straight after each of many readings, and sees which air it gets. */
  void weather() throws Exception {
    Rig.Ports ports = Rig.freePorts();
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (LiveDaemon daemon = daemon(ports, "");
        DatagramSocket socket = new DatagramSocket(ports.out(), loopback)) {
      socket.setSoTimeout((int) Program.PATIENCE.toMillis());
      List<Double> delaysUs = new ArrayList<>();
      int fresh = 0;
      int atmosphere = 0;
      for (int i = 0; i < READINGS; i++) {
        Rig.pause(0.04);
        for (byte[] frame :
            List.of(
                Frames.weather(1000 + 0.01 * i, 15, 60), Frames.measurement(1, i, 9e5, 3 + i))) {
          socket.send(new DatagramPacket(frame, frame.length, loopback, ports.in()));
        }
        Frames.Result result = nextResult(socket);
        fresh += result.atmosphere() > atmosphere && result.atmosphere() > i ? 1 : 0;
        atmosphere = result.atmosphere();
        delaysUs.add(result.latencyNs() / 1e3);
      }
      double tableUs = 1e6 * daemon.metric("table_build_seconds");
      Bench.row(
          "from a new reading to its use | the next sample, %d times in %d, in %.0f µs | a table,"
              + " %.0f µs | %.2f",
          fresh, READINGS, Bench.median(delaysUs), tableUs, Bench.median(delaysUs) / tableUs);
    }
  }

  /** Passes over heartbeats, which are shorter. */
  private static Frames.Result nextResult(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
    do {
      socket.receive(packet);
    } while (packet.getLength() < 100);
    return Frames.nextResult(new ByteArrayInputStream(packet.getData()));
  }

  void start() throws Exception {
    List<Double> readyS = new ArrayList<>();
    List<Double> idleShares = new ArrayList<>();
    List<Rig.Run> first = new ArrayList<>();
    List<Rig.Run> steady = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Rig.Ports ports = Rig.freePorts();
      long startNs = System.nanoTime();
      try (LiveDaemon daemon = daemon(ports, "")) {
        readyS.add((System.nanoTime() - startNs) / 1e9);
        first.add(rig.probe(ports, RATE_HZ, 0.1, 1, 0));
        rig.probe(ports, RATE_HZ, 1, 1, 0);
        steady.add(rig.probe(ports, RATE_HZ, 0.5, 1, 0));
        double beforeS = Rig.cpuS(daemon.program());
        Rig.pause(2);
        idleShares.add((Rig.cpuS(daemon.program()) - beforeS) / 2);
      }
    }
    Bench.row(
        "the first 1,000 samples | %.1f µs | steady, %.1f µs | %.2f",
        us(first, 0.5), us(steady, 0.5), us(first, 0.5) / us(steady, 0.5));
    Bench.row(
        "time to ready; load when idle | %.1f s; %.1f %% of a core | |",
        Bench.median(readyS), 100 * Bench.median(idleShares));
  }

  private LiveDaemon daemon(Rig.Ports ports, String javaOptions) throws IOException {
    return rig.daemon(1, Rig.udp(ports) + Load.JOURNAL, javaOptions);
  }

  @Override
  public void close() throws IOException {
    relay.close();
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
