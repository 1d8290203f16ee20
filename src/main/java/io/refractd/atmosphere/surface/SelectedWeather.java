package io.refractd.atmosphere.surface;

import static java.lang.Double.NaN;

import io.refractd.air.Persistence;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.SensorVote;
import io.refractd.sample.weather.WeatherLimits;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one reading of each quantity that is in use, with its pressure at the instrument's height. It
 * gives each model its weather.
 */
public record SelectedWeather(List<WeatherReading> readings, WeatherPolicy policy) {
  /** Weather that has gone stale can still belie another reading for this long. */
  private static final long WITNESS_NS = TimeUnit.HOURS.toNanos(1);

  public SelectedWeather {
    readings = List.copyOf(readings);
  }

  /** The same, doubting what the place cannot have and what contradicts the rest. */
  public SelectedWeather checked(long nowNs, long tagNowNs) {
    return new SelectedWeather(
        readings.stream().map(one -> one.suspected(objection(one, nowNs, tagNowNs))).toList(),
        policy);
  }

  /** The same, with those that come from a row of a file as old as it says. */
  public SelectedWeather aged(QuantityValues row) {
    return new SelectedWeather(
        readings.stream()
            .map(
                one ->
                    row.has(one.quantity())
                        ? one.withTimes(one.arrivedNs() - row.ageNs(one.quantity()), one.tagNs())
                        : one)
            .toList(),
        policy);
  }

  /**
   * The same, with readings that have been silent for too long drawn toward the usual weather. Tags
   * do not count, since one that is far off more likely means a wrong clock.
   */
  public SelectedWeather fadedToward(Supplier<@Nullable Weather> usual, long nowNs) {
    List<WeatherReading> next = new ArrayList<>(readings);
    for (Quantity kind : Quantity.USUAL) {
      WeatherReading one = get(kind);
      double hours =
          one == null ? 0 : Persistence.hours(nowNs - one.arrivedNs() - policy.maxAgeNs());
      Weather normal = hours > 0 ? usual.get() : null;
      double own = kind == Quantity.HUMIDITY ? humidityPct() : one == null ? NaN : one.value();
      if (one != null && normal != null && !kind.isImpossible(own)) {
        double lost = 1 - Persistence.SURFACE.correlation(hours, 0);
        double value = own + lost * (QuantityValues.of(normal).get(kind) - own);
        next.set(
            next.indexOf(one),
            new WeatherReading(kind, value, one.arrivedNs(), one.tagNs(), one.concern()));
      }
    }
    return new SelectedWeather(next, policy);
  }

  /** With one sensor's own readings, which serve unless they are stale and these are less so. */
  public SelectedWeather under(List<WeatherReading> own, long nowNs, long tagNowNs) {
    List<WeatherReading> next = new ArrayList<>(readings);
    for (WeatherReading one : own) {
      WeatherReading shared = get(one.kind());
      if (shared == null
          || isFresh(one, nowNs, tagNowNs)
          || one.ageNs(nowNs, tagNowNs) <= shared.ageNs(nowNs, tagNowNs)) {
        next.remove(shared);
        next.add(one);
      }
    }
    return new SelectedWeather(next, policy);
  }

  /** The reading of a {@link WeatherReading#kind}, or null if none has come. */
  public @Nullable WeatherReading get(Quantity kind) {
    return readings.stream().filter(one -> one.kind() == kind).findAny().orElse(null);
  }

  /** Whether anything is known of the air at the ground. */
  public boolean hasSurface() {
    return readings.stream()
        .anyMatch(
            one -> Quantity.USUAL.contains(one.kind()) || one.kind() == Quantity.REFRACTIVITY);
  }

  /**
   * With a reading from elsewhere. One of our own outranks it if that is fresh or younger, and is
   * doubted if they are of one time and differ.
   */
  public SelectedWeather orWith(WeatherReading other, long nowNs, long tagNowNs) {
    WeatherReading own = get(other.kind());
    long otherNs = other.ageNs(nowNs, tagNowNs);
    List<WeatherReading> next = new ArrayList<>(readings);
    next.remove(own);
    if (own != null && isFresh(own, nowNs, tagNowNs) && otherNs <= WITNESS_NS) {
      next.add(
          own.suspected(
              SensorVote.among(own.kind(), new double[] {own.value(), other.value()}, policy)
                  .suspicion()));
    } else {
      next.add(
          own != null && own.suspicion() == null && own.ageNs(nowNs, tagNowNs) < otherNs
              ? own
              : other);
    }
    return new SelectedWeather(next, policy);
  }

