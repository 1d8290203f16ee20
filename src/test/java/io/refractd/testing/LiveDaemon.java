package io.refractd.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packaged daemon, started by its launcher on ports of its own choosing. */
public final class LiveDaemon implements AutoCloseable {
  private final boolean optimised;
  private final Path file;
  private final Program program;
  private final List<Closeable> sockets = new ArrayList<>();
  private final HttpClient http = HttpClient.newHttpClient();

  public LiveDaemon(Path directory, String station) throws IOException {
    this(directory, "", station);
  }

  public LiveDaemon(Path directory, String javaOptions, String station) throws IOException {
    this(directory, javaOptions, List.of(), station);
  }

  /** The wrapper is a command that ends by becoming its last arguments. */
  public LiveDaemon(Path directory, String javaOptions, List<String> wrapper, String station)
      throws IOException {
    file = directory.resolve("station.toml");
    optimised = Load.LONG || javaOptions.contains(Program.FULL_JIT);
    write(station);
    program =
        new Program(
            directory,
            javaOptions,
            Stream.of(
                    hearingHangUps(directory),
                    wrapper,
                    List.of(Program.LAUNCHER, "run", "--config", file.toString()))
                .flatMap(List::stream)
                .toList());
    Program.waitUntil(() -> program.err().contains(" ready") || !program.process().isAlive());
    assertThat(program.err()).contains(" ready");
  }

  /** If the tests run under nohup, each child inherits that, and the JVM cannot undo it. */
  private static List<String> hearingHangUps(Path directory) throws IOException {
    try (Program shell = new Program(directory, "sh", "-c", "kill -HUP $$")) {
      boolean ignored = shell.process().onExit().join().exitValue() == 0;
      return ignored ? List.of("env", "--default-signal=HUP") : List.of();
    }
  }

  public Program program() {
    return program;
  }

  /** The URL that the daemon announced for an "input", an "output" or its "metrics". */
  public URI url(String kind, int index) throws IOException {
    return URI.create(
        Pattern.compile("Z " + kind + " (\\S+)")
            .matcher(program.err())
            .results()
            .toList()
            .get(index)
            .group(1));
  }

  public Socket connect(String kind, int index) throws IOException {
    Socket socket = new Socket("127.0.0.1", url(kind, index).getPort());
    socket.setSoTimeout((int) Program.PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    sockets.add(socket);
    return socket;
  }

  /** Connects to an output, and waits until the daemon has taken the connection. */
  public InputStream subscribe(int index) throws Exception {
    String output = "\"" + url("output", index) + "\"";
    double before = metric("subscribers{", output);
    Socket socket = connect("output", index);
    awaitMetric("subscribers{", before + 1, output);
    return new BufferedInputStream(socket.getInputStream());
  }

  /** Connects to a resume output, and asks for everything from a frame on. */
  public InputStream resume(int index, long sequence, int run) throws IOException {
    Socket socket = connect("output", index);
    socket.getOutputStream().write(Frames.resume(sequence, run));
    return new BufferedInputStream(socket.getInputStream());
  }

  /** Changes the station file, sends SIGHUP, and waits until it has been dealt with. */
  public void reload(String station) throws Exception {
    double before = metric("reloads_total");
    write(station);
    hangUp();
    awaitMetric("reloads_total", before + 1);
  }

  public void hangUp() throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -HUP " + program.process().pid())
                .start()
                .waitFor())
        .isZero();
  }

  private void write(String station) throws IOException {
    // Without the optimising compiler there is next to nothing to warm up.
    boolean tuned = optimised || station.contains("tuning");
    Files.writeString(
        file,
        Stations.journalOffUnlessGiven(tuned ? station : station + "\n[tuning]\nwarm_up_s = 0.1")
            + "\n[http]\nlisten = \"127.0.0.1:0\"\n");
  }

  public DatagramSocket sender(int index) throws IOException {
    DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0));
    socket.connect(new InetSocketAddress("127.0.0.1", url("input", index).getPort()));
    sockets.add(socket);
    return socket;
  }

  public static void send(DatagramSocket socket, byte[] bytes) throws IOException {
    socket.send(new DatagramPacket(bytes, bytes.length));
  }

  public HttpResponse<String> get(String path) throws Exception {
    return http.send(
        HttpRequest.newBuilder(url("metrics", 0).resolve(path)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** The sum of the series that start with {@code refractd_} and a name, and hold all the rest. */
  public double metric(String name, String... parts) throws Exception {
    return sum(get("/metrics").body(), name, parts);
  }

  static double sum(String metrics, String name, String... parts) {
    List<String> lines =
        metrics
            .lines()
            .filter(
                line ->
                    line.startsWith("refractd_" + name)
                        && Stream.of(parts).allMatch(line::contains))
            .toList();
    assertThat(lines).as(name).isNotEmpty();
    return lines.stream()
        .mapToDouble(
            line -> Double.parseDouble(line.replaceAll(".* ", "").replace("Inf", "Infinity")))
        .sum();
  }

  public void awaitMetric(String name, double value, String... parts) {
    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(() -> assertThat(metric(name, parts)).as(name).isEqualTo(value));
  }

  @Override
  public void close() throws IOException {
    program.close();
    for (Closeable socket : sockets) {
      socket.close();
    }
  }
}
