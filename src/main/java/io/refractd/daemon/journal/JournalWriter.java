package io.refractd.daemon.journal;

import io.refractd.air.Sounding;
import io.refractd.daemon.engine.FrameRecorder;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.station.JournalPolicy;
import io.refractd.station.Station;
import io.refractd.support.log.Log;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.Timestamps;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.CloseHelper;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes the journal, on the correcting thread and with no system call. Each segment repeats the
 * settings, the weather and each sensor's atmosphere, so that it can be read alone.
 */
public final class JournalWriter implements FrameRecorder, Closeable {
  private static final int FRAME_BYTES =
      2 * EntryKind.FRAMING_BYTES
          + IonosphereEntry.BYTES
          + EntryKind.FRAMING_BYTES
          + AssumedRangeEntry.BYTES
          + EntryKind.ORIGINAL
          + Measurement.MOST_EXTRA_BYTES;
  private static final int ATMOSPHERE_BYTES = EntryKind.FRAMING_BYTES + AtmosphereEntry.BYTES;

  private final Path directory;
  private final Past past;
  private final RunWitness witness;
  private final SegmentMaintenance maintenance;
  private final JournalHealth health = new JournalHealth();
  private final Log.Topic log;
  private final Int2ObjectHashMap<SensorAtmosphere> atmospheres = new Int2ObjectHashMap<>();
  private final AtomicLong nextSequence = new AtomicLong();
  private @Nullable SegmentWriter segment;
  private @Nullable Sounding sounding;
  private byte[] settings = {};
  private byte[] weather = {};
  private WeatherPolicy policy = WeatherPolicy.DEFAULT;
  private boolean stopped;
  private boolean closed;

  private JournalWriter(JournalPolicy policy, LockAndSequenceFile head, Log log)
      throws IOException {
    this.log = log.topic("journal");
    directory = policy.directory();
    witness = RunWitness.of(directory, this.log::say);
    RestartRecovery recovery =
        RestartRecovery.of(directory, head.certain(witness.last()), this.log::say);
    past = recovery.past();
    nextSequence.set(past.nextSequence());
    witness.start(next());
    head.start(next());
    maintenance = new SegmentMaintenance(policy, head, recovery.lastNumber(), health, this.log);
    maintenance.start();
  }

  /**
   * Opens a journal's directory, and recovers from however the last daemon ended.
   *
   * @throws IOException with a message for the user
   */
  public static JournalWriter open(JournalPolicy policy, Log log) throws IOException {
    LockAndSequenceFile head = null;
    try {
      head = LockAndSequenceFile.lock(policy.directory());
      return new JournalWriter(policy, head, log);
    } catch (IOException | UncheckedIOException e) {
      CloseHelper.quietClose(head);
      throw new IOException(
          "the journal " + policy.directory() + ": " + MessageWording.cause(e), e);
    }
  }

  public Path directory() {
    return directory;
  }

  public JournalHealth health() {
    return health;
  }

  /** The next frame's position; earlier frames are readable or lost. Any thread may call this. */
  public StreamPosition next() {
    return new StreamPosition(past.run(), nextSequence.get());
  }

  /** Whether a healthy disk has no spare segment ready, so that senders should be held back. */
  public boolean isBehind() {
    return !maintenance.hasSpare() && health.trouble().isEmpty();
  }

  /** Sets an action that another thread runs whenever {@link #isBehind} may have changed. */
  public void onRoom(Runnable action) {
    maintenance.onSpare(action);
  }

  @Override
  public Past past() {
    return past;
  }

  @Override
  public void settings(Station station) {
    settings = SettingsEntry.encode(station);
    policy = station.weather();
    atmospheres.clear();
    keep(EntryKind.SETTINGS, settings);
  }

