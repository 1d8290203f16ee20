package io.refractd.daemon.journal;

import io.refractd.air.Sounding;
import io.refractd.model.PhysicsRevision;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.StreamPosition;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.station.Sensor;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads frames together with all that they were worked out from, and reports what is missing. */
public final class FrameContextReader implements Closeable {
  private final FrameCursor cursor;
  private final @Nullable StreamPosition end;
  private final Consumer<String> faults;
  private final Map<Integer, SensorAtmosphere> atmospheres = new HashMap<>();

  /** The sensors whose atmosphere entry was read with no damage before it in its segment. */
  private final Set<Integer> sure = new HashSet<>();

  private @Nullable SettingsEntry settings;
  private ByteBuffer settingsBytes = ByteBuffer.allocate(0);
  private @Nullable WeatherEntry weather;
  private @Nullable Sounding sounding;
  private @Nullable IonosphereEntry ionosphere;
  private @Nullable AssumedRangeEntry assumedRange;
  private BuildIdentity build = new BuildIdentity("unknown", "an unknown JVM");
  private PhysicsRevision physics = PhysicsRevision.LATEST;
  private boolean damaged;
  private long run;
  private long nextSequence;
  private int sensor;

  /**
   * Opens a journal.
   *
   * @param faults hears of damage, and of frames that are missing
   * @throws IOException with a message for the user
   */
  public FrameContextReader(Path directory, Consumer<String> faults) throws IOException {
    if (!Files.isDirectory(directory) || JournalDirectory.segments(directory).isEmpty()) {
      throw new IOException(
          directory
              + (Files.exists(directory)
                  ? ": not a journal's directory, which holds *.journal files"
                  : ": no such directory"));
    }
    this.faults = faults;
    end = LockAndSequenceFile.peek(directory);
    cursor = new FrameCursor(directory, new Reader());
  }

  /** Skips to a frame without reading what is long before it; false if its run is not kept. */
  public boolean seek(StreamPosition from) throws IOException {
    return cursor.seek(from);
  }

  /** The next frame, valid until the next call; null at the end. */
  public @Nullable CorrectedFrame next() throws IOException {
    CorrectedFrame frame = cursor.next();
    if (frame != null) {
      reach(frame.run(), frame.sequence());
      nextSequence++;
      sensor = frame.sensor();
      AssumedRangeEntry.restore(assumedRange, frame);
      assumedRange = null;
      IonosphereEntry.restore(ionosphere, frame);
      ionosphere = null;
    } else if (end != null && end.run() == run && end.sequence() > nextSequence) {
      reach(run, end.sequence());
    }
    return frame;
  }

  /** The build that wrote the present frame. */
  public BuildIdentity build() {
    return build;
  }

  /** The present frame's sensor, as it was then set up; null if damage has taken that. */
  public @Nullable Sensor sensor() {
    return settings == null ? null : settings.sensors().get(sensor);
  }

  /** The atmosphere that the present frame was corrected for; null if that entry is damaged. */
  public @Nullable SensorAtmosphere atmosphere() {
    return atmospheres.get(sensor);
  }

  /** False if a newer atmosphere or newer settings may have been lost to damage. */
  public boolean isSure() {
    return sure.contains(sensor);
  }

  /** When the present frame's sample arrived, on the same monotonic clock as its weather. */
  public long arrivedNs() {
    return cursor.segment().arrivedNs();
  }

  /** The elevation rate that was taken from the track, or NaN. */
  public double trackRateDps() {
    return cursor.segment().trackRateDps();
  }

  public @Nullable SettingsEntry settings() {
    return settings;
  }

  public @Nullable WeatherEntry weather() {
    return weather;
  }

  public @Nullable Sounding sounding() {
    return sounding;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }

  private void reach(long nowRun, long sequence) {
    if (nowRun == run && sequence > nextSequence && nextSequence > 0) {
      String missing = nextSequence + " to " + (sequence - 1);
      faults.accept("frames " + missing + " of run " + run + " are not in the journal");
    } else if (nowRun == run && sequence < nextSequence) {
      faults.accept(
          "run " + run + " goes back from frame " + (nextSequence - 1) + " to " + sequence);
    }
    run = nowRun;
    nextSequence = sequence;
  }

  private final class Reader implements FrameCursor.Listener {
    @Override
    public void entry(EntryKind kind, ByteBuffer payload) {
      try {
        switch (kind) {
          case START -> start(StartEntry.read(payload));
          case SETTINGS -> settings(payload);
          case WEATHER -> weather = WeatherEntry.read(payload);
          case SOUNDING -> sounding = AtmosphereEntry.readSounding(payload);
          case ASSUMED_RANGE -> assumedRange = AssumedRangeEntry.read(payload);
          case IONOSPHERE -> ionosphere = IonosphereEntry.read(payload);
          default -> atmosphere(payload);
        }
      } catch (RuntimeException e) {
        damage(kind.senseless());
      }
    }

    @Override
    public void damage(String message) {
      faults.accept(message);
      damaged = true;
      sure.clear();
    }

    private void start(StartEntry start) {
      build = start.build();
      if (start.physics() != physics) {
        physics = start.physics();
        settingsBytes = ByteBuffer.allocate(0); // The same settings now mean another model.
      }
      damaged = false;
      sounding = null;
      weather = null;
      atmospheres.clear();
      if (nextSequence > 0) {
        reach(start.first().run(), start.first().sequence());
      }
    }

    private void settings(ByteBuffer payload) {
      if (!payload.equals(settingsBytes)) {
        settingsBytes = ByteBuffer.allocate(payload.remaining()).put(payload.duplicate()).flip();
        settings = SettingsEntry.read(payload, physics);
      }
    }

    private void atmosphere(ByteBuffer payload) {
      int id = payload.getInt();
      Sensor owner = settings == null ? null : settings.sensors().get(id);
      SensorAtmosphere atmosphere =
          settings == null || owner == null
              ? null
              : AtmosphereEntry.read(payload, settings.site(), owner, sounding);
      atmospheres.compute(id, (key, old) -> atmosphere);
      if (!damaged) {
        sure.add(id);
      }
    }
  }
}