  /** How many of the readings are fresh. This does not allocate. */
  public int countFresh(long nowNs, long tagNowNs) {
    int count = 0;
    for (int i = 0; i < readings.size(); i++) {
      count += isFresh(readings.get(i), nowNs, tagNowNs) ? 1 : 0;
    }
    return count;
  }

  /** Why each of the suspect readings is suspect. */
  public List<String> doubts() {
    return readings.stream()
        .map(WeatherReading::suspicion)
        .filter(Objects::nonNull)
        .map(WeatherSuspicion::cause)
        .toList();
  }

  /**
   * The weather for a model on a laser or a radar, with gaps filled from the fallback.
   *
   * @param tagNowNs the time by the samples' tags; 0 if that is unknown
   */
  public SurfaceWeather surface(Model model, boolean laser, long nowNs, long tagNowNs) {
    Weather fallback = policy.fallback();
    if (!model.needsWeather()) {
      return SurfaceWeather.unused(fallback, nowNs);
    }
    List<WeatherReading> used = new ArrayList<>(readings);
    used.removeIf(one -> !Quantity.USUAL.contains(one.kind()));
    int flags =
        used.isEmpty()
            ? FrameFlag.NO_WEATHER.mask()
            : used.size() < 3 ? FrameFlag.PARTIAL_WEATHER.mask() : 0;
    double refractivityN = used.isEmpty() ? fallback.refractivityN() : NaN;
    WeatherReading refractivity =
        laser || !model.acceptsRefractivity() ? null : get(Quantity.REFRACTIVITY);
    boolean current = refractivity != null && isFresh(refractivity, nowNs, tagNowNs);
    // The air aloft is better told from full weather. A formula wants only the refractivity.
    boolean outranked = model.name() == ModelName.RAY_TRACE && isFull(nowNs, tagNowNs);
    boolean bare = refractivity != null && (used.isEmpty() || (current && !outranked));
    if (refractivity != null && bare) {
      refractivityN = refractivity.value();
      flags = 0;
      used.clear();
    }
    double humidityPct = humidityPct();
    if (humidityPct < 0) {
      humidityPct = fallback.humidityPct();
      flags |= FrameFlag.PARTIAL_WEATHER.mask();
    }
    WeatherReading delay = extra(Quantity.ZENITH_DELAY, nowNs, tagNowNs);
    double delayM = delay == null ? NaN : delay.value();
    double delayTrust =
        delay == null
            ? 0
            : Persistence.VAPOUR.correlation(Persistence.hours(delay.ageNs(nowNs, tagNowNs)), 0);
    Weather weather =
        new Weather(pressureHpa(), temperatureC(), humidityPct, refractivityN, delayM);
    CorrectionVariance errors =
        CorrectionVariance.ofMeasured(weather, bare ? policy.accuracy() : errors(), laser);
    if (refractivity != null && (bare || (current && refractivity.suspicion() != null))) {
      used.add(refractivity);
      errors = errors.plus(share(refractivity, true));
    }
    errors = flags == 0 ? errors : errors.plus(ofMissing(laser));
    long oldestNs = nowNs;
    for (WeatherReading one : used) {
      oldestNs = one.arrivedNs() - oldestNs < 0 ? one.arrivedNs() : oldestNs;
    }
    CorrectionVariance unknown = CorrectionVariance.ofUnknown(true, true, true, laser);
    if (delay != null && !laser && model.usesSoundings()) {
      // An old delay only weighs less. It does not make the weather stale.
      used.add(delay.withTimes(delay.arrivedNs(), 0));
      // Weather that is missing or suspect still counts in full.
      if (!bare && flags == 0 && doubts().isEmpty()) {
        errors = errors.besideMeasuredDelay(delayTrust);
        unknown = unknown.besideMeasuredDelay(delayTrust);
      }
      errors = errors.plus(share(delay, false));
    }
    long[] tagsNs =
        used.stream().mapToLong(WeatherReading::tagNs).filter(ns -> ns != 0).sorted().toArray();
    boolean doubtful = used.stream().anyMatch(one -> one.suspicion() != null);
    return new SurfaceWeather(
        weather,
        flags | (doubtful ? FrameFlag.DOUBTFUL_WEATHER.mask() : 0),
        oldestNs,
        tagsNs.length == 0 ? 0 : tagsNs[0],
        tagsNs.length == 0 ? 0 : tagsNs[tagsNs.length - 1],
        policy.maxAgeNs(),
        errors,
        unknown,
        delayTrust,
        null);
  }

