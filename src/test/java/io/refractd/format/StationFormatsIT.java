package io.refractd.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.refractd.testing.LiveDaemon;
import io.refractd.testing.Load;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Stations;
import io.refractd.testing.Utdf;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.math.BigDecimal;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stations' own formats, through the packaged jar. */
class StationFormatsIT {
  private static final String ANY_TCP = "tcp://127.0.0.1:0";
  private static final int PATIENCE_MS = (int) Program.PATIENCE.toMillis();

  @TempDir Path directory;

  private static void answer(Socket socket, String poll, String reply) throws IOException {
    socket.setSoTimeout(PATIENCE_MS);
    assertThat(new String(socket.getInputStream().readNBytes(2 * poll.length()), UTF_8))
        .isEqualTo(poll.repeat(2));
    socket.getOutputStream().write(reply.getBytes(UTF_8));
  }

  @Test
  void threePolledSensorsMakeOneWeatherForARadarsOwnRecords() throws Exception {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    String often = "poll_interval_s = 0.1";
    try (ServerSocket barometer = new ServerSocket(0, 1, loopback);
        DatagramSocket hygrometer = new DatagramSocket(0, loopback);
        LiveDaemon daemon =
            new LiveDaemon(
                directory,
                Stations.SITE_AND_SENSORS
                    + Stations.input("udp://127.0.0.1:0", "utdf", "sensor = 2")
                    + Stations.input(
                        "tcp-connect://127.0.0.1:" + barometer.getLocalPort(),
                        "paroscientific",
                        often)
                    + Stations.input(ANY_TCP, "vaisala", "poll = 'SEND'", often)
                    + Stations.input(
                        "udp://127.0.0.1:0",
                        "vaisala",
                        "poll = '0r2'",
                        often,
                        "poll_to = '127.0.0.1:" + hygrometer.getLocalPort() + "'")
                    + Stations.output(ANY_TCP, "utdf"));
        Socket dialled = barometer.accept()) {
      answer(dialled, "*0100P9\r\n", "$WIXDR,P,1.003,B,DQ1\r\n");
      answer(daemon.connect("input", 2), "SEND\r", "T= -4.2 'C\r\n");
      DatagramPacket poll = new DatagramPacket(new byte[64], 64);
      hygrometer.setSoTimeout(PATIENCE_MS);
      hygrometer.receive(poll);
      assertThat(new String(poll.getData(), 0, poll.getLength(), UTF_8)).isEqualTo("0r2Gje\r\n");
      poll.setData("0R2,Ua=55.0P\r\n".getBytes(UTF_8));
      hygrometer.send(poll);
      daemon.awaitMetric("weather_pressure_hpa", 1000 * 1.003);
      daemon.awaitMetric("weather_temperature_c", -4.2);
      daemon.awaitMetric("weather_humidity_pct", 55);

      InputStream subscriber = daemon.subscribe(0);
      ByteBuffer in =
          Utdf.u48(Utdf.angleDeg(Utdf.example(), 2, 20), 26, Math.round(6e6 / Utdf.M_PER_COUNT))
              .putLong(56, 0x0102030405060708L);
      LiveDaemon.send(daemon.sender(0), in.array());
      byte[] out = subscriber.readNBytes(75);
      assertThat(Utdf.rangeM(in) - Utdf.rangeM(ByteBuffer.wrap(out)))
          .isCloseTo(6.857716, within(Utdf.M_PER_COUNT));
      assertThat(out).isEqualTo(in.put(26, out, 26, 6).put(Utdf.VALIDITY, (byte) 0x35).array());
    }
  }

  @Test
  void aPtuIsPolledOnASevenBitLine() throws Exception {
    Needs.program("socat");
    Path port = directory.resolve("tty");
    try (Program sensor = new Program(directory, "socat", "STDIO", "PTY,rawer,link=" + port)) {
      Program.waitUntil(() -> Files.exists(port));
      try (LiveDaemon daemon =
          new LiveDaemon(
              directory,
              Stations.SITE_AND_SENSORS
                  + Stations.input(
                      "serial://" + port + "?baud=4800&framing=7E1",
                      "vaisala",
                      "poll = 'SEND'",
                      "poll_interval_s = 0.1")
                  + Stations.output(ANY_TCP, "native"))) {
        Program.waitUntil(() -> sensor.out().startsWith("SEND\rSEND\r"));
        sensor
            .process()
            .getOutputStream()
            .write(">P=  987.6 hPa  T= 12.4 'C RH= 67.0 %RH\r\n".getBytes(UTF_8));
        sensor.process().getOutputStream().flush();
        daemon.awaitMetric("weather_pressure_hpa", 987.6);
      }
    }
  }

  /** Each range has its own angles, and the weather comes only at the end. */
  @Test
  void manyRangesAreRewrittenInASmallHeap() throws Exception {
    int count = Load.LONG ? 1_000_000 : 160_000;
    String heap = "-Xms8m -Xmx" + (Load.LONG ? 128 : 20) + "m";
    Path file = directory.resolve("pass.frd");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          "H1 CRD 2 2024 3 1 12\n"
              + "H2 TEST 7090 1 1 4 ILRS\n"
              + "H3 lageos2 9207002 5986 22195 0 1 1\n"
              + "H4 0 2024 2 29 12 0 0 2024 2 29 12 30 0 0 0 0 0 1 0 2 0\n"
              + "C0 0 532.000 std\n");
      for (int i = 0; i < count; i++) {
        String second = BigDecimal.valueOf(43_200_000 + i, 3).toString();
        out.write(
            "10 " + second + " 0.050000000000 std 2 2 0 0 na na\n30 " + second + " 100 20 0 1 0\n");
      }
      out.write("20 43200 1013.25 293.15 50 0\nH8\nH9\n");
    }
    String command =
        "set -o pipefail; \"$0\" correct pass.frd --model mendes-pavlis --latitude-deg 45"
            + " --height-m 100 --to crd | grep -c ' 0.049999952643 '";
    try (Program correct =
        new Program(directory, heap, List.of("bash", "-c", command, Program.LAUNCHER))) {
      assertThat(correct.exitStatus()).isZero();
      assertThat(correct.out()).isEqualTo(count + "\n");
      assertThat(correct.err()).isEmpty();
    }
  }

  @Test
  void theStatusNamesWhatComesAndIsNotUsed() throws Exception {
    try (LiveDaemon daemon =
            new LiveDaemon(
                directory,
                Stations.SITE_AND_SENSORS
                    + Stations.input("udp://127.0.0.1:0", "nmea")
                    + Stations.input(ANY_TCP, "native")
                    + Stations.output(ANY_TCP, "native"));
        DatagramSocket mast = daemon.sender(0)) {
      LiveDaemon.send(mast, "$WIMWV,43.1,R,0.4,N,A*11".getBytes(UTF_8));
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(daemon.get("/status").body())
                      .contains("nothing usable yet (not used: WIMWV)"));
      LiveDaemon.send(mast, "$IIMMB,29.9870,I,1.0154,B*75".getBytes(UTF_8));
      daemon.awaitMetric("weather_pressure_hpa", 1000 * 1.0154);
    }
  }
}
