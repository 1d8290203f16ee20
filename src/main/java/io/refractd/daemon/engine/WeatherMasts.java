package io.refractd.daemon.engine;

import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SourceRating;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.atmosphere.surface.WeatherSelector;
import io.refractd.atmosphere.surface.WeatherSource;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Station;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

  WeatherMasts(Station station, FrameRecorder.Past past) {
    selectors.put(QuantityValues.ALL_SENSORS, new WeatherSelector(station.weather(), List.of()));
    past.weather()
        .forEach(
            (sensor, readings) -> {
              WeatherPolicy policy = policy(sensor, station);
              double aboveM = policy.equals(station.weather()) ? past.barometerAboveM() : 0;
              selectors.put(
                  sensor,
                  new WeatherSelector(
                      policy, WeatherSelector.stillValid(readings, aboveM, policy)));
            });
  }

  /** Says whether any part of the reading was taken. */
  boolean accept(
      QuantityValues reading, int input, InputIntake from, long arrivedNs, Station station) {
    Station.Input listed = input < station.inputs().size() ? station.inputs().get(input) : null;
    boolean seaLevel = listed != null && listed.pressure() == Station.Pressure.SEA_LEVEL;
    Set<Integer> served = listed == null ? Set.of() : listed.sensors();
    boolean isNamed = reading.sensor() != QuantityValues.ALL_SENSORS;
    if (isNamed && !served.isEmpty() && !served.contains(reading.sensor())) {
      from.reject(
          RejectReason.UNKNOWN_SENSOR,
          "weather is for the id "
              + reading.sensor()
              + ", which is not among this input's sensors");
      return false;
    }
    boolean isTaken = false;
    for (int sensor : isNamed || served.isEmpty() ? Set.of(reading.sensor()) : served) {
      // A reload may have taken the mast from a sensor, though the input stays until a restart.
      if (served.isEmpty() || withMast(sensor, station).isPresent()) {
        String owner = sensor == QuantityValues.ALL_SENSORS ? "" : " for sensor " + sensor;
        WeatherSource source =
            sources.computeIfAbsent(
                new Feed(input, sensor),
                unused -> new WeatherSource(from.name() + owner, seaLevel));
        selectors
            .computeIfAbsent(sensor, id -> new WeatherSelector(policy(id, station), List.of()))
            .accept(input, source, reading, arrivedNs, from);
        isTaken |= source.hasTaken(arrivedNs);
      }
    }
    return isTaken;
  }

  void adopt(Station next) {
    selectors.forEach((sensor, selector) -> selector.adopt(policy(sensor, next)));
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
    WeatherPolicy policy = policy(sensor, station);
    return (policy.equals(selector.policy()) ? selector : selector.under(policy))
        .choose(nowNs, tagNowNs);
  }

  /** Readings are judged by the place where they are measured. */
  private static WeatherPolicy policy(int sensor, Station station) {
    return withMast(sensor, station)
        .map(one -> station.weather().atMast(one.siteAt(station.site())))
        .orElse(station.weather());
  }

  private static Optional<Sensor> withMast(int id, Station station) {
    return station.sensors().stream().filter(one -> one.id() == id && one.hasMast()).findAny();
  }
}
