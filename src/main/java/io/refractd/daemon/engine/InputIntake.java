package io.refractd.daemon.engine;

import io.refractd.atmosphere.surface.ReadingFaultListener;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One input's way into the ring: it times each read, refuses what cannot be real, and counts what
 * is refused. All its decoders run on one thread.
 */
public final class InputIntake implements DecoderSink, ReadingFaultListener {
  /** The engine is woken this often within a long read, so its first samples do not wait. */
  private static final int ENTRIES_PER_WAKE = 128;

  /** Why input was refused, and when, on the monotonic clock. */
  public record Rejection(String cause, long atNs) {}

  private final CorrectionEngine engine;
  private final SampleRing ring;
  private final int index;
  private final DuplicateFilter.@Nullable Member copies;
  private volatile String name;
  private final Runnable wake;
  private final Map<RejectReason, AtomicLong> rejected = EngineCounters.tally(RejectReason.class);
  private final Map<RejectReason, Log.Topic> rejectionLogs = new EnumMap<>(RejectReason.class);
  private final Log.Topic warningLog;
  private final AtomicLong heardNs = new AtomicLong();
  private final IgnoredMessageNames unused = new IgnoredMessageNames();
  private volatile @Nullable Rejection lastRejection;
  private volatile boolean weatherGiven;
  private long arrivedNs;
  private int waiting;

  /** The time that a decoder was last given, for a sample with no tag of its own. */
  private long stampNs;

  /** How many of its samples are in the {@link TraceBacklog}. The correcting thread owns this. */
  int backlog;

  InputIntake(
      CorrectionEngine engine,
      SampleRing ring,
      int index,
      DuplicateFilter.@Nullable Member copies,
      String name,
      Runnable wake,
      Log log) {
    this.engine = engine;
    this.ring = ring;
    this.index = index;
    this.copies = copies;
    this.name = name;
    this.wake = wake;
    warningLog = log.topic(name + ": warning");
    for (RejectReason reason : RejectReason.values()) {
      rejectionLogs.put(reason, log.topic(name + ": rejected, " + MessageWording.label(reason)));
    }
  }

  public String name() {
    return name;
  }

  /** An input on port 0 learns its address only once it is open. */
  public void rename(String boundName) {
    name = boundName;
  }

  /** Its place in a group of inputs whose second copies are dropped; null if it is in none. */
  public DuplicateFilter.@Nullable Member copies() {
    return copies;
  }

  public AtomicLong rejected(RejectReason reason) {
    return Objects.requireNonNull(rejected.get(reason));
  }

  /** When something readable last came, on the monotonic clock. */
  public OptionalLong heardNs() {
    long ns = heardNs.get();
    return ns == 0 ? OptionalLong.empty() : OptionalLong.of(ns);
  }

  public boolean hasGivenWeather() {
    return weatherGiven;
  }

  public @Nullable Rejection lastRejection() {
    return lastRejection;
  }

  /** A decoder for one connection or sender. Bytes given without a time count as arriving now. */
  public Decoder newDecoder(InputFormat format) {
    Decoder decoder = format.newDecoder(this);
    return new Decoder() {
      @Override
      public void decode(byte[] bytes, int offset, int length) {
        decode(bytes, offset, length, engine.nowNs());
      }

      @Override
      public void decode(byte[] bytes, int offset, int length, long cameNs) {
        arrivedNs = cameNs;
        decoder.decode(bytes, offset, length, cameNs);
        if (waiting > 0) {
          wake();
        }
      }

      @Override
      public boolean end() {
        boolean cut = decoder.end();
        if (waiting > 0) {
          wake();
        }
        return cut;
      }

      @Override
      public void joinedLate() {
        decoder.joinedLate();
      }
    };
  }

  @Override
  public void measurement(Sample measurement) {
    LiveSensor sensor = engine.air().sensor(measurement.sensor());
    if (sensor == null) {
      reject(RejectReason.UNKNOWN_SENSOR, "no [[sensor]] has the id " + measurement.sensor());
      return;
    }
    long ownTagNs = measurement.timeNs() == stampNs ? 0 : measurement.timeNs();
    if (copies != null && copies.isCopy(measurement, ownTagNs, arrivedNs)) {
      heardNs.setRelease(arrivedNs);
      return;
    }
    if (copies != null && !copies.hasSendersCount()) {
      measurement.sample(sensor.counts().samples().get());
    }
    sensor.counts().follow(measurement.sample(), copies != null, arrivedNs);
    measurement
        .arrivedNs(arrivedNs)
        .rangeM(sensor.sensor().anglesAlone().rangeM(measurement.rangeM()));
    String objection = sensor.sensor().objection(measurement.wavelengthNm());
    String impossibility = objection != null ? objection : measurement.impossibility();
    if (impossibility != null) {
      reject(RejectReason.IMPOSSIBLE_VALUE, impossibility);
      return;
    }
    sensor.counts().samples().incrementAndGet();
    if (!ring.offer(measurement, index)) {
      // On the correcting thread this empties the ring, and a TCP sender waits meanwhile.
      wake();
      if (!ring.offer(measurement, index)) {
        engine.counters().dropped(EngineCounters.Drop.RING_FULL).incrementAndGet();
        warn("the ring is full; a sample was dropped");
      }
    }
    entered();
  }

  @Override
  public void weather(QuantityValues reading) {
    if (reading.sensor() != QuantityValues.ALL_SENSORS
        && engine.air().sensor(reading.sensor()) == null) {
      reject(
          RejectReason.UNKNOWN_SENSOR,
          "weather is for the id " + reading.sensor() + ", which no [[sensor]] has");
      return;
    }
    weatherGiven = true;
    if (copies != null && copies.isCopy(reading, arrivedNs)) {
      heardNs.setRelease(arrivedNs);
      return;
    }
    int source = copies == null ? index : copies.firstInput();
    if (!ring.offer(reading, source, arrivedNs)) {
      wake();
      if (!ring.offer(reading, source, arrivedNs)) {
        warn("the ring is full; a weather reading was dropped");
      }
    }
    entered();
  }

  @Override
  public void corrected(Sample frame) {
    reject(RejectReason.MALFORMED, "a Corrected frame is not an input; does an output point here?");
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    // Senders may keep a quiet line alive with these.
  }

  @Override
  public int sensorId(String sensorName) {
    return engine.air().sensorId(sensorName);
  }

  @Override
  public void arrived(long monotonicNs) {
    arrivedNs = monotonicNs;
  }

  @Override
  public long arrivalTimeNs() {
    stampNs = engine.timeOfDayNs(arrivedNs);
    return stampNs;
  }

  @Override
  public void reject(RejectReason reason, String detail) {
    rejected(reason).incrementAndGet();
    lastRejection = new Rejection(detail, engine.nowNs());
    Objects.requireNonNull(rejectionLogs.get(reason)).say(detail);
  }

  @Override
  public void unused(String message) {
    unused.add(message, engine.nowNs());
  }

  public IgnoredMessageNames unusedMessages() {
    return unused;
  }

  @Override
  public void warn(String message) {
    warningLog.say(message);
  }

  @Override
  public void refused(Quantity quantity, String cause) {
    reject(RejectReason.IMPLAUSIBLE_WEATHER, cause);
  }

  @Override
  public void doubted(String cause) {
    warn(cause);
  }

  private void entered() {
    if (++waiting == ENTRIES_PER_WAKE) {
      wake();
    }
  }

  private void wake() {
    waiting = 0;
    heardNs.setRelease(arrivedNs);
    wake.run();
  }
}
