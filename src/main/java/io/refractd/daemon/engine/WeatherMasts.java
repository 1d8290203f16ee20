package io.refractd.daemon.engine;

import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SourceRating;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.atmosphere.surface.WeatherSelector;
import io.refractd.atmosphere.surface.WeatherSource;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** The live readings: the station's, and apart from them those of each sensor that has its own. */
final class WeatherMasts {
  /** What was chosen at the station, and at each sensor's mast by the sensor's id. */
  record Choice(
      SelectedWeather shared, Map<Integer, List<WeatherReading>> own, List<SourceRating> ratings) {}

  private record Feed(int input, int sensor) {}

  private final Map<Feed, WeatherSource> sources = new HashMap<>();
  private final SortedMap<Integer, WeatherSelector> selectors = new TreeMap<>();
  private WeatherPolicy policy;

  WeatherMasts(WeatherPolicy policy, FrameRecorder.Past past) {
    this.policy = policy;
    selectors.put(QuantityValues.ALL_SENSORS, new WeatherSelector(policy, List.of()));
    past.weather()
        .forEach(
            (sensor, readings) ->
                selectors.put(
                    sensor,
                    new WeatherSelector(
                        policy,
                        WeatherSelector.stillValid(readings, past.barometerAboveM(), policy))));
  }

  /** Says whether any part of the reading was taken. */
  boolean accept(
      QuantityValues reading, int input, InputIntake from, long arrivedNs, Station station) {
    int sensor = reading.sensor();
    List<Station.Input> listed = station.inputs();
    boolean seaLevel =
        input < listed.size() && listed.get(input).pressure() == Station.Pressure.SEA_LEVEL;
    String owner = sensor == QuantityValues.ALL_SENSORS ? "" : " for sensor " + sensor;
    WeatherSource source =
        sources.computeIfAbsent(
            new Feed(input, sensor), unused -> new WeatherSource(from.name() + owner, seaLevel));
    selectors
        .computeIfAbsent(sensor, unused -> new WeatherSelector(policy, List.of()))
        .accept(input, source, reading, arrivedNs, from);
    return source.hasTaken(arrivedNs);
  }

  void adopt(WeatherPolicy next) {
    policy = next;
    selectors.values().forEach(selector -> selector.adopt(policy));
  }

  /** Chooses afresh, for the station as it is or as it is about to be. */
  Choice choose(Station station, long nowNs, long tagNowNs) {
    WeatherSelector.Choice shared = choose(QuantityValues.ALL_SENSORS, station, nowNs, tagNowNs);
    Map<Integer, List<WeatherReading>> own = new TreeMap<>();
    List<SourceRating> ratings = new ArrayList<>(shared.standings());
    for (Sensor sensor : station.sensors()) {
      if (selectors.containsKey(sensor.id())) {
        WeatherSelector.Choice choice = choose(sensor.id(), station, nowNs, tagNowNs);
        own.put(sensor.id(), choice.weather().readings());
        ratings.addAll(choice.standings());
      }
    }
    return new Choice(shared.weather(), own, ratings);
  }

  private WeatherSelector.Choice choose(int sensor, Station station, long nowNs, long tagNowNs) {
    WeatherSelector selector = Objects.requireNonNull(selectors.get(sensor));
    return (station.weather().equals(policy) ? selector : selector.under(station.weather()))
        .choose(nowNs, tagNowNs);
  }
}
