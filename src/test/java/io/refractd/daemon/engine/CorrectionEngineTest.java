package io.refractd.daemon.engine;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.utdf.UtdfFormat;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedClocks;
import io.refractd.testing.Stations;
import io.refractd.testing.Utdf;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The engine on a clock that the test moves. */
class CorrectionEngineTest implements FramePublisher {
  private static final long SECOND_NS = 1_000_000_000;
  private static final byte[] EXAMPLE_WEATHER = Frames.weather(1003, -4.2, 55);
  private static final double EXAMPLE_AT_20_DEG_M = 6.857716;

  private final List<Frames.Result> frames = new ArrayList<>();
  private final List<Long> heartbeats = new ArrayList<>();
  private final Log log = new Log(line -> {});
  private Station station;
  private CorrectionEngine engine;
  private InputIntake intake;
  private long nowNs = -5 * SECOND_NS;
  private Runnable onWake = () -> engine.drain();

  @BeforeEach
  void start() {
    start(Stations.SITE_AND_SENSORS);
  }

  private void start(String text) {
    station = Stations.idle(text);
    engine =
        new CorrectionEngine(
            station, FrameRecorder.NONE, this, new SimulatedClocks(() -> nowNs), () -> {}, log);
    intake = engine.newIntake("test", () -> onWake.run());
  }

  @AfterEach
  void stop() {
    log.close();
  }

  @Override
  public void publish(Sample frame) {
    frames.add(Frames.result(Frames.corrected(frame)));
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    heartbeats.add(heartbeat.nextSequence());
  }

  @Override
  public void flush() {}

  private void send(byte[]... parts) {
    byte[] bytes = Frames.join(parts);
    intake.newDecoder(new NativeFormat()).decode(bytes, 0, bytes.length);
  }

  private void sendCsv(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    intake
        .newDecoder(new CsvFormat(null, OptionalInt.of(1), HeadingMap.NONE))
        .decode(bytes, 0, bytes.length);
  }

  private Frames.Result result(byte[] measurement) {
    int before = frames.size();
    send(measurement);
    assertThat(frames).hasSize(before + 1);
    return frames.get(before);
  }

  private Frames.Result laser() {
    return result(Frames.measurement(2, 0, 6e6, 20));
  }

  private Frames.Result radar() {
    return result(Frames.measurement(1, 0, 2e6, 5));
  }

  @Test
  void weatherAppliesExactlyFromItsPlaceInTheStream() {
    byte[] sample = Frames.measurement(2, 0, 6e6, 20);
    send(
        sample,
        EXAMPLE_WEATHER,
        sample,
        EXAMPLE_WEATHER,
        sample,
        Frames.weather(998, NaN, NaN),
        sample);
    assertThat(frames).extracting(Frames.Result::sequence).containsExactly(1L, 2L, 3L, 4L);
    assertThat(frames).extracting(Frames.Result::atmosphere).containsExactly(0, 1, 1, 2);
    assertThat(frames).extracting(Frames.Result::flags).containsExactly(4, 0, 0, 0);
    assertThat(frames.get(1).rangeCorrectionM()).isCloseTo(EXAMPLE_AT_20_DEG_M, within(1e-6));
    assertThat(frames.get(3).rangeCorrectionM())
        .isCloseTo(EXAMPLE_AT_20_DEG_M * 998 / 1003, within(0.001));
    assertThat(frames)
        .allMatch(f -> f.run() != 0 && f.timeNs() == Frames.TIME_NS && f.model() == 2);
  }

  @Test
  void theFallbackFillsGapsAndIsFlagged() {
    start(
        Stations.SITE_AND_SENSORS
            + "[weather]\n"
            + "fallback = { pressure_hpa = 1003, temperature_c = -4.2, humidity_pct = 55 }\n");
    assertThat(laser().flags()).isEqualTo(4);
    send(Frames.weather(1003, NaN, NaN));
    nowNs += 301 * SECOND_NS;
    assertThat(laser().flags()).isEqualTo(128 | 2);
    assertThat(frames)
        .allSatisfy(
            f -> assertThat(f.rangeCorrectionM()).isCloseTo(EXAMPLE_AT_20_DEG_M, within(1e-6)));
  }

  @Test
  void eachQuantityIsRefusedAndAgesOnItsOwn() {
    send(EXAMPLE_WEATHER);
    nowNs += 300 * SECOND_NS;
    send(Frames.weather(100_300, -4.2, 140));
    assertThat(laser().flags()).isZero();
    nowNs++;
    assertThat(laser().flags()).isEqualTo(2);
    send(Frames.weather(1003, NaN, 55));
    assertThat(laser().flags()).isZero();
    assertThat(intake.rejected(RejectReason.IMPLAUSIBLE_WEATHER)).hasValue(2);
    assertThat(frames)
        .allSatisfy(
            f -> assertThat(f.rangeCorrectionM()).isCloseTo(EXAMPLE_AT_20_DEG_M, within(1e-6)));
  }