  /**
   * A zenith delay or a gradient, while it has any weight. A suspect one serves only while fresh.
   */
  public @Nullable WeatherReading extra(Quantity kind, long nowNs, long tagNowNs) {
    WeatherReading reading = get(kind);
    return reading != null
            && (reading.suspicion() == null
                ? reading.ageNs(nowNs, tagNowNs) < Persistence.REACH.toNanos()
                : isFresh(reading, nowNs, tagNowNs))
        ? reading
        : null;
  }

  /** The next best source is a better guess than a reading that is stale or suspect. */
  public @Nullable WeatherReading sound(Quantity kind, long nowNs, long tagNowNs) {
    WeatherReading reading = get(kind);
    return reading != null && reading.suspicion() == null && isFresh(reading, nowNs, tagNowNs)
        ? reading
        : null;
  }

  double pressureHpa() {
    WeatherReading reading = get(Quantity.PRESSURE);
    return reading == null ? policy.fallback().pressureHpa() : reading.value();
  }

  double temperatureC() {
    WeatherReading reading = get(Quantity.TEMPERATURE);
    return reading == null ? policy.fallback().temperatureC() : reading.value();
  }

  /** A dew point can outlive the temperature that it came with; the air is then saturated. */
  double humidityPct() {
    WeatherReading moisture = get(Quantity.HUMIDITY);
    return moisture == null
        ? policy.fallback().humidityPct()
        : Math.min(100, humidityPct(moisture, pressureHpa(), temperatureC()));
  }

  /** Negative for a wet bulb that is impossibly cold. */
  static double humidityPct(WeatherReading moisture, double pressureHpa, double temperatureC) {
    return switch (moisture.quantity()) {
      case DEW_POINT -> Vapour.humidityPctFromDewPoint(temperatureC, moisture.value());
      case WET_BULB -> Vapour.humidityPctFromWetBulb(pressureHpa, temperatureC, moisture.value());
      default -> moisture.value();
    };
  }

  private @Nullable WeatherSuspicion objection(WeatherReading one, long nowNs, long tagNowNs) {
    if (one.kind() == Quantity.HUMIDITY) {
      return WeatherLimits.ofMoisture(humidityPct(), temperatureC(), policy);
    }
    if (one.kind() == Quantity.REFRACTIVITY
        && isFresh(one, nowNs, tagNowNs)
        && hasAllUsual(
            other -> isFresh(other, nowNs, tagNowNs) || nowNs - other.arrivedNs() <= WITNESS_NS)) {
      double ownN =
          WeatherTransfer.radioN(new Weather(pressureHpa(), temperatureC(), humidityPct()));
      return SensorVote.agree(one.kind(), one.value(), ownN, policy)
          ? null
          : new WeatherSuspicion(
              Math.abs(one.value() - ownN),
              "refractivity_n disagrees with the pressure, temperature and humidity");
    }
    return WeatherLimits.ofPlace(one.kind(), one.value(), policy);
  }

  /** Whether the three usual quantities are all there, and fresh. */
  private boolean isFull(long nowNs, long tagNowNs) {
    return hasAllUsual(one -> isFresh(one, nowNs, tagNowNs));
  }

  private boolean hasAllUsual(Predicate<WeatherReading> suits) {
    return humidityPct() >= 0
        && Quantity.USUAL.stream().map(this::get).allMatch(one -> one != null && suits.test(one));
  }

  private boolean isFresh(WeatherReading reading, long nowNs, long tagNowNs) {
    return reading.ageNs(nowNs, tagNowNs) <= policy.maxAgeNs();
  }

  private CorrectionVariance ofMissing(boolean laser) {
    return CorrectionVariance.ofUnknown(
        get(Quantity.PRESSURE) == null,
        get(Quantity.TEMPERATURE) == null,
        get(Quantity.HUMIDITY) == null,
        laser);
  }

  private WeatherMargins errors() {
    return new WeatherMargins(
        error(Quantity.PRESSURE), error(Quantity.TEMPERATURE), error(Quantity.HUMIDITY));
  }

  private double error(Quantity kind) {
    WeatherReading reading = get(kind);
    WeatherSuspicion suspicion = reading == null ? null : reading.concern();
    return reading == null
        ? 0
        : Math.hypot(policy.accuracy().of(kind), suspicion == null ? 0 : suspicion.error());
  }

  /** For a quantity that a correction is in proportion to. */
  private static CorrectionVariance share(@Nullable WeatherReading reading, boolean bendsToo) {
    WeatherSuspicion suspicion = reading == null ? null : reading.suspicion();
    double share = reading == null || suspicion == null ? 0 : suspicion.error() / reading.value();
    return CorrectionVariance.ofShares(share, bendsToo ? share : 0);
  }
}
