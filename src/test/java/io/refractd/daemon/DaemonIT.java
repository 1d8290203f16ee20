package io.refractd.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.testing.Frames;
import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Needs;
import io.refractd.testing.Ports;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged daemon, over real sockets and a pseudo-terminal. */
class DaemonIT {
  private static final String ANY_UDP = "udp://127.0.0.1:0";
  private static final String ANY_TCP = "tcp://127.0.0.1:0";
  private static final String NATIVE_TCP =
      Stations.SITE_AND_SENSORS
          + Stations.input(ANY_TCP, "native")
          + Stations.output(ANY_TCP, "native");

  @TempDir Path directory;

  private Program plugIn(Path port) throws IOException {
    Program socat = new Program(directory, "socat", "-u", "STDIN", "PTY,rawer,link=" + port);
    Program.waitUntil(() -> Files.exists(port));
    return socat;
  }

  private static void type(Program socat, byte[] bytes) throws IOException {
    socat.process().getOutputStream().write(bytes);
    socat.process().getOutputStream().flush();
  }

  private static DatagramSocket udpSubscriber() throws IOException {
    DatagramSocket socket = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0));
    socket.setSoTimeout((int) Program.PATIENCE.toMillis());
    return socket;
  }

  private static List<Frames.Result> receive(DatagramSocket socket, int count) throws IOException {
    List<Frames.Result> results = new ArrayList<>();
    while (results.size() < count) {
      DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
      socket.receive(packet);
      assertThat(packet.getLength()).isLessThanOrEqualTo(1400);
      for (InputStream in = new ByteArrayInputStream(packet.getData(), 0, packet.getLength());
          in.available() > 0; ) {
        ByteBuffer frame = Frames.next(in);
        if (frame.getShort(2) == 3) {
          results.add(Frames.result(frame.array()));
        }
      }
    }
    return results;
  }

  @Test
  void aPassWithWeatherThatChangesAndASensorThatIsUnplugged() throws Exception {
    Needs.program("socat");
    Path port = directory.resolve("ttyWeather");
    try (Program sensor = plugIn(port);
        DatagramSocket udpOut = udpSubscriber();
        LiveDaemon daemon =
            new LiveDaemon(
                directory,
                Stations.SITE_AND_SENSORS
                    + Stations.input(ANY_UDP, "native")
                    + Stations.input(ANY_TCP, "csv")
                    + Stations.input("serial://" + port + "?baud=4800", "nmea")
                    + Stations.output("udp://127.0.0.1:" + udpOut.getLocalPort(), "native")
                    + Stations.output(ANY_TCP, "json")
                    + Stations.output(ANY_TCP, "csv"))) {
      assertThat(daemon.get("/healthz").statusCode()).isEqualTo(200);
      BufferedReader json = new BufferedReader(new InputStreamReader(daemon.subscribe(1), UTF_8));
      BufferedReader csv = new BufferedReader(new InputStreamReader(daemon.subscribe(2), UTF_8));
      DatagramSocket radar = daemon.sender(0);
      OutputStream laser = daemon.connect("input", 1).getOutputStream();

      LiveDaemon.send(radar, Frames.measurement(1, 1, 6e4, 90));
      Frames.Result first = receive(udpOut, 1).get(0);
      assertThat(List.of(first.sequence(), first.flags(), first.atmosphere()))
          .containsExactly(1L, 4, 0);
      assertThat(first.rangeCorrectionM()).isCloseTo(7 * 0.3048, within(1e-6));
      assertThat(first.latencyNs()).isPositive();

      daemon.awaitMetric("input_connections", 1, "serial");
      type(sensor, Frames.nmea("WIXDR,P,1.003,B,BARO,C,-4.2,C,AIRTEMP,H,55,P,RH"));
      daemon.awaitMetric("weather_pressure_hpa", 1000 * 1.003);
      laser.write("sensor,range_km,elevation_deg\nruby,6000,20\n".getBytes(UTF_8));
      Frames.Result second = receive(udpOut, 1).get(0);
      assertThat(second.rangeCorrectionM()).isCloseTo(6.857716, within(1e-6));
      assertThat(second.flags()).isZero();

      sensor.end();
      daemon.awaitMetric("input_connections", 0, "serial");
      laser.write("2,6000,40\n".getBytes(UTF_8));
      assertThat(receive(udpOut, 1).get(0).rangeCorrectionM()).isCloseTo(3.674469, within(1e-6));

      Program.waitUntil(() -> !sensor.process().isAlive());
      try (Program again = plugIn(port)) {
        daemon.awaitMetric("input_connections", 1, "serial");
        type(again, Frames.nmea("WIMDA,,I,0.9900,B,-4.2,C,,C,55.0,,,C,,T,,M,,N,,M"));
        daemon.awaitMetric("weather_pressure_hpa", 990);
      }
      laser.write("2,6000,40\n".getBytes(UTF_8));
      Frames.Result last = receive(udpOut, 1).get(0);
      assertThat(last.rangeCorrectionM()).isCloseTo(3.674469 * 990 / 1003, within(1e-4));
      assertThat(List.of(last.sequence(), last.atmosphere(), last.run()))
          .containsExactly(4L, 2, first.run());

      assertThat(json.readLine()).contains("\"flags\":[\"no-weather\"]");
      assertThat(new ObjectMapper().readTree(json.readLine()).get("true_range_m").asDouble())
          .isEqualTo(5_999_993.142284);
      assertThat(
              Table.parse(csv.lines().limit(5).collect(Collectors.joining("\n")))
                  .get(3)
                  .get("true_range_m"))
          .isCloseTo(last.trueRangeM(), within(1e-6));
      assertThat(daemon.metric("samples_total", "ruby")).isEqualTo(3);
      assertThat(daemon.metric("published_total")).isEqualTo(4);
      assertThat(daemon.metric("latency_seconds_count")).isEqualTo(4);
      assertThat(daemon.metric("rejected_total")).isZero();

      // The serial library must not have taken the signal away.
      daemon.hangUp();
      daemon.awaitMetric("reloads_total", 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-Dio.netty.transport.noNative=true"})
  void badDatagramsAreCountedAndGoodOnesAllArrive(String javaOptions) throws Exception {
    try (DatagramSocket udpOut = udpSubscriber();
        LiveDaemon daemon =
            new LiveDaemon(
                directory,
                javaOptions,
                Stations.SITE_AND_SENSORS
                    + Stations.input(ANY_UDP, "native")
                    + Stations.input(
                        ANY_UDP, "csv", "sensor = 1", "columns = [\"range_m\", \"elevation_deg\"]")
                    + Stations.output("udp://127.0.0.1:" + udpOut.getLocalPort(), "native"))) {
      DatagramSocket sender = daemon.sender(0);
      for (int i = 0; i < 100; i++) {
        LiveDaemon.send(sender, Frames.measurement(99, 0, 9e5, 10));
      }
      LiveDaemon.send(sender, "this is no frame".getBytes(UTF_8));
      LiveDaemon.send(sender, Arrays.copyOf(Frames.measurement(1, 0, 9e5, 10), 40));
      LiveDaemon.send(
          sender,
          Frames.join(
              IntStream.range(0, 200)
                  .mapToObj(i -> Frames.measurement(1, i, 9e5, 10))
                  .toArray(byte[][]::new)));
      assertThat(receive(udpOut, 200))
          .extracting(Frames.Result::sample)
          .isEqualTo(IntStream.range(0, 200).boxed().toList());
      assertThat(daemon.metric("rejected_total", "unknown-sensor")).isEqualTo(100);
      assertThat(daemon.metric("rejected_total", "damaged")).isEqualTo(1);
      assertThat(daemon.metric("rejected_total", "truncated")).isEqualTo(1);

      DatagramSocket one = daemon.sender(1);
      LiveDaemon.send(one, "900000,1".getBytes(UTF_8));
      LiveDaemon.send(daemon.sender(1), "800000,30\n".getBytes(UTF_8));
      LiveDaemon.send(one, "2.5\n".getBytes(UTF_8));
      assertThat(receive(udpOut, 2))
          .extracting(Frames.Result::elevationDeg)
          .containsExactly(30.0, 12.5);

      daemon.program().process().destroy();
      assertThat(daemon.program().exitStatus()).isZero();
      assertThat(daemon.program().err().lines().filter(line -> line.contains("id 99")))
          .hasSize(6)
          .last()
          .asString()
          .contains("95 more");
    }
  }

  @Test
  void aSubscriberThatStopsReadingIsCutOffAndTheOtherGetsEverything() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, NATIVE_TCP)) {
      InputStream stalled = daemon.subscribe(0);
      InputStream healthy = daemon.subscribe(0);
      OutputStream radar = daemon.connect("input", 0).getOutputStream();
      byte[] batch =
          Frames.join(
              IntStream.range(0, 5000)
                  .mapToObj(i -> Frames.measurement(1, i, 9e5, 10))
                  .toArray(byte[][]::new));
      long sequence = 0;
      while (daemon.metric("subscribers_cut_total") == 0) {
        assertThat(sequence).isLessThan(1_000_000);
        radar.write(batch);
        for (int i = 0; i < 5000; i++) {
          assertThat(Frames.nextResult(healthy).sequence()).isEqualTo(++sequence);
        }
      }
      daemon.awaitMetric("subscribers{", 1);
      assertThat(daemon.metric("samples_total"))
          .isEqualTo(daemon.metric("published_total"))
          .isEqualTo(sequence);
      assertThat((long) stalled.readAllBytes().length).isLessThan(132 * sequence);

      ByteBuffer heartbeat = Frames.next(healthy);
      assertThat(heartbeat.getShort(2)).isEqualTo((short) 4);
      assertThat(heartbeat.getLong(16)).isEqualTo(sequence + 1);
    }
  }

  @Test
  void anInstrumentIsDialledUntilItAnswersAndAgainWhenItHangsUp() throws Exception {
    int port = Ports.reserve();
    String url = "tcp-connect://127.0.0.1:" + port;
    try (LiveDaemon daemon =
            new LiveDaemon(
                directory,
                Stations.SITE_AND_SENSORS
                    + Stations.input(url, "csv", "sensor = 1")
                    + Stations.output(ANY_TCP, "native"));
        ServerSocket instrument = new ServerSocket()) {
      InputStream frames = daemon.subscribe(0);
      Program.waitUntil(() -> daemon.program().err().contains("trying again"));
      instrument.bind(new InetSocketAddress("127.0.0.1", port));
      instrument.setSoTimeout((int) Program.PATIENCE.toMillis());
      for (String text :
          List.of(
              "range_m,elevation_deg\n900000,10\n900000,1", "elevation_deg,range_km\n10,900\n")) {
        try (Socket connection = instrument.accept()) {
          connection.getOutputStream().write(text.getBytes(UTF_8));
        }
        Frames.Result result = Frames.nextResult(frames);
        assertThat(List.of(result.rangeM(), result.elevationDeg())).containsExactly(9e5, 10.0);
      }
      assertThat(daemon.metric("rejected_total", "truncated")).isEqualTo(1);
    }
  }

  @Test
  void aBarredPeerGetsNothingInOrOut() throws Exception {
    String allow = "allow = [\"127.0.0.2\"]";
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            Stations.SITE_AND_SENSORS
                + Stations.input(ANY_UDP, "native", allow)
                + Stations.input(ANY_TCP, "native", allow)
                + Stations.output(ANY_TCP, "native", allow))) {
      LiveDaemon.send(daemon.sender(0), Frames.measurement(1, 0, 9e5, 10));
      assertThat(daemon.connect("input", 1).getInputStream().read()).isEqualTo(-1);
      assertThat(daemon.connect("output", 0).getInputStream().read()).isEqualTo(-1);
      daemon.awaitMetric("barred_total", 3);
      assertThat(daemon.metric("samples_total")).isZero();
      try (Socket allowed =
          new Socket(
              "127.0.0.1",
              daemon.url("input", 1).getPort(),
              InetAddress.getByName("127.0.0.2"),
              0)) {
        allowed.getOutputStream().write(Frames.measurement(1, 0, 9e5, 10));
        daemon.awaitMetric("published_total", 1);
      }
    }
  }

  @Test
  void theExampleSubscriberReadsOurFrames() throws Exception {
    Needs.program("cc");
    try (Program cc =
        new Program(
            directory,
            "cc",
            "-std=c99",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-o",
            "subscriber",
            Path.of("src/example/subscriber.c").toAbsolutePath().toString())) {
      assertThat(cc.exitStatus()).as(cc.err()).isZero();
    }
    try (LiveDaemon daemon = new LiveDaemon(directory, NATIVE_TCP);
        Program example =
            new Program(
                directory,
                directory.resolve("subscriber").toString(),
                "127.0.0.1",
                "" + daemon.url("output", 0).getPort(),
                "1")) {
      daemon.awaitMetric("subscribers{", 1);
      daemon
          .connect("input", 0)
          .getOutputStream()
          .write(Frames.join(Frames.weather(1003, -4.2, 55), Frames.measurement(2, 0, 6e6, 20)));
      assertThat(example.exitStatus()).isZero();
      assertThat(example.out())
          .isEqualTo(
              "sequence=1 sensor=2 true_range_m=5999993.142284 true_elevation_deg=20.000000000"
                  + " flags=0\n");
    }
  }

  @Test
  void promtoolAcceptsTheScrapeConfigurationAndTheMetrics() throws Exception {
    Needs.program("promtool");
    try (LiveDaemon daemon = new LiveDaemon(directory, NATIVE_TCP);
        Program config =
            new Program(
                directory,
                "promtool",
                "check",
                "config",
                Path.of("deploy/prometheus.yml").toAbsolutePath().toString());
        Program metrics = new Program(directory, "promtool", "check", "metrics")) {
      String scrape = daemon.get("/metrics").body();
      try (OutputStream in = metrics.process().getOutputStream()) {
        in.write(scrape.getBytes(UTF_8));
      }
      assertThat(config.exitStatus()).as(config.err()).isZero();
      assertThat(metrics.exitStatus()).as(metrics.err()).isZero();
      assertThat(scrape)
          .contains(
              "refractd_latency_seconds_bucket{le=\"1.0E-6\"} 0",
              "refractd_late_total{sensor=\"ruby\"} 0",
              "refractd_dropped_total{reason=\"late\"} 0",
              "refractd_weather_age_seconds{quantity=\"pressure\"} +Inf");
      assertThat(daemon.get("/nothing").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void connectionsAreLimited() throws Exception {
    try (LiveDaemon daemon = new LiveDaemon(directory, NATIVE_TCP)) {
      for (int i = 0; i < 260; i++) {
        daemon.connect("input", 0);
      }
      daemon.awaitMetric("barred_total", 4);
      daemon.awaitMetric("input_connections", 256);
    }
  }

  @Test
  void aSoundingIsPickedUpFromItsFolder() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("sondes"));
    try (LiveDaemon daemon =
        new LiveDaemon(
            directory,
            NATIVE_TCP.replace("single-layer", "ray-trace")
                + "[atmosphere]\nsoundings = \"sondes\"\n")) {
      InputStream in = daemon.subscribe(0);
      OutputStream out = daemon.connect("input", 0).getOutputStream();
      out.write(Frames.weather(1000, 25, 60));
      daemon.awaitMetric("tables_total", 1);
      out.write(Frames.measurement(1, 1, 2e6, 90));
      Frames.Result before = Frames.nextResult(in);
      Files.move(
          Files.writeString(
              folder.resolve(".part"),
              """
              time,pressure_hpa,temperature_c,humidity_pct
              2023-11-14T22:00:00Z,1000,25,60
              2023-11-14T22:00:00Z,990,24,5
              2023-11-14T22:00:00Z,900,19,5
              2023-11-14T22:00:00Z,700,6,5
              2023-11-14T22:00:00Z,500,-10,5
              2023-11-14T22:00:00Z,300,-36,5
              2023-11-14T22:00:00Z,100,-65,5
              """),
          folder.resolve("dry.csv"));
      daemon.awaitMetric("tables_total", 2);
      out.write(Frames.measurement(1, 2, 2e6, 90));
      Frames.Result after = Frames.nextResult(in);
      assertThat(after.atmosphere()).isGreaterThan(before.atmosphere());
      assertThat(before.rangeCorrectionM()).isGreaterThan(2.4);
      // Dry air delays by 2.277 mm for each hPa, and these 3.4 mm of water by 22 mm.
      assertThat(after.rangeCorrectionM()).isCloseTo(2.299, within(0.015));
    }
  }
}
