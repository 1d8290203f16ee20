package io.refractd.tool.replay;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.daemon.journal.FrameContextReader;
import io.refractd.daemon.journal.SettingsEntry;
import io.refractd.daemon.journal.WeatherEntry;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.weather.SensorAtmosphere;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.station.Sensor;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Corrects journalled samples again: as they were, or with another model or another sounding. */
public final class FrameRecomputer {
  /** The search looks ahead in such steps, since a later sounding is as good as an earlier one. */
  private static final Duration STEP = Duration.ofHours(1);

  private static final int STEPS_AHEAD = 24;

  private record Prepared(
      Model model, Conditions conditions, boolean geometric, Corrector corrector) {}

  private record Redone(WeatherEntry weather, Sensor sensor, Model model, SensorAtmosphere air) {}

  private final FrameContextReader journal;
  private final Map<Integer, Prepared> prepared = new HashMap<>();
  private final Map<Integer, Redone> redone = new HashMap<>();
  private final CorrectedFrame result = new CorrectedFrame();
  private final UnsafeBuffer original = new UnsafeBuffer(new byte[Measurement.MOST_ORIGINAL_BYTES]);
  private boolean usedSoundings;

  public FrameRecomputer(FrameContextReader journal) {
    this.journal = journal;
  }

  /** Recomputes the present frame as it was. Returns null if its weather or settings are lost. */
  public @Nullable CorrectedFrame again(CorrectedFrame frame) {
    Sensor sensor = journal.sensor();
    SensorAtmosphere air = journal.atmosphere();
    if (sensor == null || air == null) {
      return null;
    }
    correct(frame, sensor, sensor.model(), air).atmosphere(air.atmosphere());
    if (VerificationSummary.agree(frame, result)) {
      return result;
    }
    // The daemon traces a near target while its table is being extended, and does not record that.
    Objects.requireNonNull(prepared.get(sensor.id()))
        .corrector()
        .fillByTracing(result, air.surface(), journal.arrivedNs());
    return VerificationSummary.agree(frame, keepLate(frame))
        ? result
        : correct(frame, sensor, sensor.model(), air).atmosphere(air.atmosphere());
  }

  /**
   * Recomputes the present frame with the weather of its time but another model or sounding.
   * Returns null if its weather or settings are lost.
   *
   * @param name null for the sensor's own model
   * @param soundings the nearest in time is used; without one, the journal's own
   * @throws IllegalArgumentException if the model does not suit the sensor
   */
  @SuppressWarnings("ReferenceEquality") // each entry is read once
  public @Nullable CorrectedFrame otherwise(
      CorrectedFrame frame, @Nullable ModelName name, SoundingCatalogue soundings) {
    Sensor sensor = journal.sensor();
    SettingsEntry settings = journal.settings();
    WeatherEntry weather = journal.weather();
    if (sensor == null || settings == null || weather == null) {
      return null;
    }
    Redone last = redone.get(sensor.id());
    if (last == null || last.weather() != weather || last.sensor() != sensor) {
      Model model =
          name == null || name == sensor.model().name()
              ? sensor.model()
              : name == ModelName.RAY_TRACE ? settings.tracer() : name.model();
      String objection = model.name().objection(sensor.isLaser());
      if (objection != null) {
        throw new IllegalArgumentException(
            sensor.name() + ": " + objection + "; choose the sensors with --sensor");
      }
      SurfaceWeather surface =
          weather
              .under(settings)
              .surface(model, sensor.isLaser(), weather.monotonicNs(), frame.timeNs());
      surface = sensor.transferFrom(settings.site()).apply(surface, sensor.isLaser());
      Conditions conditions =
          new Conditions(sensor.siteAt(settings.site()), surface.weather(), sensor.wavelengthNm());
      if (model.usesSoundings()) {
        Instant time =
            Instant.EPOCH.plusNanos(
                frame.timeNs() > SensorAtmosphere.EARLIEST_TIME_NS
                    ? frame.timeNs()
                    : weather.timeNs());
        Sounding given = nearest(soundings, settings.site(), time);
        usedSoundings |= given != null;
        conditions = conditions.at(time, given == null ? journal.sounding() : given);
      }
      SensorAtmosphere air = new SensorAtmosphere(conditions, surface, weather.atmosphere());
      last = new Redone(weather, sensor, model, air);
      redone.put(sensor.id(), last);
    }
    return correct(frame, sensor, last.model(), last.air());
  }

  /** Whether any of the soundings that were given has served. */
  public boolean hasUsedSoundings() {
    return usedSoundings;
  }

  private static @Nullable Sounding nearest(SoundingCatalogue soundings, Site site, Instant time) {
    return IntStream.rangeClosed(0, STEPS_AHEAD)
        .mapToObj(
            i ->
                soundings.latest(
                    "", site.latitudeDeg(), site.longitudeDeg(), time.plus(STEP.multipliedBy(i))))
        .filter(Objects::nonNull)
        .min(
            Comparator.comparing(
                s -> Duration.between(Objects.requireNonNullElse(s.time(), time), time).abs()))
        .orElse(null);
  }

  @SuppressWarnings("ReferenceEquality") // a model has no value to compare
  private CorrectedFrame correct(
      CorrectedFrame frame, Sensor sensor, Model model, SensorAtmosphere air) {
    Prepared last = prepared.get(sensor.id());
    if (last == null
        || last.model() != model
        || last.geometric() != sensor.geometric()
        || !last.conditions().equals(air.conditions())) {
      Corrector corrector =
          new Corrector(model.name(), model.prepare(air.conditions()), sensor.geometric());
      last = new Prepared(model, air.conditions(), sensor.geometric(), corrector);
      prepared.put(sensor.id(), last);
    }
    result.copy(frame);
    frame.writeOriginal(original, 0);
    result.readOriginal(original, 0, frame.originalBytes());
    last.corrector()
        .correct(result, air.surface(), journal.arrivedNs(), sample -> journal.trackRateDps());
    return keepLate(frame);
  }

  private CorrectedFrame keepLate(CorrectedFrame frame) {
    return result.flags(result.flags() | (frame.flags() & FrameFlag.LATE.mask()));
  }
}
