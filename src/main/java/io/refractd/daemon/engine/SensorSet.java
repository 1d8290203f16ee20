package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.station.Sensor;
import io.refractd.station.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The sensors under one version of the station file. The set never changes. */
public final class SensorSet {
  /** Sensors with the same model and conditions share one ray table. */
  private record Table(Model model, Conditions conditions) {}

  final Map<String, Integer> idsByName;
  private final Station station;
  private final List<SensorCorrector> all = new ArrayList<>();
  private final Int2ObjectHashMap<SensorCorrector> byId = new Int2ObjectHashMap<>();

  /** Prepares each sensor's model, which is slow if it needs a ray table. */
  SensorSet(
      Station station,
      List<SensorAtmosphere> atmospheres,
      EngineCounters counters,
      @Nullable SensorSet earlier,
      Runnable wakeBuilder) {
    this.station = station;
    idsByName = station.sensorIds();
    Map<Table, PreparedModel> built = new HashMap<>();
    for (Sensor sensor : station.sensors()) {
      SensorAtmosphere atmosphere = atmospheres.get(all.size());
      PreparedModel model =
          built.computeIfAbsent(
              new Table(sensor.model(), atmosphere.conditions()),
              table -> table.model().prepare(table.conditions()));
      SensorCorrector before = earlier == null ? null : earlier.withId(sensor.id());
      SensorCorrector corrector =
          new SensorCorrector(sensor, counters.of(sensor), atmosphere, model, before, wakeBuilder);
      all.add(corrector);
      byId.put(sensor.id(), corrector);
    }
  }

  Station station() {
    return station;
  }

  List<SensorCorrector> all() {
    return all;
  }

  @Nullable SensorCorrector withId(int id) {
    return byId.get(id);
  }

  /** Builds the ray tables that are wanted, and counts them. */
  int buildTables(Runnable pause) {
    Map<Table, PreparedModel> built = new HashMap<>();
    SensorCorrector.Builder shared =
        (model, conditions, earlier) ->
            built.computeIfAbsent(
                new Table(model, conditions),
                table -> model.prepareAfter(earlier, conditions, pause));
    all.forEach(sensor -> sensor.build(shared, pause));
    return built.size();
  }
}
