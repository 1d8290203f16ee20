package io.refractd.tool.simulate;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.format.csv.CsvFormat;
import io.refractd.format.record.RecordFormat;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Plays a station's sensors and weather into its inputs. */
public final class Simulator implements Closeable {
  private static final long WEATHER_PERIOD_NS = TimeUnit.SECONDS.toNanos(1);

  /** A measurement that is about to be sent, with the truth behind it. */
  public record Observation(Sample measurement, Truth truth) {}

  /** Where the target really is, and the surface weather of the air that it is seen through. */
  public record Truth(
      double trueRangeM,
      double trueAzimuthDeg,
      double trueElevationDeg,
      double trueRangeRateMps,
      double heightM,
      Weather weather) {}

  private record Player(Sensor sensor, SimulatedTracker instrument, InputConnection wire) {}

  private final Site site;
  private final List<Station.Input> networkInputs;
  private final List<Station.Input> playable;
  private final Map<Station.Input, InputConnection> wires = new LinkedHashMap<>();
  private final List<Player> players = new ArrayList<>();
  private final Map<InputConnection, Sensor> masts = new LinkedHashMap<>();
  private @Nullable InputConnection weatherWire;
  private @Nullable InputConnection gnssWire;

  /**
   * Connects to the inputs, sharing the sensors out among those that can carry them.
   *
   * @param notes hears what is sent where, and what cannot be played
   */
  public Simulator(
      Station station, List<Station.Input> inputs, FlightPlan plan, Consumer<String> notes)
      throws IOException {
    site = station.site();
    networkInputs =
        inputs.stream().filter(i -> i.endpoint().scheme() != Endpoint.Scheme.SERIAL).toList();
    // A group's first input stands for all of it.
    Set<String> groups = new HashSet<>();
    playable =
        networkInputs.stream()
            .filter(i -> i.duplicateGroup() == null || groups.add(i.duplicateGroup()))
            .toList();
    try {
      if (playable.stream().anyMatch(Simulator::carriesGnss)) {
        gnssWire = connect("a GNSS receiver", Simulator::carriesGnss, notes);
      }
      for (Sensor sensor : station.sensors()) {
        InputConnection wire =
            connect(
                sensor.name(), input -> input.format().carriesMeasurementsOf(sensor.id()), notes);
        if (wire != null) {
          Trajectory flight = plan.trajectory(site, sensor);
          SimulatedTracker tracker =
              new SimulatedTracker(
                  sensor,
                  site,
                  flight,
                  weatherAt(0),
                  gnssWire != null && toPlaceOf(sensor).isInReach());
          players.add(new Player(sensor, tracker, wire));
        }
        InputConnection mast =
            sensor.hasMast()
                ? connect(
                    sensor.name() + "'s weather",
                    input -> input.sensors().contains(sensor.id()),
                    notes)
                : null;
        if (mast != null) {
          masts.putIfAbsent(mast, sensor);
        }
      }
      weatherWire =
          connect(
              "weather",
              input -> input.format().carriesWeather() && input.sensors().isEmpty(),
              notes);
      if (wires.isEmpty()) {
        throw new IOException("the station has no network input to play");
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** A mild, humid day on which the pressure and the temperature wander. */
  public Weather weatherAt(double elapsedS) {
    Weather standard = Weather.standard(site.heightM());
    return new Weather(
        standard.pressureHpa() + 3 - 1.5 * Math.sin(elapsedS / 900),
        standard.temperatureC() + 4 + 1.2 * Math.sin(elapsedS / 500),
        68 - 5 * Math.sin(elapsedS / 500));
  }

  /** Sets the weather to that of a time in the simulation, and sends a reading of it. */
  public void sendWeather(double elapsedS) throws IOException {
    Weather weather = weatherAt(elapsedS);
    players.forEach(player -> player.instrument().weather(weather));
    for (Player player : players) {
      if (player.wire().input().format() instanceof RecordFormat records) {
        records.reportWeather(
            QuantityValues.of(
                player.sensor().hasMast() ? toPlaceOf(player.sensor()).apply(weather) : weather));
      }
    }
    for (Map.Entry<InputConnection, Sensor> mast : masts.entrySet()) {
      QuantityValues there = QuantityValues.of(toPlaceOf(mast.getValue()).apply(weather));
      mast.getKey().send(mast.getKey().input().format().write(Timestamps.nowNs(), there));
    }
    if (gnssWire != null) {
      InputFormat format = gnssWire.input().format();
      gnssWire.send(format.write(Timestamps.nowNs(), SimulatedRadioSky.gnssReading()));
    }
    if (weatherWire != null) {
      InputFormat format = weatherWire.input().format();
      weatherWire.send(format.write(Timestamps.nowNs(), QuantityValues.of(weather)));
    }
  }

  /**
   * Plays in real time, and gives the count of samples sent.
   *
   * @param speeds how many times faster than life each sensor's target flies
   */
  public long play(
      double rateHz,
      double seconds,
      ToDoubleFunction<Sensor> speeds,
      Consumer<Observation> observer)
      throws IOException {
    long startNs = System.nanoTime();
    long startTimeNs = Timestamps.nowNs();
    long weatherDueNs = WEATHER_PERIOD_NS;
    double weatherSpeed = players.isEmpty() ? 1 : speeds.applyAsDouble(players.get(0).sensor());
    long sent = 0;
    for (long tick = 0; tick < seconds * rateHz; tick++) {
      long dueNs = Math.round(tick / rateHz * 1e9);
      while (System.nanoTime() - startNs < dueNs) {
        LockSupport.parkNanos(dueNs - (System.nanoTime() - startNs));
      }
      if (dueNs >= weatherDueNs) {
        weatherDueNs = dueNs + WEATHER_PERIOD_NS;
        sendWeather(weatherSpeed * dueNs / 1e9);
      }
      for (Player player : players) {
        double elapsedS = speeds.applyAsDouble(player.sensor()) * dueNs / 1e9;
        Observation sample = player.instrument().measure(elapsedS, startTimeNs);
        observer.accept(sample);
        player.wire().send(player.wire().input().format().write(sample.measurement()));
        sent++;
      }
    }
    return sent;
  }

  @Override
  public void close() {
    wires.values().forEach(InputConnection::close);
  }

  /** Takes the first input that suits and is not yet in use, or else the first that suits. */
  private @Nullable InputConnection connect(
      String what, Predicate<Station.Input> suits, Consumer<String> notes) throws IOException {
    Station.Input input =
        playable.stream().filter(suits).min(Comparator.comparing(wires::containsKey)).orElse(null);
    if (input == null) {
      notes.accept(what + " is not played: no network input carries it");
      return null;
    }
    notes.accept(what + " goes to " + input.endpoint());
    if (!wires.containsKey(input)) {
      wires.put(input, InputConnection.open(input, networkInputs));
    }
    return wires.get(input);
  }

  private WeatherTransfer toPlaceOf(Sensor sensor) {
    return new WeatherTransfer(site, sensor.siteAt(site));
  }

  private static boolean carriesGnss(Station.Input input) {
    return input.sensors().isEmpty()
        && input.format() instanceof CsvFormat csv
        && csv.columns() != null
        && csv.columns().has(Quantity.VERTICAL_TEC)
        && csv.columns().has(Quantity.GRADIENT_NORTH);
  }
}
