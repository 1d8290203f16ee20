package io.refractd.daemon.engine;

import io.refractd.correction.TargetTracks;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.station.Station;
import io.refractd.support.clock.Clocks;
import io.refractd.support.log.Log;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes samples from the ring, corrects them and publishes them. One thread owns it and never
 * waits; from the ring to the encoded frame a sample costs no allocation and no lock.
 */
public final class CorrectionEngine {
  /** How often the owning thread should call {@link #tick}. */
  public static final long TICK_MS = 100;

  private static final long HEARTBEAT_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long MOST_U32 = 0xFFFF_FFFFL;
  private static final FrameFlag[] FLAGS = FrameFlag.values();

  private final List<InputIntake> intakes = new CopyOnWriteArrayList<>();
  private final SampleRing ring = new SampleRing(new Entries());
  private final TraceBacklog backlog = new TraceBacklog(this::correct);
  private final Map<String, DuplicateFilter> duplicateFilters = new HashMap<>();
  private final Heartbeat heartbeat = new Heartbeat();
  private final long run;
  private final FrameRecorder recorder;
  private final FramePublisher publisher;
  private final Clocks clocks;
  private final Log log;

  private final Log.Topic faultLog;
  private final EngineCounters counters = new EngineCounters();
  private final LiveAir air;
  private final WakeSchedule wakeSchedule;
  private final Sample rehearsed = new Sample();
  private final TargetTracks tracks = new TargetTracks();
  private final Log.Topic trackLog;

  private long nextSequence;

  private long lastSentNs;

  /** While this is set, the next frame is flushed before it is counted or the ring is read on. */
  private boolean sendsAtOnce;

  /** This is measured at each tick, so that a sample need not read the wall clock. */
  private long wallLessMonotonicNs;

  /**
   * Continues the run and the sequence numbers at which the recorder left off.
   *
   * @param wakeBuilder gets {@link LiveAir#buildTables} called on another thread
   */
  public CorrectionEngine(
      Station station,
      FrameRecorder recorder,
      FramePublisher publisher,
      Clocks clocks,
      Runnable wakeBuilder,
      Log log) {
    this.publisher = publisher;
    this.clocks = clocks;
    this.log = log;

    faultLog = log.topic("internal error");

    trackLog = log.topic("tracks");
    lastSentNs = clocks.monotonicNs();
    wakeSchedule = new WakeSchedule(lastSentNs, counters.spunNs());
    wallLessMonotonicNs = timeOfDayNs(0);
    this.recorder = recorder;
    FrameRecorder.Past past = recorder.past();
    run = past.run();
    nextSequence = past.nextSequence();
    air = new LiveAir(station, counters, recorder, past, clocks, wakeBuilder, log);
  }

  public LiveAir air() {
    return air;
  }

  public WakeSchedule wakeSchedule() {
    return wakeSchedule;
  }

  /** Corrects the awaited sensor's last sample again, for no one, to warm the caches. */
  public void rehearse() {
    LiveSensor sensor = air.sensor(wakeSchedule.awaitedSensor());
    try {
      if (sensor != null) {
        sensor.rehearse(rehearsed);
      }
    } catch (RuntimeException e) {
      faultLog.say("a rehearsal failed: " + e);
    }
  }

  public EngineCounters counters() {
    return counters;
  }

  /**
   * Makes the intake through which one input's samples and weather enter the ring.
   *
   * @param wake gets {@link #drain} called: at once on the owning thread, soon from any other
   */
  public InputIntake newIntake(String name, Runnable wake) {
    return newIntake(name, null, wake);
  }

  /** Makes an input's intake, which drops second copies if the input is in a group. */
  public InputIntake newIntake(Station.Input input, Runnable wake) {
    String group = input.duplicateGroup();
    DuplicateFilter.Member copies =
        group == null
            ? null
            : duplicateFilters
                .computeIfAbsent(group, DuplicateFilter::new)
                .join(intakes.size(), input.format().hasSendersCount());
    return newIntake(input.endpoint().url(), copies, wake);
  }

  private InputIntake newIntake(
      String name, DuplicateFilter.@Nullable Member copies, Runnable wake) {
    InputIntake intake = new InputIntake(this, ring, intakes.size(), copies, name, wake, log);
    intakes.add(intake);
    return intake;
  }

  /** The position that the next published frame will have. */
  public StreamPosition next() {
    return new StreamPosition(run, nextSequence);
  }

  /** Plans a reload. The supplier builds ray tables, so call it on another thread. */
  public Supplier<SensorSet> plan(Station station) {
    return air.plan(station, nowNs());
  }

  /** Switches to the planned sensors, between two samples. */
  public void adopt(SensorSet planned) {
    finish();
    air.adopt(planned, nowNs());
  }

  /**
   * Corrects and sends what is in the ring, and ends the turn. A flood of traced rays is set aside,
   * and the caller must then call {@link #workOffBacklog} until {@link #hasBacklog} is false.
   */
  public void drain() {
    sendsAtOnce = true;
    correctAll();
    sendsAtOnce = false;
    publisher.flush();
    backlog.endTurn();
  }

  public boolean hasBacklog() {
    return !backlog.isEmpty();
  }

  /** Whether so many of an input's samples are set aside that its senders should be held back. */
  public boolean isFloodedBy(InputIntake input) {
    return backlog.isCrowdedBy(input);
  }

