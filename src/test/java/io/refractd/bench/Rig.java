package io.refractd.bench;

import static io.refractd.testing.Ports.reserve;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.IonexDay;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The C probes, and daemons to point them at. */
final class Rig {
  static final int RUNS = Integer.getInteger("runs", 9);

  /** With a longitude, the climate's gradients apply; with a frequency, so do the maps. */
  private static final String SITE =
      """
      [station]
      name = "bench"
      latitude_deg = 34.58
      longitude_deg = -120.6
      height_m = 110
      [atmosphere]
      ionosphere = "../maps"
      """;

  private static final String RADAR =
      """
      [[sensor]]
      id = %d
      name = "r%d"
      kind = "radar"
      model = "ray-trace"
      frequency_mhz = 5600
      """;

  /** A UDP way in and a way out, through a daemon or the relay. */
  record Ports(int in, int out) {}

  /** A run of the probe; the delays are in µs, at each of {@link #QUANTILES}. */
  record Run(long sent, long received, double seconds, List<Double> delaysUs) {
    static final List<Double> QUANTILES =
        List.of(0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999);

    double us(double quantile) {
      return delaysUs.get(QUANTILES.indexOf(quantile));
    }
  }

  final Path directory;

  Rig(Path directory) throws Exception {
    this.directory = directory;
    for (String name : List.of("probe", "stream")) {
      run("cc", "-O2", "-o", name, Path.of("src/bench/" + name + ".c").toAbsolutePath(), "-lm");
    }
    IonexDay.write(
        Files.createDirectories(directory.resolve("maps")).resolve("today.inx"),
        LocalDateTime.now(ZoneOffset.UTC).minusHours(12));
    String relay = System.getProperty("relay", "src/bench/probe.c");
    run("cc", "-O2", "-o", "relay", Path.of(relay).toAbsolutePath(), "-lm");
  }

  String run(Object... command) throws Exception {
    try (Program program = start(command)) {
      assertThat(program.process().waitFor()).as(program.err()).isZero();
      return program.out().strip();
    }
  }

  Program start(Object... command) throws IOException {
    return new Program(
        directory, Program.FULL_JIT, Stream.of(command).map(Object::toString).toList());
  }

  static Ports freePorts() throws IOException {
    return new Ports(reserve(), reserve());
  }

  /** A station of radars with {@code ray-trace}, in a 64 MB heap. */
  LiveDaemon daemon(int sensors, String links, String javaOptions) throws IOException {
    StringBuilder station = new StringBuilder(SITE);
    for (int id = 1; id <= sensors; id++) {
      station.append(RADAR.formatted(id, id));
    }
    String options =
        Program.FULL_JIT
            + " "
            + javaOptions
            + " "
            + Objects.requireNonNullElse(System.getenv("JAVA_OPTS"), "");
    return new LiveDaemon(
        Files.createTempDirectory(directory, "station"), options, station + links);
  }

  static String udp(Ports ports) {
    return Stations.input("udp://127.0.0.1:" + ports.in(), "native")
        + Stations.output("udp://127.0.0.1:" + ports.out(), "native");
  }

  /** The weather comes once, and then changes so many times a second. */
  Run probe(Ports ports, double rateHz, double seconds, int sensors, int weatherHz)
      throws Exception {
    return parse(
        run("./probe", "send", rateHz, seconds, ports.in(), ports.out(), sensors, weatherHz, 0));
  }

  /** One sensor's samples, each up to so long after its beat; with −1, at random times. */
  Run jittered(Ports ports, double rateHz, double seconds, int jitterUs) throws Exception {
    return parse(run("./probe", "send", rateHz, seconds, ports.in(), ports.out(), 1, 0, jitterUs));
  }

  /** Reads what the probe printed. */
  static Run parse(String printed) {
    List<Double> numbers = Stream.of(printed.split(" ")).map(Double::valueOf).toList();
    return new Run(
        numbers.get(0).longValue(),
        numbers.get(1).longValue(),
        numbers.get(2),
        numbers.subList(3, numbers.size()));
  }

  /** The median, over some runs, of one quantile of the delay. */
  static double us(List<Run> runs, double quantile) {
    return Bench.median(runs.stream().map(run -> run.us(quantile)).toList());
  }

  static double cpuS(Program program) {
    return program.process().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** Stops a process that spins, so that it takes no core from its peer's run; or lets it go on. */
  void signal(Program program, String signal) throws Exception {
    run("sh", "-c", "kill -" + signal + " " + program.process().pid());
  }

  static void pause(double seconds) {
    long endNs = System.nanoTime() + (long) (1e9 * seconds);
    while (System.nanoTime() - endNs < 0) {
      LockSupport.parkNanos(endNs - System.nanoTime());
    }
  }
}
