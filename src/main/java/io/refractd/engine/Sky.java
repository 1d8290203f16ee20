package io.refractd.engine;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.config.Sensor;
import io.refractd.config.Station;
import io.refractd.format.sounding.Soundings;
import io.refractd.frame.Flag;
import io.refractd.frame.Values;
import io.refractd.log.Log;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.text.Timestamps;
import io.refractd.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** What the station knows of the air, and each sensor's model prepared for it. */
public final class Sky {
  /** A sensor whose clock was never set tags its readings 1970, or 1980. */
  private static final long EARLIEST_TIME_NS = TimeUnit.DAYS.toNanos(11 * 365);

  /** How often to see whether time alone has changed the season or a sounding's weight. */
  private static final long REVIEW_NS = TimeUnit.MINUTES.toNanos(1);

  private record Table(Model model, Conditions conditions) {}

  private final Site site;
  private final WeatherState weather;
  private final Counters counters;
  private final Log.Topic log;
  private final Runnable wakeBuilder;
  private final List<SensorState> sensors = new ArrayList<>();
  private final Int2ObjectHashMap<SensorState> sensorsById = new Int2ObjectHashMap<>();
  private volatile Soundings offered = Soundings.NONE;
  private Soundings soundings = Soundings.NONE;
  private @Nullable Sounding sounding;
  private long atmosphere;
  private long reviewedNs;
  private boolean heard;
  private boolean stale;

  /** The time of day less the monotonic clock, as the last reading gave it. */
  private long epochOffsetNs;

  Sky(Station station, Counters counters, long nowNs, Runnable wakeBuilder, Log log) {
    this.counters = counters;
    this.wakeBuilder = wakeBuilder;
    this.log = log.topic("weather");
    site = station.site();
    weather = new WeatherState(station.weather());
    epochOffsetNs = Timestamps.nowNs() - nowNs;
    reviewedNs = nowNs;
    Map<Table, PreparedModel> built = new HashMap<>();
    for (Sensor sensor : station.sensors()) {
      SensorState.Air air = air(sensor, nowNs, 0);
      SensorState state =
          new SensorState(
              sensor, counters.of(sensor), air, shared(built, sensor.model(), air.conditions()));
      sensors.add(state);
      sensorsById.put(sensor.id(), state);
    }
  }

  /** From any thread: these are all the soundings to choose from, from the next tick on. */
  public void offer(Soundings all) {
    offered = all;
  }

  /** On the building thread: builds the ray tables that are wanted. */
  public void buildTables() {
    Map<Table, PreparedModel> built = new HashMap<>();
    long startNs = System.nanoTime();
    sensors.forEach(
        sensor -> sensor.build((model, conditions) -> shared(built, model, conditions)));
    counters.built(built.size(), System.nanoTime() - startNs);
  }

  /** On the correcting thread: whether no sensor is waiting for a table. */
  public boolean isUpToDate() {
    return sensors.stream().allMatch(SensorState::isUpToDate);
  }

  /** Safe on any thread: the map never changes. */
  @Nullable SensorState sensor(int id) {
    return sensorsById.get(id);
  }

  void take(Values reading, Intake from, long arrivedNs) {
    weather.accept(reading, arrivedNs, from);
    epochOffsetNs =
        (reading.timeNs() > EARLIEST_TIME_NS ? reading.timeNs() : Timestamps.nowNs()) - arrivedNs;
    review(arrivedNs);
    if (!heard && !counters.weather().arrivedNs().isEmpty()) {
      heard = true;
      log.say("the first reading has come, from " + from.name());
    }
  }

  @SuppressWarnings("ReferenceEquality") // each offer is a new object
  void tick(long nowNs) {
    if (offered != soundings || nowNs - reviewedNs > REVIEW_NS) {
      soundings = offered;
      review(nowNs);
    }
    boolean wasStale = stale;
    stale = false;
    for (int i = 0; i < sensors.size(); i++) {
      stale |= Flag.STALE_WEATHER.isIn(sensors.get(i).surface().flagsAt(nowNs));
    }
    if (stale != wasStale) {
      log.say(stale ? "older than max_age_s; still used, and flagged" : "fresh again");
    }
  }

  private void review(long nowNs) {
    reviewedNs = nowNs;
    Sounding before = sounding;
    sounding = soundings.latest("", site.latitudeDeg(), time(nowNs));
    if (sounding != null && (before == null || !Objects.equals(sounding.time(), before.time()))) {
      String shortcoming = Soundings.shortcoming(sounding);
      log.say(
          "using the sounding of "
              + sounding.time()
              + (shortcoming == null ? "" : "; " + shortcoming));
    }
    boolean changed = false;
    for (SensorState state : sensors) {
      changed |= state.update(air(state.sensor(), nowNs, atmosphere + 1));
    }
    if (changed) {
      atmosphere++;
      wakeBuilder.run();
    }
    Map<Quantity, Long> arrivals = new EnumMap<>(Quantity.class);
    Counters.AGED.forEach(q -> weather.arrivedNs(q).ifPresent(ns -> arrivals.put(q, ns)));
    Instant launched = sounding == null ? null : sounding.time();
    counters.weather(
        new Counters.WeatherNow(
            sensors.get(0).surface().weather(),
            arrivals,
            launched == null
                ? OptionalLong.empty()
                : OptionalLong.of(nowNs - Duration.between(launched, time(nowNs)).toNanos())));
  }

  private SensorState.Air air(Sensor sensor, long nowNs, long number) {
    Surface surface = weather.surface(sensor.model(), sensor.isLaser(), nowNs);
    Conditions conditions = new Conditions(site, surface.weather(), sensor.wavelengthNm());
    return new SensorState.Air(
        sensor.model().usesSoundings() ? conditions.at(time(nowNs), sounding) : conditions,
        surface,
        number);
  }

  private Instant time(long nowNs) {
    return Instant.EPOCH.plusNanos(nowNs + epochOffsetNs);
  }

  /** Sensors alike share one table. */
  private static PreparedModel shared(
      Map<Table, PreparedModel> built, Model model, Conditions conditions) {
    return built.computeIfAbsent(new Table(model, conditions), table -> model.prepare(conditions));
  }
}
