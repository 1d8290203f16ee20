package io.refractd.engine;

import io.refractd.config.Station;
import io.refractd.frame.Corrected;
import io.refractd.frame.Flag;
import io.refractd.frame.Heartbeat;
import io.refractd.frame.Values;
import io.refractd.log.Log;
import io.refractd.text.Timestamps;
import java.security.SecureRandom;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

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

  private final List<Intake> intakes = new CopyOnWriteArrayList<>();
  private final Ring ring = new Ring(new Entries());
  private final Heartbeat heartbeat = new Heartbeat();
  private final long run = new SecureRandom().nextLong(1, MOST_U32 + 1);
  private final Publisher publisher;
  private final LongSupplier clockNs;
  private final Log log;

  private final Log.Topic faultLog;
  private final Counters counters;
  private final Sky sky;

  private long nextSequence = 1;

  private long lastSentNs;

  /**
   * Starts with the station's fallback weather.
   *
   * @param clockNs monotonic, so that a step of the wall clock moves no budget and no age
   * @param wakeBuilder gets {@link Sky#buildTables} called on another thread
   */
  public Engine(
      Station station, Publisher publisher, LongSupplier clockNs, Runnable wakeBuilder, Log log) {
    this.publisher = publisher;
    this.clockNs = clockNs;
    this.log = log;

    faultLog = log.topic("internal error");
    counters = new Counters(station);
    lastSentNs = clockNs.getAsLong();
    sky = new Sky(station, counters, lastSentNs, wakeBuilder, log);
  }

  public Sky sky() {
    return sky;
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
    sky.tick(nowNs);
  }

  long nowNs() {
    return clockNs.getAsLong();
  }

  private void correct(Corrected frame, long arrivedNs) {
    SensorState state = Objects.requireNonNull(sky.sensor(frame.sensor()));
    state.correct(frame, arrivedNs);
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
    frame.sequence(nextSequence++).run(run);
    publisher.publish(frame.latencyNs(Math.min(latencyNs, MOST_U32)));
    lastSentNs = nowNs;
    for (int i = 0; frame.flags() != 0 && i < FLAGS.length; i++) {
      if (FLAGS[i].isIn(frame.flags())) {
        counters.flagged(FLAGS[i]).incrementAndGet();
      }
    }
    counters.published().setRelease(counters.published().getPlain() + 1);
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
        sky.take(reading, intakes.get(input), arrivedNs);
      } catch (RuntimeException e) {
        faultLog.say("a weather reading was dropped: " + e);
      }
    }
  }
}
