package io.refractd.tool.simulate;

import static java.lang.Double.NaN;

import io.refractd.air.Weather;
import io.refractd.client.Frame;
import io.refractd.client.Listener;
import io.refractd.format.wire.FrameField;
import io.refractd.model.ModelName;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.station.Station;
import io.refractd.support.text.Decimals;
import io.refractd.tool.watch.FrameCopier;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** Compares the daemon's frames with the simulator's truth, one by one and then in total. */
final class DemoReport implements Listener {
  private static final int ROWS_PER_SENSOR = 7;
  private static final String ROW = "%-7s %-13s %9s %9s %12s %12s %8s %7s %6s %8s %6s %7s  %s";
  private static final String HEADINGS =
      "sensor model measured corrected measured corrected before after sigma before after us flags";
  private static final String SUM = "%-7s %-13s %8s %9s %9s %9s %9s %9s";

  private record Key(int sensor, long sample) {}

  /** One frame's errors: in metres and arcseconds, before and after correction. */
  private record Score(int sensor, List<Double> errors, long latencyNs) {}

  private final Station station;
  private final FlightPlan plan;
  private final LaunchScore launch;
  private final long samplesPerSensor;
  private final Consumer<String> out;
  private final Map<Key, Simulator.Truth> truths = new ConcurrentHashMap<>();
  private final Map<Integer, String> names = new HashMap<>();
  private final FrameCopier copier = new FrameCopier();
  private final Queue<Score> scores = new ConcurrentLinkedQueue<>();

  DemoReport(Station station, FlightPlan plan, long samplesPerSensor, Consumer<String> out) {
    this.station = station;
    this.plan = plan;
    station.sensors().stream()
        .filter(sensor -> !isNoisy(sensor))
        .forEach(sensor -> names.put(sensor.id(), sensor.name()));
    launch =
        new LaunchScore(
            station.sensors().stream().filter(s -> !s.isLaser() && !isNoisy(s)).toList());
    this.samplesPerSensor = samplesPerSensor;
    this.out = out;
  }

  /**
   * Noise would hide the models' errors, so such a sensor is left out of the rows and of the
   * launch's score.
   */
  static boolean isNoisy(Sensor sensor) {
    return sensor.instrument().survey().noise().rangeM() > 0;
  }

  void begin(Weather weather, double seconds) {
    out.accept("");
    for (Sensor sensor : station.sensors()) {
      if (sensor.model().name() == ModelName.RAY_TRACE && !isNoisy(sensor)) {
        print("%s follows %s.", sensor.name(), plan.trajectory(station.site(), sensor));
      }
    }
    out.accept(
        "Each has a twin, marked ', that sees the same flight and uses a published formula.");
    out.accept(
        "The radar has a beacon delay of 375 m and a crooked mount. Its copy, marked ~, has noise"
            + " too.");
    print(
        "Both are played in %s s. The air starts at %.1f hPa, %.1f C and %.0f %%, and drifts.",
        Decimals.plain(seconds),
        weather.pressureHpa(),
        weather.temperatureC(),
        weather.humidityPct());
    out.accept(
        "Errors are against rays traced through its layers, which the daemon is never told of.");
    out.accept("");
    print(
        "%-21s %19s %25s %23s %15s %7s",
        "", "elevation, deg", "range, m", "range error, m", "angle error, \"", "latency");
    print(ROW, (Object[]) HEADINGS.split(" ", -1));
  }

  void sent(Simulator.Observation sample) {
    truths.put(
        new Key(sample.measurement().sensor(), sample.measurement().sample()), sample.truth());
  }

  @Override
  public void frame(Frame received) {
    Sample frame = copier.copy(received);
    Simulator.Truth truth = truths.remove(new Key(frame.sensor(), frame.sample()));
    if (truth == null) {
      return;
    }
    List<Double> errors =
        List.of(
            frame.rangeM() - truth.trueRangeM(),
            frame.trueRangeM() - truth.trueRangeM(),
            3600 * (frame.elevationDeg() - truth.trueElevationDeg()),
            3600 * (frame.trueElevationDeg() - truth.trueElevationDeg()));
    if (names.containsKey(frame.sensor())
        && frame.sample() % Math.max(1, (samplesPerSensor - 1) / (ROWS_PER_SENSOR - 1)) == 0) {
      print(
          ROW,
          Objects.requireNonNull(names.get(frame.sensor())),
          FrameField.MODEL.text(frame),
          Decimals.fixed(frame.elevationDeg(), 4),
          Decimals.fixed(frame.trueElevationDeg(), 4),
          Decimals.fixed(frame.rangeM(), 3),
          Decimals.fixed(frame.trueRangeM(), 3),
          Decimals.fixed(errors.get(0), 3),
          Decimals.fixed(errors.get(1), 3),
          Decimals.fixed(frame.rangeSigmaM(), 3),
          Decimals.fixed(errors.get(2), 1),
          Decimals.fixed(errors.get(3), 1),
          Decimals.fixed(frame.latencyNs() / 1e3, 1),
          FrameField.FLAGS.text(frame));
    }
    launch.add(frame, truth);
    scores.add(new Score(frame.sensor(), errors, frame.latencyNs()));
  }

  long count() {
    return scores.size();
  }

  void end(long sent, PositionScore positions) {
    out.accept("");
    print(
        "%-30s %19s %19s %9s",
        "Over each whole flight:", "RMS range error, m", "RMS angle error, \"", "median");
    print(SUM, "sensor", "model", "frames", "before", "after", "before", "after", "latency");
    for (Sensor sensor : station.sensors()) {
      List<Score> own = scores.stream().filter(score -> score.sensor() == sensor.id()).toList();
      long[] latenciesNs = own.stream().mapToLong(Score::latencyNs).sorted().toArray();
      long medianNs = own.isEmpty() ? 0 : latenciesNs[own.size() / 2];
      print(
          SUM,
          sensor.name(),
          sensor.model().name(),
          own.size(),
          Decimals.fixed(rms(own, 0), 3),
          Decimals.fixed(rms(own, 1), 3),
          Decimals.fixed(rms(own, 2), 1),
          Decimals.fixed(rms(own, 3), 1),
          Decimals.fixed(medianNs / 1e3, 1) + " us");
    }
    if (plan == FlightPlan.LAUNCH) {
      out.accept("");
      launch.print(out);
      out.accept("The single layer is not meant for targets below 25 km, and flags them.");
    }
    out.accept("");
    positions.print(out);
    out.accept("");
    print("%d samples sent, %d corrected, %d lost.", sent, count(), sent - count());
  }

  private static double rms(List<Score> scores, int error) {
    return Math.sqrt(
        scores.stream().mapToDouble(s -> Math.pow(s.errors().get(error), 2)).average().orElse(NaN));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void print(String format, Object... values) {
    out.accept(String.format(Locale.ROOT, format, values).stripTrailing());
  }
}
