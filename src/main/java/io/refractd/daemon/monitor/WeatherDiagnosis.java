package io.refractd.daemon.monitor;

import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.source.SourceKind;
import io.refractd.atmosphere.source.SourceKinds;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SourceRating;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.daemon.engine.EngineCounters;
import io.refractd.daemon.monitor.StatusReport.State;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the state of the weather at one moment, and of each of its sources. */
record WeatherDiagnosis(RunningStation running, long nowNs) {
  private static final int LACK_FLAGS =
      FrameFlag.NO_WEATHER.mask()
          | FrameFlag.STALE_WEATHER.mask()
          | FrameFlag.PARTIAL_WEATHER.mask();

  /** The frame flags that the weather's status explains. */
  static final int FLAGS = LACK_FLAGS | FrameFlag.DOUBTFUL_WEATHER.mask();

  /** The supplier is asked for the cause only if weather is missing or stale. */
  StatusReport.WeatherStatus status(Supplier<String> causeOfLack) {
    EngineCounters.AirInUse now = running.counters().air();
    int flags =
        now.surfaces().stream().mapToInt(s -> s.flagsAt(nowNs, tagNs())).reduce(0, (a, b) -> a | b);
    OptionalLong ageNs =
        now.surfaces().stream()
            .filter(s -> !FrameFlag.NO_WEATHER.isIn(s.flags()) && s.maxAgeNs() != Long.MAX_VALUE)
            .mapToLong(surface -> surface.ageNs(nowNs, tagNs()))
            .max();
    List<StatusReport.WeatherSource> sources = now.ratings().stream().map(this::source).toList();
    String troubles =
        sources.stream()
            .filter(source -> source.state().compareTo(State.OK) > 0)
            .map(s -> s.quantity() + " from " + s.input() + ": " + s.reason())
            .collect(Collectors.joining("; "));
    State state = troubles.isEmpty() ? State.OK : State.WARNING;
    String reason =
        !troubles.isEmpty()
            ? troubles
            : ageNs.isPresent()
                ? "the oldest reading is " + spell(ageNs.getAsLong()) + " old"
                : "no model needs it";
    if ((flags & LACK_FLAGS) != 0) {
      boolean stale = FrameFlag.STALE_WEATHER.isIn(flags);
      state = stale || !running.station().weather().fallbackGiven() ? State.ALARM : State.WARNING;
      reason =
          stale && now.surfaces().stream().noneMatch(this::isSilent)
              ? "the weather's own tags are "
                  + spell(ageNs.orElse(0))
                  + " from the samples': a backlog, or a wrong clock"
              : lacking(now.selected(), stale)
                  + (stale ? " for " + spell(ageNs.orElse(0)) : " yet")
                  + ": "
                  + causeOfLack.get();
    }
    if (FrameFlag.DOUBTFUL_WEATHER.isIn(flags)) {
      state = State.ALARM;
      reason =
          String.join("; ", now.known().doubts(running.station().sensors()))
              + ((flags & LACK_FLAGS) == 0 ? "" : "; " + reason);
    }
    Weather values = now.weather();
    return new StatusReport.WeatherStatus(
        state,
        reason,
        values.pressureHpa(),
        values.temperatureC(),
        values.humidityPct(),
        StationDiagnosis.known(values.refractivityN()),
        StationDiagnosis.known(values.zenithDelayM()),
        ageNs.isPresent() ? Moment.seconds(ageNs.getAsLong()) : null,
        maxAgeNs() / 1e9,
        soundingAgeS(now.known()),
        Stream.concat(sources.stream(), SourceKinds.ALL.stream().flatMap(this::files)).toList());
  }

  private @Nullable Double soundingAgeS(Knowledge known) {
    Sounding sonde = known.sonde();
    Instant launched = sonde == null ? null : sonde.time();
    return launched == null
        ? null
        : Math.abs(
            Math.rint(known.occasion().at(nowNs, 0).timeNs() / 1e9) - launched.getEpochSecond());
  }

  private Stream<StatusReport.WeatherSource> files(SourceKind<?> kind) {
    return running.standing(kind).entries().stream()
        .map(
            one ->
                new StatusReport.WeatherSource(
                    one.quantity(),
                    one.name(),
                    one.value(),
                    Math.rint(one.ageS()),
                    one.inUse(),
                    one.isCurrent() ? State.OK : State.IDLE,
                    one.reason()));
  }

  private boolean isSilent(SurfaceWeather surface) {
    return FrameFlag.STALE_WEATHER.isIn(surface.flagsAt(nowNs, 0));
  }

  private String lacking(SelectedWeather selected, boolean stale) {
    List<String> names =
        Quantity.USUAL.stream()
            .filter(
                quantity -> {
                  WeatherReading reading = selected.get(quantity);
                  return reading == null ? !stale : stale && isStale(reading);
                })
            .map(Quantity::stem)
            .toList();
    return "no "
        + (names.size() % Quantity.USUAL.size() == 0 ? "weather" : String.join(" or ", names));
  }

  private StatusReport.WeatherSource source(SourceRating rating) {
    WeatherReading reading = rating.reading();
    WeatherSuspicion suspicion = reading.suspicion();
    boolean used = rating.role() == SourceRating.Role.IN_USE;
    long ageNs = reading.ageNs(nowNs, tagNs());
    State state = State.OK;
    String reason = rating.reason();
    if (isStale(reading) || rating.role() == SourceRating.Role.STALE) {
      // A refractivity or a zenith delay is an extra, which is no fault when it is stale.
      boolean extra = !Quantity.USUAL.contains(rating.kind());
      state = extra ? State.IDLE : State.WARNING;
      reason = (used && !extra ? reason + ", but it is " : "it is ") + spell(ageNs) + " old";
    } else if (suspicion != null) {
      state = used ? State.ALARM : State.WARNING;
      reason += ", but " + suspicion.cause();
    } else if (rating.role() == SourceRating.Role.DISAGREES) {
      state = State.WARNING;
    }
    return new StatusReport.WeatherSource(
        rating.kind().key(),
        rating.source(),
        Double.parseDouble(
            Decimals.fixed(rating.value(), Quantity.GNSS.contains(rating.kind()) ? 6 : 3)),
        Moment.seconds(ageNs),
        used && (state != State.IDLE || stillCounts(rating.kind())),
        state,
        reason);
  }

  private boolean stillCounts(Quantity kind) {
    return Quantity.GNSS.contains(kind)
        && running.counters().air().selected().extra(kind, nowNs, tagNs()) != null;
  }

  private boolean isStale(WeatherReading reading) {
    return reading.ageNs(nowNs, tagNs()) > maxAgeNs();
  }

  private long tagNs() {
    return running.counters().tagNs(nowNs);
  }

  private long maxAgeNs() {
    return running.station().weather().maxAgeNs();
  }

  private static String spell(long ageNs) {
    return StatusReport.spell(Moment.seconds(ageNs));
  }
}
