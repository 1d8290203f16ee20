package io.refractd.format.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.refractd.sample.Sample;
import io.refractd.support.text.TextBuffer;
import io.refractd.testing.Frames;
import io.refractd.testing.Records;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecordPropertiesTest {
  private final List<byte[]> returned = new ArrayList<>();
  private final List<byte[]> built = new ArrayList<>();
  private final Sample frame = new Sample();

  @Test
  void eachValueComesBackWithinHalfAStepAndEveryOtherBitAsItWas() {
    Random random = new Random(15);
    Set<String> kinds = new HashSet<>();
    try (SimulatedStation station =
        new SimulatedStation(Stations.SITE_AND_SENSORS.replace("single-layer", "ray-trace"))) {
      station.send(0, Frames.weather(0, 1003, 21, 70));
      station.buildTables();
      for (int i = 0; i < 210; i++) {
        RandomLayout mine = new RandomLayout(random, i % 2 == 0, RandomLayout.CHECKS.get(i % 7));
        kinds.add(mine.big + mine.field("range").type());
        RecordLayout layout = Records.layout(mine.toml());
        int input = station.addInput(new RecordFormat(layout, 1));
        listen(station, new RecordEncoder(Records.layout(mine.toml())));
        for (int sample = 0; sample < 8; sample++) {
          byte[] sent = mine.record(values(random, sample));
          station.send(input, sent);
          assertThat(returned).as(mine.toml()).hasSize(1);
          assertCorrected(mine, sent, returned.remove(0), built.remove(0));
        }
      }
    }
    assertThat(kinds).hasSize(2 * RandomLayout.TYPES.size());
  }

  private void listen(SimulatedStation station, RecordEncoder encoder) {
    station.subscribe(
        published -> {
          frame.copy(published);
          returned.add(encode(encoder, published));
          built.add(encode(encoder, frame)); // A copy has no record to give back.
        });
  }

  private static byte[] encode(RecordEncoder encoder, Sample frame) {
    TextBuffer out = new TextBuffer(0);
    encoder.encode(frame, out);
    return Arrays.copyOf(out.bytes(), out.length());
  }

  private static Map<String, Double> values(Random random, int sample) {
    Map<String, Double> values = new HashMap<>();
    // The samples are too far apart to make a track, so each has its own elevation rate.
    values.put("time", 10_000.0 * sample + random.nextDouble(5000));
    values.put("range", random.nextDouble(2e4, 3e6));
    values.put("azimuth", random.nextDouble(359));
    values.put("elevation", random.nextDouble(1, 89));
    values.put("rate", random.nextDouble(-8000, 8000));
    values.put("climb", random.nextDouble(-1, 1));
    values.put("valid", random.nextInt(5) == 0 ? 0.0 : 1);
    values.put("range_corrected", random.nextInt(5) == 0 ? 1.0 : 0);
    values.put("angles_corrected", random.nextInt(5) == 0 ? 1.0 : 0);
    return values;
  }

  private void assertCorrected(RandomLayout mine, byte[] sent, byte[] back, byte[] anew) {
    Map<String, Double> read =
        Map.of(
            "time", frame.timeNs() % 86_400_000_000_000L / 1e9,
            "range", frame.rangeM(),
            "azimuth", frame.azimuthDeg(),
            "elevation", frame.elevationDeg(),
            "rate", frame.rangeRateMps(),
            "climb", frame.elevationRateDps());
    read.forEach(
        (key, value) -> assertThat(value).as(key).isCloseTo(mine.value(sent, key), within(1e-8)));
    boolean cameCorrected = mine.value(sent, "range_corrected") == 1;
    assertThat(frame.trueRangeM() < frame.rangeM()).isEqualTo(!cameCorrected);
    Map<String, Double> expected = new HashMap<>(read);
    expected.putAll(
        Map.of(
            "range", frame.trueRangeM(),
            "elevation", frame.trueElevationDeg(),
            "rate", frame.trueRangeRateMps(),
            "range_corrected", 1.0,
            "angles_corrected", 1.0,
            "valid", mine.value(sent, "valid")));
    for (byte[] record : List.of(back, anew)) {
      expected.forEach(
          (key, value) ->
              assertThat(mine.value(record, key))
                  .as(() -> key + " in " + mine.toml())
                  .isCloseTo(value, within(mine.step(key, value) / 2 + 1e-8)));
      assertThat(record).isEqualTo(mine.sealed(record.clone()));
    }
    byte[] others = sent.clone();
    if (!cameCorrected) {
      List.of("range", "rate", "range_corrected").forEach(key -> mine.copy(key, back, others));
    }
    if (mine.value(sent, "angles_corrected") == 0) {
      List.of("elevation", "angles_corrected").forEach(key -> mine.copy(key, back, others));
    }
    assertThat(back).as(mine::toml).isEqualTo(mine.sealed(others));
  }
}
