package io.refractd.daemon.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.testing.Frames;
import io.refractd.testing.SimulatedClocks;
import io.refractd.testing.Stations;
import io.refractd.testing.Utdf;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A radar that sends each sample on two networks. */
class DuplicateFilterTest {
  private static final long MS = 1_000_000;
  private static final String GROUP = "duplicate_group = \"radar\"";

  private final Log log = new Log(line -> {});

  /** An engine on simulated time, with some inputs in one group. */
  private final class Rig implements FramePublisher {
    final CorrectionEngine engine;
    final List<InputIntake> intakes = new ArrayList<>();
    final List<Decoder> decoders = new ArrayList<>();
    final List<String> frames = new ArrayList<>();
    final List<Boolean> countedRates = new ArrayList<>();
    boolean keeps = true;
    long nowNs;

    Rig(int inputs, String format, String... keys) {
      String input = Stations.input("udp://127.0.0.1:0", format, keys);
      // With a frequency, the result of a sample with no tag would follow the moment that it came.
      String timeless = Stations.SITE_AND_SENSORS.replace("frequency_mhz", "# frequency_mhz");
      Station station = Stations.idle(timeless + input.repeat(inputs));
      SimulatedClocks clocks = new SimulatedClocks(() -> nowNs);
      engine = new CorrectionEngine(station, FrameRecorder.NONE, this, clocks, () -> {}, log);
      for (Station.Input each : station.inputs().subList(0, inputs)) {
        intakes.add(engine.newIntake(each, engine::finish));
        decoders.add(intakes.get(intakes.size() - 1).newDecoder(each.format()));
      }
    }

    /** Sends to the first input or the last, which may be the same. */
    void send(int network, byte[] bytes) {
      nowNs += MS / 2;
      decoders.get(network % decoders.size()).decode(bytes, 0, bytes.length, nowNs);
    }

    long missed() {
      nowNs += DuplicateFilter.WINDOW_NS + 1;
      engine.tick();
      return engine.air().sensor(1).counts().missed().get();
    }

    long duplicates() {
      return intakes.stream().mapToLong(each -> each.copies().duplicates().get()).sum();
    }

    @Override
    public void publish(Sample frame) {
      if (keeps) {
        countedRates.add(!Double.isNaN(frame.rangeRateMps()));
        frames.add(frame.sample() + " " + frame.trueRangeM() + " " + frame.trueRangeRateMps());
      }
    }

    @Override
    public void heartbeat(Heartbeat heartbeat) {}

    @Override
    public void flush() {}
  }

  @AfterEach
  void closeLog() {
    log.close();
  }

  private static byte[] sample(long tagMs, int count, double rangeM) {
    Sample sample = new Sample().sensor(1).sample(count).rangeM(rangeM);
    sample.timeNs(tagMs < 0 ? 0 : Frames.TIME_NS + tagMs * MS).rangeRateMps(1000);
    return new NativeFormat().write(sample.elevationDeg(5 + (rangeM - 1e6) / 1e4));
  }

  private static byte[] usual(int i) {
    return sample(i, i, 1e6 + i);
  }

  private static byte[] utdf(int i) {
    ByteBuffer record = Utdf.example().putInt(14, i * 1000);
    Utdf.u48(record, 32, 1_000_000 + i * 240_100L);
    record.put(Utdf.VALIDITY, (byte) (record.get(Utdf.VALIDITY) | 2));
    return record.array();
  }

  /** The stream must be just what a daemon gives that gets each sample once, rates and all. */
  private void assertAsIfSentOnce(
      int inputs, IntFunction<byte[]> samples, String format, String... keys) {
    String grouped = String.join("\n", keys) + "\n" + GROUP;
    Rig plain = new Rig(1, format, keys);
    Rig twice = new Rig(inputs, format, grouped);
    Rig oneNetwork = new Rig(inputs, format, grouped);
    for (int i = 0; i < 300; i++) {
      plain.send(0, samples.apply(i));
      twice.send(i % 2, samples.apply(i));
      twice.send(1 - i % 2, samples.apply(i));
      oneNetwork.send(1, samples.apply(i));
    }
    assertThat(plain.frames).hasSize(300);
    assertThat(twice.frames).isEqualTo(plain.frames);
    assertThat(oneNetwork.frames).isEqualTo(plain.frames);
    assertThat(List.of(twice.duplicates(), oneNetwork.duplicates())).containsExactly(300L, 0L);
    assertThat(List.of(twice.missed(), oneNetwork.missed())).containsOnly(0L);
  }

  @Test
  void aBacklogThatComesAfterAnOutageIsStillKnown() {
    Rig rig = new Rig(2, "native", GROUP);
    for (int network = 0; network < 2; network++) {
      for (int i = 0; i < 10; i++) {
        rig.send(network, Frames.measurement(1, i, 2e6 + i, 20));
      }
      rig.nowNs += 30_000 * MS;
    }
    assertThat(rig.frames).hasSize(10);
  }

