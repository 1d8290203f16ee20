package io.refractd.daemon.engine;

import io.refractd.air.Conditions;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.forecast.ForecastSeries;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.model.ModelName;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.sample.weather.WeatherSelector;
import io.refractd.sample.weather.WeatherSource;
import io.refractd.station.Sensor;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds the weather and the sounding in use, and keeps each sensor's model prepared for them. */
public final class PreparedModels {
  /** How often to see whether time alone has changed the season or a sounding's weight. */
  private static final long REVIEW_NS = TimeUnit.MINUTES.toNanos(1);

  private final Clocks clocks;
  private final EngineCounters counters;
  private final FrameRecorder recorder;
  private final Log.Topic log;
  private final GnssFileSource gnss;
  private final Runnable wakeBuilder;
  private final Map<Integer, WeatherSource> sources = new HashMap<>();
  private final WeatherSelector weather;
  private volatile SensorSet sensors;
  private volatile SoundingCatalogue offered = SoundingCatalogue.NONE;
  private SoundingCatalogue soundings = SoundingCatalogue.NONE;
  private @Nullable Sounding sounding;
  private long atmosphereNumber;
  private long reviewedNs;
  private boolean hasHadReading;
  private boolean stale;
  private List<String> doubts = List.of();

  /** The time of day less the monotonic clock, as the last reading gave it. */
  private long epochOffsetNs;

  PreparedModels(
      Station station,
      EngineCounters counters,
      FrameRecorder recorder,
      FrameRecorder.Past past,
      Clocks clocks,
      Runnable wakeBuilder,
      Log log) {
    long nowNs = clocks.monotonicNs();
    this.clocks = clocks;
    this.counters = counters;
    this.recorder = recorder;
    this.wakeBuilder = wakeBuilder;
    this.log = log.topic("weather");
    gnss = new GnssFileSource(this.log);
    weather =
        new WeatherSelector(
            station.weather(),
            WeatherSelector.stillValid(past.weather(), past.barometerAboveM(), station.weather()));
    atmosphereNumber =
        past.atmosphere() + (past.nextSequence() > 1 || past.atmosphere() > 0 ? 1 : 0);
    epochOffsetNs = clocks.wallNs() - nowNs;
    sensors =
        new SensorSet(
            station,
            atmospheres(station, choose(weather, nowNs), nowNs, atmosphereNumber),
            counters,
            null,
            wakeBuilder);
    recorder.settings(station);
    review(nowNs);
  }

  /** Replaces the soundings to choose from, as of the next tick. Any thread may call this. */
  public void offer(SoundingCatalogue all) {
    offered = all;
  }

  /** From any thread: these are the GNSS files' screened readings, from the next tick on. */
  public void offer(WeatherSeries readings) {
    gnss.offer(readings);
  }

  /** On the building thread: builds the ray tables that are wanted. */
  public void buildTables() {
    buildTables(() -> {});
  }

  /** The same, with a pause after each small part of the work. */
  public void buildTables(Runnable pause) {
    long startNs = System.nanoTime();
    int count = sensors.buildTables(pause);
    counters.built(count, System.nanoTime() - startNs);
  }

  /** On the correcting thread: whether no sensor is waiting for a table. */
  public boolean isUpToDate() {
    return sensors.all().stream().allMatch(SensorCorrector::isUpToDate);
  }

  /** Safe on any thread. */
  @Nullable SensorCorrector sensor(int id) {
    return sensors.withId(id);
  }

  int sensorId(String name) {
    return sensors.idsByName.getOrDefault(name, -1);
  }

  Supplier<SensorSet> plan(Station next, long nowNs) {
    List<SensorAtmosphere> atmospheres =
        atmospheres(next, choose(weather.under(next.weather()), nowNs), nowNs, ++atmosphereNumber);
    return () -> new SensorSet(next, atmospheres, counters, sensors, wakeBuilder);
  }

  void adopt(SensorSet next, long nowNs) {
    Station station = next.station();
    weather.adopt(station.weather());
    sensors = next;
    recorder.settings(station);
    review(nowNs);
  }

  void take(QuantityValues reading, int input, InputIntake from, long arrivedNs) {
    List<Station.Input> inputs = sensors.station().inputs();
    boolean seaLevel =
        input < inputs.size() && inputs.get(input).pressure() == Station.Pressure.SEA_LEVEL;
    WeatherSource source =
        sources.computeIfAbsent(input, unused -> new WeatherSource(from.name(), seaLevel));
    weather.accept(input, source, reading, arrivedNs, from);
    if (source.hasTaken(arrivedNs)) {
      epochOffsetNs =
          (reading.timeNs() > SensorAtmosphere.EARLIEST_TIME_NS
                  ? reading.timeNs()
                  : clocks.wallNs())
              - arrivedNs;
      if (!hasHadReading) {
        hasHadReading = true;
        log.say("the first reading has come, from " + from.name());
      }
    }
    review(arrivedNs);
  }

