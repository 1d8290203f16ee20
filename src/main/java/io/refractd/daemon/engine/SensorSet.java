package io.refractd.daemon.engine;

import io.refractd.air.Duct;
import io.refractd.correction.BorrowedRanges;
import io.refractd.sample.Sensor;
import io.refractd.station.Station;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The sensors under one version of the station file. The set never changes. */
public final class SensorSet {

  final Map<String, Integer> idsByName;
  final BorrowedRanges ranges;
  private final Station station;
  private final List<LiveSensor> all = new ArrayList<>();
  private final Int2ObjectHashMap<LiveSensor> byId = new Int2ObjectHashMap<>();

  /** Prepares each sensor's model, which is slow if it needs a ray table. */
  SensorSet(
      Station station, RecordedKnowledge known, EngineCounters counters, Runnable wakeBuilder) {
    this.station = station;
    idsByName = station.sensorIds();
    ranges = new BorrowedRanges(station.site(), station.sensors());
    LiveModel.Pool models = new LiveModel.Pool();
    for (Sensor sensor : station.sensors()) {
      LiveSensor live =
          new LiveSensor(
              sensor, station.locator(sensor), counters.of(sensor), known, models, wakeBuilder);
      all.add(live);
      byId.put(sensor.id(), live);
    }
    buildTables(() -> {});
  }

  Station station() {
    return station;
  }

  List<LiveSensor> all() {
    return all;
  }

  @Nullable LiveSensor withId(int id) {
    return byId.get(id);
  }

  /** Safe on any thread. A sensor that the station no longer has, has none. */
  List<Duct> ducts(String sensor) {
    return all.stream()
        .filter(live -> live.sensor().name().equals(sensor))
        .flatMap(live -> live.at(Double.NaN).model().ducts().stream())
        .toList();
  }

  /** Takes up new knowledge, and says whether any air differs in more than the weather's age. */
  boolean update(RecordedKnowledge known) {
    LiveModel.Pool models = new LiveModel.Pool();
    boolean changed = false;
    for (LiveSensor sensor : all) {
      changed |= sensor.update(known, models);
    }
    return changed;
  }

  /** Builds the ray tables that are wanted, and counts them. The quick work comes first. */
  int buildTables(Runnable pause) {
    List<PreparedAir> airs = all.stream().flatMap(sensor -> sensor.colours().stream()).toList();
    airs.forEach(air -> air.prepare(pause));
    int count = 0;
    for (PreparedAir air : airs) {
      count += air.build(pause) ? 1 : 0;
    }
    return count;
  }
}