  @Test
  void aDopplerCountOverARecordThatOnlyItsOwnNetworkLostGivesNoRate() {
    Rig rig = new Rig(2, "utdf", "sensor = 1", "doppler_factor = 1000", GROUP);
    for (int i = 0; i < 30; i++) {
      if (i != 20) {
        rig.send(0, utdf(i));
      }
      rig.send(1, utdf(i));
    }
    assertThat(rig.countedRates.subList(20, 23)).containsExactly(true, false, true);
  }

  @Test
  void copiesAreDroppedWhetherTheyComeToOneInputOrTwo() {
    for (int inputs = 1; inputs <= 2; inputs++) {
      assertAsIfSentOnce(inputs, DuplicateFilterTest::usual, "native");
      assertAsIfSentOnce(inputs, i -> sample(i, 0, 1e6), "native");
      assertAsIfSentOnce(inputs, i -> sample(i, i % 20, 1e6), "native");
      assertAsIfSentOnce(inputs, i -> sample(i / 10 * 10, 0, 1e6 + i), "native");
      assertAsIfSentOnce(inputs, i -> sample(-1, 1 + i % 20, 1e6 + i), "native");
      assertAsIfSentOnce(
          inputs, DuplicateFilterTest::utdf, "utdf", "sensor = 1", "doppler_factor = 1000");
    }
  }

  @Test
  void samplesWithNoTagAndNoCountArePairedOnlyAcrossInputs() {
    String[] columns = {"sensor = 1", "columns = [\"range_m\", \"elevation_deg\"]"};
    assertAsIfSentOnce(2, i -> sample(-1, 0, 1e6), "native");
    assertAsIfSentOnce(2, i -> "2000000,5\n".getBytes(UTF_8), "csv", columns);
    Rig one = new Rig(1, "native", GROUP);
    IntStream.range(0, 100).forEach(i -> one.send(0, sample(-1, 0, 1e6 + i / 2)));
    assertThat(one.frames).hasSize(100);
  }

  @Test
  void aTargetAtRestUnderACoarseClockLosesOnlyItsSecondSample() {
    Rig rig = new Rig(1, "native", GROUP);
    IntStream.range(0, 100).forEach(i -> rig.send(0, sample(i / 3 * 3, 0, 1e6)));
    assertThat(rig.frames).hasSize(99);
  }

  @Test
  void onlyWhatBothNetworksLostIsMissedHoweverFarOneLags() {
    for (int lag : new int[] {0, 3, 200}) {
      Rig rig = new Rig(2, "native", GROUP);
      Random random = new Random(lag);
      int count = 2000;
      boolean[] came = new boolean[count];
      for (int step = 0; step < 2 * (count + lag); step++) {
        int i = step / 2 - step % 2 * lag;
        if (i >= 0 && i < count && (i == 0 || i == count - 1 || random.nextInt(5) > 0)) {
          came[i] = true;
          rig.send(step % 2, usual(i));
        }
      }
      List<Integer> expected = IntStream.range(0, count).filter(i -> came[i]).boxed().toList();
      assertThat(rig.frames.stream().map(f -> Integer.valueOf(f.split(" ")[0])).sorted().toList())
          .isEqualTo(expected);
      assertThat(rig.missed()).isEqualTo(count - expected.size());
      // A sample that fills a gap comes out of order, and must not cost the track its rate.
      assertThat(rig.frames.subList(500, rig.frames.size())).noneMatch(f -> f.endsWith("NaN"));
    }
  }

  @Test
  void aReadingIsUsedOnceAndALostNetworkIsNoticed() {
    Rig rig = new Rig(2, "nmea", GROUP);
    byte[] reading = Frames.nmea("WIXDR,P,1.003,B,0,C,15.0,C,0,H,55.0,P,0");
    for (int second = 0; second < 10; second++) {
      assertThat(rig.intakes.get(1).copies().lacksCopies()).isEqualTo(second > 7);
      rig.send(1, reading);
      if (second < 5) {
        rig.send(0, reading);
      }
      rig.nowNs += 1000 * MS;
    }
    assertThat(rig.intakes.get(1).copies().originals()).hasValue(10);
    assertThat(rig.intakes.get(0).copies().duplicates()).hasValue(5);
  }

  @Test
  void itAllocatesNothing() {
    Rig rig = new Rig(2, "native", GROUP);
    rig.keeps = false;
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long fewestBytes = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      int first = 1000 * round;
      byte[][] samples =
          IntStream.range(0, 990).mapToObj(i -> usual(first + i)).toArray(byte[][]::new);
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 2 * samples.length; i++) {
        rig.send(i % 2, samples[i / 2]);
      }
      fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(fewestBytes).isZero();
    assertThat(rig.duplicates()).isEqualTo(5 * 990);
  }

  @Test
  void aGroupOfUnlikeInputsIsAMistake() {
    String file = Stations.SITE_AND_SENSORS + Stations.input("udp://127.0.0.1:0", "native", GROUP);
    assertThatThrownBy(
            () -> Stations.idle(file + Stations.input("serial:///dev/x", "native", GROUP)))
        .hasMessageContaining("is for UDP and TCP inputs");
    assertThatThrownBy(
            () -> Stations.idle(file + Stations.input("tcp://127.0.0.1:0", "nmea", GROUP)))
        .hasMessageContaining("the same format and pressure");
  }
}