  /** Corrects and sends a few of the samples that were set aside. */
  public void workOffBacklog() {
    backlog.workOff();
    publisher.flush();
  }

  /** Corrects and sends every sample that has come, however long that takes. */
  public void finish() {
    drain();
    while (hasBacklog()) {
      workOffBacklog();
    }
  }

  /** Corrects what is in the ring, but leaves the sending to the next {@link #drain}. */
  public void correctAll() {
    ring.drain();
  }

  /** Does the periodic work: it sends heartbeats, ages the weather and tends the journal. */
  public void tick() {
    long nowNs = clocks.monotonicNs();
    wallLessMonotonicNs = timeOfDayNs(0);
    counters.tickedNs(nowNs);
    // Allow half a tick, or timer jitter would often delay a heartbeat by a whole tick.
    if (nowNs - lastSentNs >= HEARTBEAT_NS - TimeUnit.MILLISECONDS.toNanos(TICK_MS) / 2) {
      lastSentNs = nowNs;
      publisher.heartbeat(heartbeat.timeNs(clocks.wallNs()).nextSequence(nextSequence).run(run));
      publisher.flush();
    }
    air.tick(nowNs);
    recorder.tick();
  }

  long nowNs() {
    return clocks.monotonicNs();
  }

  /** What the wall clock, as it is now set, read at a moment of the monotonic one. */
  long timeOfDayNs(long monotonicNs) {
    return clocks.wallNs() - (clocks.monotonicNs() - monotonicNs);
  }

  private long correct(Sample frame, LiveSensor sensor, PreparedAir.Resolved resolved) {
    long rays = 0;
    try {
      if (!tracks.follow(frame, sensor.sensor())) {
        trackLog.say(TargetTracks.FULL);
      }
      air.ranges().follow(frame, frame.sensor(), sensor.sensor().anglesAlone(), frame.target());
      rays = resolved.corrector().correct(frame.atmosphere(resolved.number()), resolved.air());
      sensor.locate(frame);
      deliver(frame, sensor, resolved.source());
    } catch (RuntimeException e) {
      dropSample(e);
    } catch (InternalError e) {
      recorder.fault(e);
    }
    return rays;
  }

  private void dropSample(RuntimeException cause) {
    counters.dropped(EngineCounters.Drop.ERROR).incrementAndGet();
    faultLog.say("a sample was dropped: " + cause);
  }

  private void deliver(Sample frame, LiveSensor sensor, RecordedKnowledge behind) {
    long arrivedNs = frame.arrivedNs();
    long nowNs = clocks.monotonicNs();
    long latencyNs = nowNs - arrivedNs;
    long maxAgeNs = sensor.sensor().maxAgeNs();
    // A tag of 0 means untagged. The age is a double, as a wild tag would overflow a long.
    boolean late =
        latencyNs > sensor.sensor().budgetNs()
            || (maxAgeNs != Sensor.ANY_AGE
                && frame.timeNs() != 0
                && Math.abs((double) clocks.wallNs() - frame.timeNs()) > maxAgeNs);
    if (late && sensor.sensor().dropsLate()) {
      counters.dropped(EngineCounters.Drop.LATE).incrementAndGet();
    } else {
      frame.flag(late ? FrameFlag.LATE.mask() : 0).latencyNs(Math.min(latencyNs, MOST_U32));
      publish(frame, sensor, behind);
      lastSentNs = nowNs;
    }
    counters.latency().record(latencyNs);
    sensor.counts().lateness().count(late);
    if (frame.timeNs() != 0) {
      sensor.counts().clockOffsetNs((double) (arrivedNs + wallLessMonotonicNs) - frame.timeNs());
    }
  }

  private void publish(Sample frame, LiveSensor sensor, RecordedKnowledge behind) {
    frame.sequence(nextSequence++).run(run);
    try {
      recorder.frame(frame, behind);
    } catch (InternalError e) {
      recorder.fault(e);
    }
    if (sendsAtOnce) {
      sendsAtOnce = false;
      publisher.publishAtOnce(frame);
    } else {
      publisher.publish(frame);
    }
    sensor.published(frame);
    for (int i = 0; frame.flags() != 0 && i < FLAGS.length; i++) {
      if (FLAGS[i].isIn(frame.flags())) {
        AtomicLong flagged = counters.flagged(FLAGS[i]);
        flagged.setRelease(flagged.getPlain() + 1);
      }
    }
    counters.published().setRelease(counters.published().getPlain() + 1);
  }

  /** Handles the ring's entries. A bug loses only the entry that met it, and is logged. */
  private final class Entries implements SampleRing.Reader {
    @Override
    public void measurement(Sample frame, int input) {
      try {
        LiveSensor sensor = Objects.requireNonNull(air.sensor(frame.sensor()));
        backlog.take(frame, sensor, intakes.get(input));
        wakeSchedule.came(frame.sensor(), frame.arrivedNs());
      } catch (RuntimeException e) {
        dropSample(e);
      } catch (InternalError e) {
        recorder.fault(e);
      }
    }

    @Override
    public void weather(QuantityValues reading, int input, long arrivedNs) {
      try {
        air.take(reading, input, intakes.get(input), arrivedNs);
      } catch (RuntimeException e) {
        faultLog.say("a weather reading was dropped: " + e);
      } catch (InternalError e) {
        recorder.fault(e);
      }
    }
  }
}