  @Override
  public void weather(List<WeatherReading> held, long atmosphere, long nowNs) {
    long timeNs = Timestamps.nowNs();
    double aboveM = policy.barometerAboveM();
    weather = new WeatherEntry(timeNs, nowNs, atmosphere, aboveM, held, policy.accuracy()).encode();
    keep(EntryKind.WEATHER, weather);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // comparing the values would cost more than writing them
  public void frame(
      CorrectedFrame frame, SensorAtmosphere atmosphere, long arrivedNs, double trackRateDps) {
    SegmentWriter into = segment;
    if (into == null
        || !into.hasRoom(FRAME_BYTES)
        || atmospheres.get(frame.sensor()) != atmosphere) {
      into = prepare(frame.sensor(), atmosphere);
    }
    if (into != null) {
      if (frame.ionosphere().isAsked()) {
        IonosphereEntry.write(into.begin(), frame);
        into.commit(EntryKind.IONOSPHERE);
      }
      if (frame.assumedRange().isSet()) {
        AssumedRangeEntry.write(into.begin(), frame);
        into.commit(EntryKind.ASSUMED_RANGE);
      }
      into.append(frame, arrivedNs, trackRateDps);
    } else {
      health.missed().incrementAndGet();
    }
    witness.next(frame.sequence() + 1);
    maintenance.head().next(frame.sequence() + 1);
    nextSequence.setRelease(frame.sequence() + 1);
  }

  /** Prepares the memory for the next frame. Call this only when no sample is waiting. */
  public void prefetch() {
    try {
      if (segment != null) {
        segment.prefetch();
      }
    } catch (InternalError e) {
      fault(e);
    }
  }

  @Override
  public void tick() {
    roomFor(FRAME_BYTES);
  }

  @Override
  public void fault(InternalError error) {
    health.errors().incrementAndGet();
    String cause = MessageWording.cause(error);
    log.say("a write failed; was a segment cut short, or has the disk gone? " + cause);
    if (segment != null) {
      segment.lose();
    }
  }

  /** Call this only after the correcting thread has stopped writing. */
  @Override
  public void close() throws IOException {
    closed = true;
    segment = null;
    maintenance.close();
  }

  private void keep(EntryKind kind, byte[] payload) {
    SegmentWriter before = segment;
    SegmentWriter into = roomFor(EntryKind.FRAMING_BYTES + payload.length);
    if (into != null && into == before) {
      into.append(kind, payload);
    }
  }

  @SuppressWarnings("ReferenceEquality") // each sounding is read once
  private @Nullable SegmentWriter prepare(int sensor, SensorAtmosphere atmosphere) {
    Sounding needed = atmosphere.conditions().sounding();
    int soundingBytes =
        needed == null ? 0 : EntryKind.FRAMING_BYTES + AtmosphereEntry.mostBytes(needed);
    SegmentWriter into =
        roomFor(FRAME_BYTES + ATMOSPHERE_BYTES + (needed == sounding ? 0 : soundingBytes));
    if (into == null) {
      return null;
    }
    if (needed != null && needed != sounding) {
      sounding = needed;
      if (into.hasRoom(FRAME_BYTES + ATMOSPHERE_BYTES + soundingBytes)) {
        AtmosphereEntry.writeSounding(into.begin(), needed);
        into.commit(EntryKind.SOUNDING);
      } else {
        log.say("a sounding is left out, as segment_bytes is too small for it");
      }
    }
    AtmosphereEntry.write(into.begin(), sensor, atmosphere);
    into.commit(EntryKind.AIR);
    atmospheres.put(sensor, atmosphere);
    return into;
  }

  /** The present segment if it has room, or else a new one, or else none. */
  private @Nullable SegmentWriter roomFor(int bytes) {
    if (closed || (segment != null && segment.hasRoom(bytes))) {
      return segment;
    }
    SegmentWriter next = maintenance.swap();
    segment = next;
    health.writing = next != null;
    if (stopped != (next == null)) {
      stopped = next == null;
      log.say(
          stopped
              ? "STOPPED at frame " + nextSequence + "; corrections go on, unrecorded"
              : "writing again, from frame " + nextSequence);
    }
    if (next != null) {
      atmospheres.clear();
      sounding = null;
      StartEntry.write(next.begin(), past.run(), nextSequence.getPlain());
      next.commit(EntryKind.START);
      if (next.hasRoom(2 * settings.length + 4096)) {
        next.append(EntryKind.SETTINGS, settings);
      } else {
        log.say("the settings are left out, as segment_bytes is too small for them");
      }
      if (weather.length > 0) {
        next.append(EntryKind.WEATHER, weather);
      }
    }
    return next;
  }
}
