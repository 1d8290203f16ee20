package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.air.Duct;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Sensor;
import io.refractd.station.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The sensors under one version of the station file. The set never changes. */
public final class SensorSet {
  /** Sensors with the same model and conditions share one ray table. */
  private record Table(Model model, Conditions conditions) {}

  final Map<String, Integer> idsByName;
  private final Station station;
  private final List<LiveSensor> all = new ArrayList<>();
  private final Int2ObjectHashMap<LiveSensor> byId = new Int2ObjectHashMap<>();

  /** Prepares each sensor's model, which is slow if it needs a ray table. */
  SensorSet(
      Station station, RecordedKnowledge known, EngineCounters counters, Runnable wakeBuilder) {
    this.station = station;
    idsByName = station.sensorIds();
    Map<Table, PreparedModel> built = new HashMap<>();
    for (Sensor sensor : station.sensors()) {
      Function<Conditions, PreparedModel> shared =
          conditions ->
              built.computeIfAbsent(
                  new Table(sensor.model(), conditions),
                  table -> table.model().prepare(conditions));
      LiveSensor live = new LiveSensor(sensor, counters.of(sensor), known, shared, wakeBuilder);
      all.add(live);
      byId.put(sensor.id(), live);
    }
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
        .flatMap(live -> live.at(Double.NaN).ready().model().ducts().stream())
        .toList();
  }

  /** Builds the ray tables that are wanted, and counts them. */
  int buildTables(Runnable pause) {
    Map<Table, PreparedModel> built = new HashMap<>();
    PreparedAir.Builder shared =
        (model, conditions, earlier) ->
            built.computeIfAbsent(
                new Table(model, conditions),
                table -> model.prepareAfter(earlier, conditions, pause));
    all.forEach(sensor -> sensor.colours().forEach(air -> air.build(shared, pause)));
    return built.size();
  }
}
