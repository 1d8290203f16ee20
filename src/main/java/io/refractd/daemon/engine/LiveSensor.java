package io.refractd.daemon.engine;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.correction.Locator;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One sensor in the running daemon: its counts, and its air at each wavelength that it sends. */
final class LiveSensor {
  /** Beyond this many, a new wavelength takes the place of the earliest other than its own. */
  private static final int MOST_COLOURS = 8;

  private final Sensor sensor;
  private final @Nullable Locator locator;
  private final SensorCounts counts;
  private final Runnable wakeBuilder;
  private final PreparedAir own;
  private final List<PreparedAir> colours = new CopyOnWriteArrayList<>();
  private final Sample last = new Sample();
  private RecordedKnowledge known;
  private boolean publishedSinceTick;

  LiveSensor(
      Sensor sensor,
      @Nullable Locator locator,
      SensorCounts counts,
      RecordedKnowledge known,
      LiveModel.Pool models,
      Runnable wakeBuilder) {
    this.sensor = sensor;
    this.locator = locator;
    this.counts = counts;
    this.known = known;
    this.wakeBuilder = wakeBuilder;
    own = new PreparedAir(sensor, known, models, wakeBuilder);
    colours.add(own);
  }

  Sensor sensor() {
    return sensor;
  }

  SensorCounts counts() {
    return counts;
  }

  SurfaceWeather surface() {
    return own.air().surface();
  }

  /** Safe on any thread. */
  List<PreparedAir> colours() {
    return colours;
  }

  /** The air for a sample's own wavelength, which may be NaN. It allocates only for a new one. */
  PreparedAir at(double wavelengthNm) {
    if (Double.isNaN(wavelengthNm)) {
      return own;
    }
    for (int i = 0; i < colours.size(); i++) {
      if (colours.get(i).air().conditions().wavelengthNm() == wavelengthNm) {
        return colours.get(i);
      }
    }
    if (colours.size() == MOST_COLOURS) {
      colours.remove(1);
    }
    PreparedAir added =
        new PreparedAir(
            sensor.with(wavelengthNm, NaN, sensor.site(), sensor.anglesAlone()),
            known,
            new LiveModel.Pool(),
            wakeBuilder);
    colours.add(added);
    wakeBuilder.run();
    return added;
  }

  /** Takes up new knowledge, and says whether its air differs in more than the weather's age. */
  boolean update(RecordedKnowledge next, LiveModel.Pool models) {
    known = next;
    boolean changed = false;
    for (PreparedAir colour : colours) {
      changed |= colour.update(next, models);
    }
    return changed;
  }

  /** Gives a corrected sample its position, if any output carries that. */
  void locate(Sample frame) {
    if (locator != null) {
      locator.locate(frame);
    }
  }

  /** Corrects a copy of its last sample, if it has had one. */
  void rehearse(Sample copy) {
    if (last.sequence() != 0) {
      copy.copy(last);
      PreparedAir.Resolved air = own.latest();
      air.corrector().correct(copy, air.air());
    }
  }

  void published(Sample frame) {
    last.copy(frame);
    publishedSinceTick = true;
  }

  /** Returns the tag of the last frame since the tick before, or 0 if there was none. */
  long tick(long nowNs) {
    long tagNs = publishedSinceTick ? last.timeNs() : 0;
    counts.tick(publishedSinceTick ? last : null, nowNs);
    publishedSinceTick = false;
    return tagNs;
  }
}
