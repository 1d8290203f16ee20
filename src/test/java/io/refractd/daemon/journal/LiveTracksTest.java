package io.refractd.daemon.journal;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.daemon.engine.CorrectionEngine;
import io.refractd.daemon.engine.FramePublisher;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.utdf.UtdfEncoder;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import io.refractd.support.text.TextBuffer;
import io.refractd.testing.Frames;
import io.refractd.testing.Stations;
import io.refractd.testing.Utdf;
import io.refractd.tool.replay.FrameRecomputer;
import io.refractd.tool.replay.VerificationSummary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rates, mounts and bands through the real engine. Each test's journal must then replay alike. */
class LiveTracksTest implements FramePublisher {
  private static final int RADAR = 1;
  private static final int LASER = 2;
  private static final Station STATION =
      Stations.idle(
          """
          [station]
          name = "test"
          latitude_deg = 35
          height_m = 0
          [weather]
          fallback = { pressure_hpa = 1013, temperature_c = 25, humidity_pct = 80 }
          [[sensor]]
          id = 1
          name = "radar"
          kind = "radar"
          model = "ray-trace"
          [[sensor]]
          id = 2
          name = "laser"
          kind = "laser"
          wavelength_nm = 532
          model = "ray-trace"
          """
              + Stations.input("udp://127.0.0.1:7401", "utdf", "sensor = 1")
              + Stations.input("udp://127.0.0.1:7402", "utdf", "sensor = 2"));

  @TempDir Path directory;
  private final Log log = new Log(line -> {});
  private final List<Frames.Result> frames = new ArrayList<>();
  private final List<ByteBuffer> records = new ArrayList<>();
  private final Encoder encoder = new UtdfEncoder();
  private JournalWriter journal;
  private CorrectionEngine engine;

  @BeforeEach
  void start() throws IOException {
    journal =
        JournalWriter.open(
            new JournalPolicy(directory, 1 << 26, Duration.ofDays(1), 1 << 17, 1000, true), log);
    engine = new CorrectionEngine(STATION, journal, this, Clocks.SYSTEM, () -> {}, log);
  }

  @AfterEach
  void replay() throws IOException {
    journal.close();
    log.close();
    VerificationSummary verdict = new VerificationSummary();
    Encoder again = new UtdfEncoder();
    List<ByteBuffer> replayed = new ArrayList<>();
    try (FrameContextReader evidence = new FrameContextReader(directory, fault -> {})) {
      FrameRecomputer rerun = new FrameRecomputer(evidence);
      for (Sample frame = evidence.next(); frame != null; frame = evidence.next()) {
        verdict.add(evidence, frame, rerun.again(frame));
        replayed.add(encoded(again, frame));
      }
    }
    assertThat(verdict.isSound()).as(verdict.lines().toString()).isTrue();
    assertThat(replayed).isEqualTo(records);
  }

  @Override
  public void publish(Sample frame) {
    frames.add(Frames.result(Frames.corrected(frame)));
    records.add(encoded(encoder, frame));
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {}

  @Override
  public void flush() {}

  private static ByteBuffer encoded(Encoder encoder, Sample frame) {
    TextBuffer out = new TextBuffer(128);
    encoder.encode(frame, out);
    return ByteBuffer.wrap(Arrays.copyOf(out.bytes(), out.length()));
  }

  private void send(InputFormat format, byte[] bytes) {
    engine.newIntake("test", engine::drain).newDecoder(format).decode(bytes, 0, bytes.length);
  }

  private void sendUtdf(int sensor, String fault) throws IOException {
    send(
        STATION.inputs().get(sensor - 1).format(),
        Files.readAllBytes(Path.of("src/test/resources/faults", fault)));
  }

  @Test
  void anOutlierSpoilsNoRate() {
    for (int i = 0; i < 40; i++) {
      Sample sample = new Sample().sensor(RADAR).timeNs(Frames.TIME_NS + 100_000_000L * i);
      sample.rangeM(2e6 - 600 * i).elevationDeg(i == 20 ? 25 : 5 + 0.005 * i).rangeRateMps(-6000);
      send(new NativeFormat(), new NativeFormat().write(sample));
    }
    assertThat(frames.get(20).trueRangeRateMps()).isNaN();
    assertThat(frames.subList(21, 40))
        .allSatisfy(f -> assertThat(f.trueRangeRateMps()).isCloseTo(-5999.79, within(0.02)));
  }

  @Test
  void aCountIsCorrectedAsAMean() throws IOException {
    sendUtdf(RADAR, "mean-rate.utd");
    assertThat(frames.get(2).trueRangeRateMps()).isCloseTo(-6885.882, within(1e-3));
  }

  @Test
  void aCounterThatHasStoppedGivesNoRate() throws IOException {
    sendUtdf(RADAR, "frozen-count.utd");
    assertThat(frames).extracting(Frames.Result::trueRangeRateMps).containsExactly(NaN, NaN, NaN);
    // The top bit is for the weather, of which this station has had none.
    assertThat(records.get(2).get(Utdf.VALIDITY)).isEqualTo((byte) 0xB5);
  }

  @Test
  void aMountMayGoOverTheTopAndItsWordMayBeUnsigned() {
    for (double deg : new double[] {30, 150, 359.78}) {
      send(new NativeFormat(), Frames.measurement(RADAR, 0, 1e6, deg));
    }
    send(
        new CsvFormat(null, OptionalInt.of(RADAR), HeadingMap.NONE),
        "range_m,azimuth_deg,elevation_deg\n1e6,120,150\n1e6,120,359.78\n".getBytes(UTF_8));
    for (int i : new int[] {1, 3}) {
      assertThat(frames.get(i).trueRangeM()).isEqualTo(frames.get(0).trueRangeM());
      assertThat(frames.get(i).trueElevationDeg())
          .isCloseTo(180 - frames.get(0).trueElevationDeg(), within(1e-9));
      assertThat(frames.get(i + 1).elevationDeg()).isCloseTo(-0.22, within(1e-9));
    }
    assertThat(Utdf.angleDeg(records.get(1), 2))
        .isCloseTo(frames.get(1).trueElevationDeg(), within(1e-6));
  }

  @Test
  void lightIsCorrectedOnlyForALaser() throws IOException {
    sendUtdf(RADAR, "visible-band.utd");
    sendUtdf(LASER, "visible-band.utd");
    assertThat(FrameFlag.UNCORRECTED.isIn(frames.get(0).flags())).isTrue();
    assertThat(frames.get(1).rangeCorrectionM()).isCloseTo(7.12, within(0.005));
  }

  @Test
  void aLasersNewRecordNamesTheVisibleBand() {
    send(
        new NativeFormat(),
        Frames.join(Frames.measurement(LASER, 0, 1e6, 30), Frames.measurement(RADAR, 0, 1e6, 30)));
    assertThat(records).extracting(record -> record.get(51) >> 4).containsExactly(7, 0);
  }

  @Test
  void aSecondStationInThePathLeavesASampleUncorrected() throws IOException {
    sendUtdf(RADAR, "three-way.utd");
    assertThat(FrameFlag.UNCORRECTED.isIn(frames.get(0).flags())).isTrue();
  }
}
