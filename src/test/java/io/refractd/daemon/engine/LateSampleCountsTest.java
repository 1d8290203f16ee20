package io.refractd.daemon.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.format.csv.CsvFormat;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedClocks;
import io.refractd.testing.Stations;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What makes a sample late, and when late samples are trouble, on simulated time. */
class LateSampleCountsTest implements FramePublisher {
  private static final long MS = 1_000_000;

  private long nowNs = -5000 * MS;
  private final SimulatedClocks clocks = new SimulatedClocks(() -> nowNs);
  private final Log log = new Log(line -> {});
  private final Station station =
      Stations.idle(
          Stations.SITE_AND_SENSORS.replaceFirst(
              "budget_us = 4000000", "budget_us = 1000\nmax_age_ms = 250"));
  private final CorrectionEngine engine =
      new CorrectionEngine(station, FrameRecorder.NONE, this, clocks, () -> {}, log);
  private final InputIntake intake = engine.newIntake("test", engine::drain);
  private final Decoder decoder = intake.newDecoder(new NativeFormat());
  private Frames.Result last;

  @AfterEach
  void stop() {
    log.close();
  }

  @Override
  public void publish(Sample frame) {
    last = Frames.result(Frames.corrected(frame));
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {}

  @Override
  public void flush() {}

  @ParameterizedTest
  @CsvSource({"1, 249, false", "1, 251, true", "1, -249, false", "1, -251, true", "2, 9000, false"})
  void aTagTooOldOrTooFarAheadIsLate(int sensor, long ageMs, boolean late) {
    assertThat(isLate(sensor, clocks.wallNs() - ageMs * MS, 0)).isEqualTo(late);
    assertThat(last.latencyNs()).isZero();
    assertThat(counts(sensor).clockOffsetNs()).isCloseTo(ageMs * MS, within(1e3));
  }

  @Test
  void aTagOfZeroIsNoneAndAWildOneIsLate() {
    assertThat(isLate(1, 0, 0)).isFalse();
    assertThat(counts(1).clockOffsetNs()).isNaN();
    assertThat(isLate(1, Long.MIN_VALUE + clocks.wallNs(), 0)).isTrue();
    assertThat(isLate(2, Long.MIN_VALUE, 0)).isFalse();
  }

  @Test
  void theOffsetLeavesOutTheWaitAndFollowsAStep() {
    clocks.setWallNs(clocks.wallNs() + 3_600_000 * MS);
    engine.tick();
    assertThat(isLate(1, clocks.wallNs() - 47 * MS, 40 * MS)).isTrue();
    assertThat(last.latencyNs()).isEqualTo(40 * MS);
    assertThat(counts(1).clockOffsetNs()).isCloseTo(7 * MS, within(1e3));
  }

  @Test
  void aRowWithNoTimeIsTaggedWithItsArrival() {
    byte[] row = "range_m,elevation_deg\n2e6,20\n".getBytes(UTF_8);
    intake
        .newDecoder(new CsvFormat(null, OptionalInt.of(1), HeadingMap.NONE))
        .decode(row, 0, row.length, nowNs - 500 * MS);
    assertThat(last.timeNs()).isEqualTo(clocks.wallNs() - 500 * MS);
  }

  @ParameterizedTest
  @CsvSource({
    "1700, 1700, 1, false",
    "5, 5, 2, false",
    "5000, 5000, 9, false",
    "5000, 5000, 10, true",
    "5000, 200, 1, false",
    "5000, 50, 1, true"
  })
  void troubleIsARunOrAShare(int samples, int every, int inARow, boolean trouble) {
    for (int i = 0; i < samples; i++) {
      isLate(1, 0, i % every >= every - inARow ? 2 * MS : 0);
      nowNs += 10 * MS;
      if (i % 10 == 9 || i == samples - 1) {
        engine.tick();
      }
    }
    assertThat(counts(1).late()).hasValue(samples / every * inARow);
    assertThat(counts(1).lateness().troubleNs().isPresent()).isEqualTo(trouble);
  }

  @Test
  void aLongGoodPastHidesNoShare() {
    for (int i = 0; i < 4000; i++) {
      isLate(1, 0, i > 3400 && i % 30 == 0 ? 2 * MS : 0);
      nowNs += 100 * MS;
      engine.tick();
    }
    assertThat(counts(1).lateness().troubleNs()).isPresent();
  }

  private SensorCounts counts(int sensor) {
    return engine.counters().of(station.sensors().get(sensor - 1));
  }

  private boolean isLate(int sensor, long tagNs, long waitNs) {
    byte[] bytes =
        new NativeFormat()
            .write(new Sample().sensor(sensor).timeNs(tagNs).rangeM(2e6).elevationDeg(20));
    decoder.decode(bytes, 0, bytes.length, nowNs - waitNs);
    return FrameFlag.LATE.isIn(last.flags());
  }
}
