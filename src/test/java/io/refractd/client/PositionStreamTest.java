package io.refractd.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.PositionField;
import io.refractd.station.StationFile;
import io.refractd.station.StationFileException;
import io.refractd.support.text.TextBuffer;
import io.refractd.testing.InProcessDaemon;
import io.refractd.testing.Ports;
import io.refractd.testing.Run;
import io.refractd.testing.Stations;
import io.refractd.testing.Table;
import io.refractd.tool.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Positions from a station file to a subscriber. The target is 1 km above the sensor. */
class PositionStreamTest {
  private static final String STATION =
      """
      [station]
      name = "test"
      latitude_deg = 0
      longitude_deg = 0
      height_m = 3
      ellipsoid_height_m = 20
      [[sensor]]
      id = 1
      name = "c-band"
      kind = "radar"
      model = "single-layer"
      rate_hz = 10
      noise = { range_m = 2, azimuth_deg = 0.006, elevation_deg = 0.006 }
      """
          + Stations.input("tcp://127.0.0.1:0", "csv");
  private static final String POSITION = "position = true";
  private static final double X_M = 6_378_137 + 20 + 1000;

  @TempDir Path directory;

  @Test
  void aSubscriberThatResumesAndAReplayGetPositions() throws Exception {
    Path journal = directory.resolve("journal");
    String url = "tcp://127.0.0.1:" + Ports.reserve();
    String station =
        STATION
            + Stations.output(url, "native", POSITION, "resume = true")
            + "[journal]\ndirectory = \""
            + journal
            + "\"\n";
    try (InProcessDaemon daemon = new InProcessDaemon(directory, station)) {
      daemon
          .input()
          .write(
              "sensor,state,range_m,azimuth_deg,elevation_deg\n1,3,1000,0,90\n1,3,1000,,90\n"
                  .getBytes(StandardCharsets.UTF_8));
      daemon.awaitMetric("published_total", 2);
      for (String command :
          List.of(
              "watch " + url + " --from-sequence 1 --count 2",
              "replay " + journal + " --position")) {
        List<Table.Row> rows = Run.of("", command + " --format csv").rows();
        assertThat(rows.get(0).get("x_m")).isCloseTo(X_M, within(1e-3));
        assertThat(rows.get(0).get("cov_xx_m2")).isCloseTo(4, within(1e-3));
        assertThat(rows.get(1).text("x_m")).isEmpty();
      }
      assertThat(Run.of("", "replay " + journal + " --position").out())
          .contains("\"target_height_m\":1020.000000", "\"x_m\":null");
      assertThat(Run.of("", "replay " + journal).out()).doesNotContain("x_m");
    }
  }

  @Test
  void aFrameWaitsForItsPositionHoweverTheBytesAreCut() throws IOException {
    List<Double> heard = new ArrayList<>();
    try (Subscriber pair =
        Subscriber.to("serial://a", "serial://b").start(frame -> heard.add(frame.xM()))) {
      for (int sequence = 1; sequence < 280; sequence++) {
        io.refractd.sample.Sample frame =
            new io.refractd.sample.Sample()
                .run(1)
                .sequence(sequence)
                .sample(sequence)
                .timeNs(sequence);
        frame
            .trueRangeM(1)
            .trueAzimuthDeg(1)
            .trueElevationDeg(1)
            .position(PositionField.X_M, sequence);
        TextBuffer out = new TextBuffer(0);
        new NativeFormat(true).encode(frame, out);
        int cut = out.length() - sequence;
        for (String side : List.of("serial://a", "serial://b")) {
          pair.feed(side, out.bytes(), 0, cut);
          pair.feed(side, out.bytes(), cut, sequence);
        }
        assertThat(heard).hasSize(sequence).last().isEqualTo((double) sequence);
      }
    }
  }

  @Test
  void aLayoutHoldsAWholePositionOrNone() throws IOException {
    String fields =
        """
        bytes = 32
        order = "big"
        [fields]
        range_m = { at_byte = 0, bytes = 4 }
        azimuth_deg = { at_byte = 4, bytes = 2, scale = 0.01 }
        elevation_deg = { at_byte = 6, bytes = 2, scale = 0.01 }
        x_m = { at_byte = 8, bytes = 8, type = "float" }
        target_height_m = { at_byte = 16, bytes = 2 }
        cov_xx_m2 = { at_byte = 18, bytes = 2, scale = 0.01 }
        state = { at_byte = 20, bytes = 1 }
        """;
    Path layout = Files.writeString(directory.resolve("layout.toml"), fields);
    Path config = Files.writeString(directory.resolve("station.toml"), STATION);
    ByteBuffer records = ByteBuffer.allocate(64);
    records.putInt(0, 1000).putShort(6, (short) 9000).put(20, (byte) 3);
    records.putInt(32, 70_000).putShort(38, (short) 9000).put(52, (byte) 3);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run.on(
        new Terminal(new ByteArrayInputStream(records.array()), out, System.err),
        "correct",
        "-",
        "--to",
        "record",
        "--layout",
        layout.toString(),
        "--config",
        config.toString(),
        "--standard-weather");
    ByteBuffer written = ByteBuffer.wrap(out.toByteArray());
    assertThat(written.getDouble(8)).isCloseTo(X_M, within(1e-3));
    assertThat(written.getShort(16)).isEqualTo((short) 1020);
    assertThat(written.getShort(18)).isBetween((short) 401, (short) 402);
    assertThat(written.getDouble(40)).isNaN();
    assertThat(written.getChar(50)).isEqualTo(Character.MAX_VALUE);
  }

  @Test
  void checkRefusesWhatCannotGivePositions() throws StationFileException {
    String udp = Stations.output("udp://127.0.0.1:9", "native", POSITION);
    refused(STATION + udp.replace("native", "utdf"), "utdf has no place");
    refused(STATION.replace("longitude_deg = 0", "") + udp, "needs longitude_deg");
    refused(STATION.replace("rate_hz = 10", "height_m = 9") + udp, "needs ellipsoid_height_m");
    refused(STATION.replace("range_m = 2,", "") + udp, "needs noise");
    String serial = STATION + Stations.output("serial:///dev/ttyS0?baud=19200", "native");
    StationFile.parse("test", serial);
    refused(serial + POSITION, "288 bytes");
  }

  private static void refused(String station, String message) {
    assertThatThrownBy(() -> StationFile.parse("test", station)).hasMessageContaining(message);
  }
}
