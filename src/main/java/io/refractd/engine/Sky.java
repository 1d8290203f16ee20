package io.refractd.engine;

import io.refractd.air.Conditions;
import io.refractd.air.Sounding;
import io.refractd.config.Sensor;
import io.refractd.config.Station;
import io.refractd.format.sounding.Soundings;
import io.refractd.frame.Flag;
import io.refractd.frame.Values;
import io.refractd.log.Log;
import io.refractd.model.ModelName;
import io.refractd.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the station knows of the air, and each sensor's model prepared for it. */
public final class Sky {
  /** A sensor whose clock was never set tags its readings 1970, or 1980. */
  public static final long EARLIEST_TIME_NS = TimeUnit.DAYS.toNanos(11 * 365);

  /** How often to see whether time alone has changed the season or a sounding's weight. */
  private static final long REVIEW_NS = TimeUnit.MINUTES.toNanos(1);

  private final Clocks clocks;
  private final Counters counters;
  private final Ledger ledger;
  private final Log.Topic log;
  private final Runnable wakeBuilder;
  private WeatherState weather;
  private volatile Roster sensors;
  private volatile Soundings offered = Soundings.NONE;
  private Soundings soundings = Soundings.NONE;
  private @Nullable Sounding sounding;
  private long atmosphere;
  private long reviewedNs;
  private boolean heard;
  private boolean stale;

  /** The time of day less the monotonic clock, as the last reading gave it. */
  private long epochOffsetNs;

  Sky(
      Station station,
      Counters counters,
      Ledger ledger,
      Ledger.Past past,
      Clocks clocks,
      Runnable wakeBuilder,
      Log log) {
    long nowNs = clocks.monotonicNs();
    this.clocks = clocks;
    this.counters = counters;
    this.ledger = ledger;
    this.wakeBuilder = wakeBuilder;
    this.log = log.topic("weather");
    weather = weatherFor(station, past.weather(), past.barometerAboveM());
    atmosphere = past.atmosphere() + (past.nextSequence() > 1 || past.atmosphere() > 0 ? 1 : 0);
    epochOffsetNs = clocks.wallNs() - nowNs;
    sensors = new Roster(station, airs(station, weather, nowNs, atmosphere), counters, null);
    ledger.settings(station);
    review(nowNs);
  }

  /** From any thread: these are all the soundings to choose from, from the next tick on. */
  public void offer(Soundings all) {
    offered = all;
  }

  /** On the building thread: builds the ray tables that are wanted. */
  public void buildTables() {
    long startNs = System.nanoTime();
    int count = sensors.buildTables();
    counters.built(count, System.nanoTime() - startNs);
  }

  /** On the correcting thread: whether no sensor is waiting for a table. */
  public boolean isUpToDate() {
    return sensors.all().stream().allMatch(SensorState::isUpToDate);
  }

  /** Safe on any thread. */
  @Nullable SensorState sensor(int id) {
    return sensors.withId(id);
  }

  Supplier<Roster> plan(Station next, long nowNs) {
    List<Air> airs =
        airs(
            next,
            weatherFor(next, weather.held(), sensors.station().barometerAboveM()),
            nowNs,
            ++atmosphere);
    return () -> new Roster(next, airs, counters, sensors);
  }

  void adopt(Roster next, long nowNs) {
    Station before = sensors.station();
    Station station = next.station();
    if (!station.weather().equals(before.weather()) || !station.site().equals(before.site())) {
      weather = weatherFor(station, weather.held(), before.barometerAboveM());
    }
    sensors = next;
    ledger.settings(station);
    review(nowNs);
  }

  void take(Values reading, Intake from, long arrivedNs) {
    weather.accept(reading, arrivedNs, from);
    epochOffsetNs =
        (reading.timeNs() > EARLIEST_TIME_NS ? reading.timeNs() : clocks.wallNs()) - arrivedNs;
    review(arrivedNs);
    if (!heard && weather.held().stream().anyMatch(held -> held.arrivedNs() == arrivedNs)) {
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
    List<SensorState> all = sensors.all();
    for (int i = 0; i < all.size(); i++) {
      all.get(i).tick(nowNs);
      stale |= Flag.STALE_WEATHER.isIn(all.get(i).surface().flagsAt(nowNs));
    }
    if (stale != wasStale) {
      log.say(stale ? "older than max_age_s; still used, and flagged" : "fresh again");
    }
  }

  /** A pressure that was reduced from another height would now be wrong, with no flag. */
  private static WeatherState weatherFor(
      Station station, List<WeatherState.Held> held, double barometerAboveM) {
    WeatherState state = new WeatherState(station.weather());
    boolean moved = Math.abs(barometerAboveM - station.barometerAboveM()) > 1e-6;
    state.restore(
        held.stream().filter(one -> !moved || one.quantity() != Quantity.PRESSURE).toList());
    return state;
  }

  private void review(long nowNs) {
    reviewedNs = nowNs;
    Station station = sensors.station();
    Sounding before = sounding;
    sounding = soundings.latest("", station.site().latitudeDeg(), time(nowNs));
    if (sounding != null && (before == null || !Objects.equals(sounding.time(), before.time()))) {
      String shortcoming = Soundings.shortcoming(sounding);
      log.say(
          "using the sounding of "
              + sounding.time()
              + (shortcoming == null ? "" : "; " + shortcoming));
    }
    List<Air> airs = airs(station, weather, nowNs, atmosphere + 1);
    boolean changed = false;
    for (int i = 0; i < airs.size(); i++) {
      changed |= sensors.all().get(i).update(airs.get(i));
    }
    if (changed) {
      atmosphere++;
      wakeBuilder.run();
    }
    ledger.weather(weather.held(), atmosphere, nowNs);
    Map<Quantity, Long> arrivals = new EnumMap<>(Quantity.class);
    Counters.AGED.forEach(q -> weather.arrivedNs(q).ifPresent(ns -> arrivals.put(q, ns)));
    Instant launched = sounding == null ? null : sounding.time();
    List<Surface> surfaces = airs.stream().map(Air::surface).toList();
    counters.weather(
        new Counters.WeatherNow(
            weather.surface(ModelName.RAY_TRACE.model(), false, nowNs).weather(),
            arrivals,
            launched == null
                ? OptionalLong.empty()
                : OptionalLong.of(nowNs - Duration.between(launched, time(nowNs)).toNanos()),
            surfaces,
            weather.warnings(nowNs)));
  }

  private List<Air> airs(Station station, WeatherState from, long nowNs, long number) {
    List<Air> airs = new ArrayList<>();
    for (Sensor sensor : station.sensors()) {
      Surface surface = from.surface(sensor.model(), sensor.isLaser(), nowNs);
      Conditions conditions =
          new Conditions(station.site(), surface.weather(), sensor.wavelengthNm());
      airs.add(
          new Air(
              sensor.model().usesSoundings() ? conditions.at(time(nowNs), sounding) : conditions,
              surface,
              number));
    }
    return airs;
  }

  private Instant time(long nowNs) {
    return Instant.EPOCH.plusNanos(nowNs + epochOffsetNs);
  }
}
