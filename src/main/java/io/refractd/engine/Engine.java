package io.refractd.engine;

import io.refractd.config.Sensor;
import io.refractd.config.Station;
import io.refractd.frame.Corrected;
import io.refractd.frame.Flag;
import io.refractd.frame.Heartbeat;
import io.refractd.frame.Values;
import io.refractd.log.Log;
import io.refractd.text.Timestamps;
import io.refractd.unit.Quantity;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes samples from the ring, corrects them and publishes them. One thread owns it and never
 * waits; from the ring to the encoded frame a sample costs no allocation and no lock.
 */
public final class Engine {
  /** How often the owning thread should call {@link #tick}. */
  public static final long TICK_MS = 100;

  private static final long HEARTBEAT_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long MOST_U32 = 0xFFFF_FFFFL;
  private static final Flag[] FLAGS = Flag.values();

  private final Int2ObjectHashMap<SensorState> sensorsById = new Int2ObjectHashMap<>();
  private final List<SensorState> sensors = new ArrayList<>();
  private final List<Intake> intakes = new CopyOnWriteArrayList<>();
  private final Ring ring = new Ring(new Entries());
  private final Heartbeat heartbeat = new Heartbeat();
  private final long run = new SecureRandom().nextLong(1, MOST_U32 + 1);
  private final Publisher publisher;
  private final LongSupplier clockNs;
  private final Log log;
  private final Log.Topic weatherLog;
  private final Log.Topic faultLog;
  private final Counters counters;
  private final WeatherState weather;
  private final long maxAgeNs;
  private long nextSequence = 1;
  private long atmosphere;
  private long lastSentNs;
  private boolean stale;

  /**
   * Starts with the station's fallback weather.
   *
   * @param clockNs monotonic, so that a step of the wall clock moves no budget and no age
   */
  public Engine(Station station, Publisher publisher, LongSupplier clockNs, Log log) {
    this.publisher = publisher;
    this.clockNs = clockNs;
    this.log = log;
    weatherLog = log.topic("weather");
    faultLog = log.topic("internal error");
    counters = new Counters(station);
    maxAgeNs = station.weather().maxAgeNs();
    weather = new WeatherState(station.weather().fallback(), maxAgeNs);
    for (Sensor sensor : station.sensors()) {
      SensorState state = new SensorState(sensor, counters.of(sensor), station.site(), weather);
      sensors.add(state);
      sensorsById.put(sensor.id(), state);
    }
    lastSentNs = clockNs.getAsLong();
  }

  public Counters counters() {
    return counters;
  }

  /**
   * Opens a way in for one input.
   *
   * @param wake gets {@link #drain} called: at once on the owning thread, soon from any other
   */
  public Intake newIntake(String name, Runnable wake) {
    Intake intake = new Intake(this, ring, intakes.size(), name, wake, log);
    intakes.add(intake);
    return intake;
  }

  /** Corrects and sends everything in the ring. */
  public void drain() {
    ring.drain();
    publisher.flush();
  }

  /** Does what falls due with time alone. */
  public void tick() {
    long nowNs = clockNs.getAsLong();
    counters.tickedNs(nowNs);
    // Half a tick early, or jitter would often put a beat off by a whole one.
    if (nowNs - lastSentNs >= HEARTBEAT_NS - TimeUnit.MILLISECONDS.toNanos(TICK_MS) / 2) {
      lastSentNs = nowNs;
      publisher.heartbeat(heartbeat.timeNs(Timestamps.nowNs()).nextSequence(nextSequence).run(run));
      publisher.flush();
    }
    boolean wasStale = stale;
    stale = false;
    for (int i = 0; i < sensors.size(); i++) {
      stale |= Flag.STALE_WEATHER.isIn(sensors.get(i).surface().flagsAt(nowNs, maxAgeNs));
    }
    if (stale != wasStale) {
      weatherLog.say(stale ? "older than max_age_s; still used, and flagged" : "fresh again");
    }
  }

  long nowNs() {
    return clockNs.getAsLong();
  }

  /** Safe on any thread: the map never changes. */
  @Nullable SensorState sensor(int id) {
    return sensorsById.get(id);
  }

  private void correct(Corrected frame, long arrivedNs) {
    SensorState state = Objects.requireNonNull(sensor(frame.sensor()));
    state.correct(frame, arrivedNs, maxAgeNs);
    long nowNs = clockNs.getAsLong();
    long latencyNs = nowNs - arrivedNs;
    counters.latency().record(latencyNs);
    if (latencyNs > state.sensor().budgetNs()) {
      state.counts().late().incrementAndGet();
      if (state.sensor().dropsLate()) {
        counters.dropped(Counters.Drop.LATE).incrementAndGet();
        return;
      }
      frame.flags(frame.flags() | Flag.LATE.mask());
    }
    frame.sequence(nextSequence++).run(run).atmosphere(atmosphere);
    publisher.publish(frame.latencyNs(Math.min(latencyNs, MOST_U32)));
    lastSentNs = nowNs;
    for (int i = 0; frame.flags() != 0 && i < FLAGS.length; i++) {
      if (FLAGS[i].isIn(frame.flags())) {
        counters.flagged(FLAGS[i]).incrementAndGet();
      }
    }
    counters.published().setRelease(counters.published().getPlain() + 1);
  }

  private void takeWeather(Values reading, Intake from, long arrivedNs) {
    weather.accept(reading, arrivedNs, from);
    boolean changed = false;
    for (SensorState sensor : sensors) {
      changed |= sensor.update(weather, arrivedNs);
    }
    if (changed && atmosphere++ == 0) {
      weatherLog.say("the first reading has come, from " + from.name());
    }
    Map<Quantity, Long> arrivals = new EnumMap<>(Quantity.class);
    Counters.AGED.forEach(q -> weather.arrivedNs(q).ifPresent(ns -> arrivals.put(q, ns)));
    counters.weather(new Counters.WeatherNow(sensors.get(0).surface().weather(), arrivals));
  }

  /** A fault of ours costs the one entry that met it, visibly, and the pass goes on. */
  private final class Entries implements Ring.Reader {
    @Override
    public void measurement(Corrected frame, long arrivedNs) {
      try {
        correct(frame, arrivedNs);
      } catch (RuntimeException e) {
        counters.dropped(Counters.Drop.ERROR).incrementAndGet();
        faultLog.say("a sample was dropped: " + e);
      }
    }

    @Override
    public void weather(Values reading, int input, long arrivedNs) {
      try {
        takeWeather(reading, intakes.get(input), arrivedNs);
      } catch (RuntimeException e) {
        faultLog.say("a weather reading was dropped: " + e);
      }
    }
  }
}