  @Test
  void fogDewPointAndWetBulbAllSaturate() {
    send(Frames.weather(1002.3, 4, 100));
    double saturatedM = radar().trueRangeM();
    for (String reading :
        List.of("humidity_pct\n101.8\n", "dew_point_c\n4\n", "wet_bulb_f\n39.2\n")) {
      send(Frames.weather(NaN, NaN, 70));
      assertThat(radar().trueRangeM()).isNotEqualTo(saturatedM);
      sendCsv(reading);
      assertThat(radar().trueRangeM()).isCloseTo(saturatedM, within(1e-8));
    }
    sendCsv("dew_point_c\n15\n");
    assertThat(intake.rejected(RejectReason.IMPLAUSIBLE_WEATHER)).hasValue(1);
  }

  @Test
  void aBareRefractivityServesTheRadarAlone() {
    sendCsv("refractivity_n,vertical_tec_tecu\n313,0\n");
    assertThat(radar().rangeCorrectionM()).isCloseTo(23.085940, within(1e-5));
    assertThat(radar().flags()).isZero();
    assertThat(laser().flags()).isEqualTo(4);
  }

  @Test
  void lateSamplesAreFlaggedOrDroppedAndCounted() {
    start(
        Stations.SITE_AND_SENSORS
            .replaceFirst("budget_us = 4000000", "budget_us = 50\nlate = \"drop\"")
            .replace("4000000", "50"));
    send(EXAMPLE_WEATHER);
    for (int delayNs : new int[] {50_000, 50_001}) {
      onWake =
          () -> {
            nowNs += delayNs;
            engine.drain();
          };
      send(Frames.measurement(1, 0, 2e6, 20), Frames.measurement(2, 0, 6e6, 20));
    }
    assertThat(frames).extracting(Frames.Result::sequence).containsExactly(1L, 2L, 3L);
    assertThat(frames).extracting(Frames.Result::latencyNs).containsExactly(50_000, 50_000, 50_001);
    assertThat(frames).extracting(Frames.Result::flags).containsExactly(0, 0, 8);
    assertThat(engine.counters().dropped(EngineCounters.Drop.LATE)).hasValue(1);
    assertThat(station.sensors())
        .allMatch(sensor -> engine.counters().of(sensor).late().get() == 1);
  }

  @Test
  void whatCameCorrectedIsLeftAlone() {
    sendCsv("refractivity_n,vertical_tec_tecu\n313,0\n");
    Frames.Result range = result(Frames.measurement(1, 0, 2e6, 5, 1));
    assertThat(range.rangeCorrectionM()).isZero();
    assertThat(range.elevationCorrectionDeg()).isCloseTo(0.179125743, within(1e-6));
    Frames.Result angles = result(Frames.measurement(1, 0, 2e6, 5 - 0.179125743, 2));
    assertThat(angles.rangeCorrectionM()).isCloseTo(23.085940, within(1e-5));
    assertThat(angles.elevationCorrectionDeg()).isZero();
    Frames.Result both = result(Frames.measurement(1, 0, 2e6, 5, 3));
    assertThat(List.of(both.rangeCorrectionM(), both.elevationCorrectionDeg())).containsOnly(0.0);
    assertThat(frames).extracting(Frames.Result::flags).containsExactly(32, 0, 32);
  }

  @Test
  void impossibleSamplesAreRejectedAndMeaninglessOnesFlagged() {
    send(
        EXAMPLE_WEATHER,
        Frames.measurement(9, 0, 2e6, 5),
        Frames.measurement(1, 0, -1, 5),
        Frames.measurement(1, 0, 2e6, 361),
        Frames.measurement(1, 0, Double.POSITIVE_INFINITY, 5));
    assertThat(intake.rejected(RejectReason.UNKNOWN_SENSOR)).hasValue(1);
    assertThat(intake.rejected(RejectReason.IMPOSSIBLE_VALUE)).hasValue(3);
    send(
        Frames.measurement(1, 0, 2e6, NaN),
        Frames.measurement(2, 0, NaN, 20),
        Frames.measurement(1, 0, 2e6, -5.054));
    assertThat(frames).extracting(Frames.Result::flags).containsExactly(16, 16, 17);
    assertThat(frames)
        .allMatch(f -> Double.isNaN(f.trueRangeM()) && Double.isNaN(f.trueElevationDeg()));
    assertThat(radar().flags()).isZero();
  }