  @SuppressWarnings("ReferenceEquality") // each offer is a new object
  void tick(long nowNs) {
    List<SensorCorrector> all = sensors.all();
    for (int i = 0; i < all.size(); i++) {
      long tagNs = all.get(i).tick(nowNs);
      if (tagNs != 0) {
        counters.tagged(tagNs, nowNs);
      }
    }
    // When the source in use goes stale, another may be ready to take over.
    if (offered != soundings
        || gnss.hasNews()
        || counters.forecast().hasNews()
        || nowNs - reviewedNs > REVIEW_NS
        || isStale(nowNs) != stale) {
      soundings = offered;
      review(nowNs);
    }
    if (isStale(nowNs) != stale) {
      stale = !stale;
      log.say(stale ? "older than max_age_s; still used, and flagged" : "fresh again");
    }
  }

  private boolean isStale(long nowNs) {
    List<SensorCorrector> all = sensors.all();
    for (int i = 0; i < all.size(); i++) {
      if (FrameFlag.STALE_WEATHER.isIn(
          all.get(i).surface().flagsAt(nowNs, counters.tagNs(nowNs)))) {
        return true;
      }
    }
    return false;
  }

  private SelectedWeather choose(WeatherSelector from, long nowNs) {
    return from.choose(nowNs, counters.tagNs(nowNs)).weather();
  }

  private void review(long nowNs) {
    reviewedNs = nowNs;
    Station station = sensors.station();
    Sounding before = sounding;
    sounding =
        soundings.latest(
            "", station.site().latitudeDeg(), station.site().longitudeDeg(), time(nowNs));
    if (sounding != null && (before == null || !Objects.equals(sounding.time(), before.time()))) {
      String shortcoming = SoundingCatalogue.shortcoming(sounding);
      log.say(
          "using the sounding of "
              + sounding.time()
              + (shortcoming == null ? "" : "; " + shortcoming));
    }
    counters.forecast().review(time(nowNs), log);
    long tagNs = counters.tagNs(nowNs);
    boolean served = gnss.play(weather, tagNs == 0 ? nowNs + epochOffsetNs : tagNs, nowNs);
    counters.gnssFilesServe().set(served);
    WeatherSelector.Choice choice = weather.choose(nowNs, counters.tagNs(nowNs));
    SelectedWeather chosen = choice.weather();
    counters.ionosphere().update(station.site(), chosen);
    sayDoubts(chosen.doubts());
    List<SensorAtmosphere> atmospheres = atmospheres(station, chosen, nowNs, atmosphereNumber + 1);
    boolean changed = false;
    for (int i = 0; i < atmospheres.size(); i++) {
      changed |= sensors.all().get(i).update(atmospheres.get(i));
    }
    if (changed) {
      atmosphereNumber++;
      wakeBuilder.run();
    }
    recorder.weather(chosen.readings(), atmosphereNumber, nowNs);
    Instant launched = sounding == null ? null : sounding.time();
    List<SurfaceWeather> surfaces = atmospheres.stream().map(SensorAtmosphere::surface).toList();
    Weather shown =
        chosen.surface(ModelName.RAY_TRACE.model(), false, nowNs, counters.tagNs(nowNs)).weather();
    OptionalLong launchedNs =
        launched == null
            ? OptionalLong.empty()
            : OptionalLong.of(nowNs - Duration.between(launched, time(nowNs)).toNanos());
    counters.weather(
        new EngineCounters.WeatherInUse(shown, chosen, launchedNs, surfaces, choice.standings()));
  }

  private void sayDoubts(List<String> now) {
    now.stream().filter(doubt -> !doubts.contains(doubt)).forEach(log::say);
    if (now.isEmpty() && !doubts.isEmpty()) {
      log.say("no longer in doubt");
    }
    doubts = now;
  }

  private List<SensorAtmosphere> atmospheres(
      Station station, SelectedWeather from, long nowNs, long number) {
    List<SensorAtmosphere> atmospheres = new ArrayList<>();
    ForecastSeries.Air forecast = counters.forecast().air();
    Sounding aloft = forecast == null ? sounding : forecast.orFresh(sounding, time(nowNs));
    for (Sensor sensor : station.sensors()) {
      SurfaceWeather surface =
          from.surface(sensor.model(), sensor.isLaser(), nowNs, counters.tagNs(nowNs));
      if (forecast != null && sensor.model().usesSoundings()) {
        surface = surface.orWith(forecast.gradients(sensor.wavelengthNm()));
      }
      surface = sensor.transferFrom(station.site()).apply(surface, sensor.isLaser());
      Conditions conditions =
          new Conditions(sensor.siteAt(station.site()), surface.weather(), sensor.wavelengthNm());
      atmospheres.add(
          new SensorAtmosphere(
              sensor.model().usesSoundings() ? conditions.at(time(nowNs), aloft) : conditions,
              surface,
              number));
    }
    return atmospheres;
  }

  private Instant time(long nowNs) {
    return Instant.EPOCH.plusNanos(nowNs + epochOffsetNs);
  }
}
