package io.refractd.daemon.engine;

import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SourceRating;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.correction.BorrowedRanges;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps what the station knows of the air up to date, and each sensor's model prepared for it. */
public final class LiveAir {
  /** How often to see whether time alone has changed the season, or what a source says. */
  private static final long REVIEW_NS = TimeUnit.MINUTES.toNanos(1);

  private final EngineCounters counters;
  private final FrameRecorder recorder;
  private final Log.Topic log;
  private final Runnable wakeBuilder;
  private final Clocks clocks;
  private final AirClock clock;
  private final WeatherMasts weather;
  private volatile SensorSet sensors;
  private volatile AirResolver offered = AirResolver.NONE;
  private AirResolver resolver = AirResolver.NONE;
  private Knowledge known;
  private SelectedWeather everyReading = new SelectedWeather(List.of(), WeatherPolicy.DEFAULT);
  private long reviewedTimeNs;
  private long atmosphereNumber;
  private boolean hasHadReading;
  private boolean stale;
  private List<String> doubts = List.of();
  private List<String> notes = List.of();

  LiveAir(
      Station station,
      EngineCounters counters,
      FrameRecorder recorder,
      FrameRecorder.Past past,
      Clocks clocks,
      Runnable wakeBuilder,
      Log log) {
    long nowNs = clocks.monotonicNs();
    this.counters = counters;
    this.recorder = recorder;
    this.wakeBuilder = wakeBuilder;
    this.log = log.topic("weather");
    this.clocks = clocks;
    clock = new AirClock(clocks);
    weather = new WeatherMasts(station, past);
    atmosphereNumber =
        past.atmosphere() + (past.nextSequence() > 1 || past.atmosphere() > 0 ? 1 : 0);
    recorder.settings(station);
    known = know(station, weather.choose(station, nowNs, 0), nowNs, note -> {});
    sensors = new SensorSet(station, recorder.know(known, atmosphereNumber), counters, wakeBuilder);
    review(nowNs);
  }

  /** Replaces the sources of air, as of the next tick. Any thread may call this. */
  public void offer(AirResolver sources) {
    offered = sources;
  }

  /** On the correcting thread: takes up what has been offered, without waiting for a tick. */
  public void reviewNow() {
    review(clocks.monotonicNs());
  }

  /**
   * On the building thread: builds the ray tables that are wanted.
   *
   * @param pause is run after each small part of the work
   */
  public void buildTables(Runnable pause) {
    long startNs = System.nanoTime();
    int count = sensors.buildTables(pause);
    counters.built(count, System.nanoTime() - startNs);
  }

  /** Safe on any thread. */
  @Nullable LiveSensor sensor(int id) {
    return sensors.withId(id);
  }

  BorrowedRanges ranges() {
    return sensors.ranges;
  }

  int sensorId(String name) {
    return sensors.idsByName.getOrDefault(name, -1);
  }

  Supplier<SensorSet> plan(Station next, long nowNs) {
    WeatherMasts.Choice chosen = weather.choose(next, nowNs, counters.tagNs(nowNs));
    RecordedKnowledge planned =
        recorder.know(know(next, chosen, nowNs, note -> {}), ++atmosphereNumber);
    return () -> new SensorSet(next, planned, counters, wakeBuilder);
  }

  void adopt(SensorSet next, long nowNs) {
    weather.adopt(next.station());
    sensors = next;
    recorder.settings(next.station());
    review(nowNs);
  }

  void take(QuantityValues reading, int input, InputIntake from, long arrivedNs) {
    if (weather.accept(reading, input, from, arrivedNs, sensors.station())) {
      clock.readingCame(reading.timeNs(), arrivedNs);
      if (!hasHadReading) {
        hasHadReading = true;
        log.say("the first reading has come, from " + from.name());
      }
    }
    review(arrivedNs);
  }

  @SuppressWarnings("ReferenceEquality") // each offer is a new object
  void tick(long nowNs) {
    List<LiveSensor> all = sensors.all();
    for (int i = 0; i < all.size(); i++) {
      long tagNs = all.get(i).tick(nowNs);
      if (tagNs != 0) {
        counters.tagged(tagNs, nowNs);
        clock.sampleCame(all.get(i).sensor().id(), tagNs, nowNs);
      }
    }
    // When a reading goes stale, another source may be ready to take over.
    Occasion then = known.occasion();
    if (offered != resolver
        || nowNs - then.nowNs() > REVIEW_NS
        || Math.abs(clock.timeNs(nowNs) - reviewedTimeNs) > REVIEW_NS
        || everyReading.countFresh(nowNs, counters.tagNs(nowNs))
            != everyReading.countFresh(then.nowNs(), then.tagNs())) {
      review(nowNs);
    }
    if (isStale(nowNs) != stale) {
      stale = !stale;
      log.say(stale ? "older than max_age_s; still used, and flagged" : "fresh again");
    }
  }

  private boolean isStale(long nowNs) {
    List<LiveSensor> all = sensors.all();
    for (int i = 0; i < all.size(); i++) {
      if (FrameFlag.STALE_WEATHER.isIn(
          all.get(i).surface().flagsAt(nowNs, counters.tagNs(nowNs)))) {
        return true;
      }
    }
    return false;
  }

  private Knowledge know(
      Station station, WeatherMasts.Choice measured, long nowNs, Consumer<String> remarks) {
    Instant time = Instant.EPOCH.plusNanos(clock.timeNs(nowNs));
    Occasion occasion = new Occasion("", station.site(), time, nowNs, counters.tagNs(nowNs), true);
    return resolver.know(occasion, measured.shared(), List.of(), remarks).withMasts(measured.own());
  }

  private void review(long nowNs) {
    resolver = offered;
    reviewedTimeNs = clock.timeNs(nowNs);
    WeatherMasts.Choice choice = weather.choose(sensors.station(), nowNs, counters.tagNs(nowNs));
    List<String> remarks = new ArrayList<>();
    known = know(sensors.station(), choice, nowNs, remarks::add);
    everyReading =
        new SelectedWeather(
            choice.ratings().stream().map(SourceRating::reading).toList(),
            choice.shared().policy());
    known.contributions().forEach(one -> remarks.add("using " + one.credit()));
    notes = sayNew(remarks, notes);
    List<String> doubtsNow = known.doubts(sensors.station().sensors());
    if (!doubts.isEmpty() && doubtsNow.isEmpty()) {
      log.say("no longer in doubt");
    }
    doubts = sayNew(doubtsNow, doubts);

    if (sensors.update(recorder.know(known, atmosphereNumber + 1))) {
      atmosphereNumber++;
      wakeBuilder.run();
    }
    List<SurfaceWeather> surfaces = sensors.all().stream().map(LiveSensor::surface).toList();
    // A station whose weather all goes to single sensors shows the first one's.
    Knowledge shown =
        sensors.station().sensors().stream()
            .filter(one -> !choice.shared().hasSurface() && choice.own().containsKey(one.id()))
            .findFirst()
            .map(known::forSensor)
            .orElse(known);
    counters.air(
        new EngineCounters.AirInUse(
            known,
            sensors.station().sensors(),
            resolver,
            shown.weather(),
            surfaces,
            choice.ratings(),
            sensors::ducts));
  }

  private List<String> sayNew(List<String> now, List<String> before) {
    now.stream().filter(remark -> !before.contains(remark)).forEach(log::say);
    return now;
  }
}