  @Test
  void aFullRingIsACountedDrop() {
    onWake = () -> {};
    IntStream.range(0, 5000).forEach(i -> send(Frames.measurement(1, i, 2e6, 5)));
    engine.drain();
    long dropped = engine.counters().dropped(EngineCounters.Drop.RING_FULL).get();
    assertThat(dropped).isPositive();
    assertThat(frames.size() + dropped).isEqualTo(5000);
    assertThat(engine.counters().of(station.sensors().get(0)).samples()).hasValue(5000);
  }

  @Test
  void samplesFromSeveralThreadsKeepTheirOwnOrder() {
    List<CompletableFuture<Void>> senders = new ArrayList<>();
    for (int sensor : new int[] {1, 2}) {
      Decoder decoder = engine.newIntake("thread", () -> {}).newDecoder(new NativeFormat());
      Runnable task =
          () ->
              IntStream.range(0, 20_000)
                  .forEach(i -> decoder.decode(Frames.measurement(sensor, i, 2e6, 20), 0, 76));
      senders.add(CompletableFuture.runAsync(task, run -> new Thread(run).start()));
    }
    while (!senders.stream().allMatch(CompletableFuture::isDone)) {
      engine.drain();
    }
    engine.drain();
    assertThat(frames.size() + engine.counters().dropped(EngineCounters.Drop.RING_FULL).get())
        .isEqualTo(40_000);
    for (int sensor : new int[] {1, 2}) {
      assertThat(frames.stream().filter(f -> f.sensor() == sensor).map(Frames.Result::sample))
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aHeartbeatFollowsEachSecondOfSilence() {
    for (int tick = 1; tick <= 35; tick++) {
      nowNs += SECOND_NS / 10;
      engine.tick();
      if (tick == 15) {
        radar();
      }
      assertThat(heartbeats).hasSize(tick < 10 ? 0 : tick < 25 ? 1 : tick < 35 ? 2 : 3);
    }
    assertThat(heartbeats).containsExactly(1L, 2L, 2L);
  }

  @Test
  void theNextSampleUsesNewWeatherAndOnlyTheLatestGetsATable() {
    start(Stations.SITE_AND_SENSORS.replace("marini-murray", "ray-trace"));
    for (int i = 1; i <= 50; i++) {
      send(Frames.weather(1003 + 0.01 * (50 - i), -4.2, 55));
      assertThat(List.of(laser().atmosphere(), laser().flags())).containsExactly(i, 0);
    }
    Frames.Result traced = laser();
    assertThat(traced.rangeCorrectionM()).isCloseTo(EXAMPLE_AT_20_DEG_M, within(0.01));

    engine.air().buildTables(() -> {});
    engine.air().buildTables(() -> {});
    assertThat(engine.counters().tables()).hasValue(1);
    assertThat(laser().atmosphere()).isEqualTo(50);
    assertThat(laser().trueRangeM())
        .as("now from the table")
        .isNotEqualTo(traced.trueRangeM())
        .isCloseTo(traced.trueRangeM(), within(1e-4));
  }

  @Test
  void theSigmaWidensAsTheWeatherGoesStale() {
    double unknownM = laser().rangeSigmaM();
    send(EXAMPLE_WEATHER);
    double freshM = laser().rangeSigmaM();
    nowNs += 3600 * SECOND_NS;
    assertThat(freshM).isBetween(0.001, 0.006);
    assertThat(laser().rangeSigmaM()).isStrictlyBetween(2 * freshM, unknownM);
  }

  @Test
  void aUtdfRecordsOwnFrequencyOrBandOutranksItsSensors() {
    sendCsv("refractivity_n,vertical_tec_tecu\n313,50\n");
    byte[] records =
        Frames.join(
            Utdf.example().array(), Utdf.example().putInt(40, 0).put(51, (byte) 0x34).array());
    intake.newDecoder(new UtdfFormat(1, NaN, false)).decode(records, 0, records.length);
    sendCsv("range_m,elevation_deg,frequency_mhz\n2e6,5,5690\n2e6,5,2200\n");
    assertThat(frames).extracting(Frames.Result::flags).containsExactly(0, 0, 0, 0);
    for (int i = 0; i < 2; i++) {
      assertThat(frames.get(i).rangeCorrectionM())
          .isCloseTo(frames.get(i + 2).rangeCorrectionM(), within(1e-5));
    }
    assertThat(frames.get(1).rangeSigmaM()).isGreaterThan(frames.get(3).rangeSigmaM());
  }
}
