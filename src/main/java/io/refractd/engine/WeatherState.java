package io.refractd.engine;

import static java.lang.Double.NaN;

import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.config.WeatherPolicy;
import io.refractd.frame.Flag;
import io.refractd.frame.Values;
import io.refractd.model.Model;
import io.refractd.unit.Quantity;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The latest of each weather quantity. They arrive, are judged and age one by one. */
public final class WeatherState {
  /** Hears what is wrong with a reading. */
  public interface Objections {
    /** The quantity was not taken. */
    void refused(Quantity quantity, String cause);

    /** The quantity was taken as given. */
    void doubted(String cause);
  }

  /** One quantity, and when it came, on the monotonic clock. */
  public record Held(Quantity quantity, double value, long arrivedNs) {}

  private final Weather fallback;
  private final long maxAgeNs;
  private final @Nullable SensorWatch watch;

  /** Dew point and wet bulb are kept under humidity: the latest of the three counts. */
  private final Map<Quantity, Held> latest = new EnumMap<>(Quantity.class);

  /** For one row of a file, whose readings have no history and are at the instrument's height. */
  public WeatherState(Weather fallback, long maxAgeNs) {
    this(fallback, maxAgeNs, null);
  }

  public WeatherState(WeatherPolicy policy) {
    this(policy.fallback(), policy.maxAgeNs(), new SensorWatch(policy));
  }

  private WeatherState(Weather fallback, long maxAgeNs, @Nullable SensorWatch watch) {
    this.fallback = fallback;
    this.maxAgeNs = maxAgeNs;
    this.watch = watch;
  }

  /** What has been taken, as it will be used. {@link #restore} takes it back. */
  public List<Held> held() {
    return List.copyOf(latest.values());
  }

  /** Takes up what an earlier state held, with no judging or reducing. */
  public void restore(List<Held> held) {
    held.forEach(
        one ->
            latest.put(
                Quantity.MOISTURE.contains(one.quantity()) ? Quantity.HUMIDITY : one.quantity(),
                one));
  }

  /** What an operator should know now, such as a stuck sensor. */
  public List<String> warnings(long nowNs) {
    return watch == null ? List.of() : watch.warnings(nowNs);
  }

  public void accept(Values reading, long nowNs, Objections objections) {
    boolean moistureTaken = false;
    boolean pressureTaken = false;
    for (Quantity quantity : Quantity.WEATHER) {
      boolean moisture = Quantity.MOISTURE.contains(quantity);
      if (!reading.has(quantity) || (moisture && moistureTaken)) {
        continue;
      }
      Held held = new Held(quantity, reading.get(quantity), nowNs);
      String cause = implausibility(held);
      cause = cause == null && watch != null ? watch.judge(held, objections) : cause;
      if (cause != null) {
        objections.refused(quantity, cause);
        continue;
      }
      if (quantity == Quantity.HUMIDITY && held.value() > 0 && held.value() < 1) {
        objections.doubted(
            "humidity_pct " + held.value() + " is taken as a percentage, not as a fraction");
      }
      if (quantity == Quantity.WET_BULB && latest.containsKey(Quantity.TEMPERATURE)) {
        // A wet bulb means something only beside the temperature of its own moment.
        held =
            new Held(
                Quantity.DEW_POINT, Vapour.dewPointC(temperatureC(), humidityPct(held)), nowNs);
      }
      latest.put(moisture ? Quantity.HUMIDITY : quantity, held);
      moistureTaken |= moisture;
      pressureTaken |= quantity == Quantity.PRESSURE;
    }
    if (pressureTaken && watch != null) {
      // Last, so that the column of air has this reading's own temperature.
      Held moisture = latest.get(Quantity.HUMIDITY);
      double humidityPct =
          moisture == null
              ? fallback.humidityPct()
              : Math.max(0, Math.min(100, humidityPct(moisture)));
      Weather air = new Weather(pressureHpa(), temperatureC(), humidityPct, NaN, NaN);
      latest.put(
          Quantity.PRESSURE,
          new Held(Quantity.PRESSURE, watch.atInstrumentHpa(air, objections), nowNs));
    }
  }

  /** When a quantity last came. Humidity stands for dew point and wet bulb too. */
  OptionalLong arrivedNs(Quantity quantity) {
    Held held = latest.get(quantity);
    return held == null ? OptionalLong.empty() : OptionalLong.of(held.arrivedNs());
  }

  /** The weather for a model on a laser or a radar, with gaps filled from the fallback. */
  public Surface surface(Model model, boolean laser, long nowNs) {
    if (!model.needsWeather()) {
      return new Surface(
          fallback, 0, nowNs, Long.MAX_VALUE, Surface.Doubt.NONE, Surface.Doubt.NONE);
    }
    int count = 0;
    long oldestNs = nowNs;
    for (Quantity quantity : List.of(Quantity.PRESSURE, Quantity.TEMPERATURE, Quantity.HUMIDITY)) {
      Held held = latest.get(quantity);
      if (held != null) {
        count++;
        oldestNs = held.arrivedNs() - oldestNs < 0 ? held.arrivedNs() : oldestNs;
      }
    }
    int flags = count == 0 ? Flag.NO_WEATHER.mask() : count < 3 ? Flag.PARTIAL_WEATHER.mask() : 0;
    double refractivityN = count == 0 ? fallback.refractivityN() : NaN;
    Held refractivity =
        laser || !model.acceptsRefractivity() ? null : latest.get(Quantity.REFRACTIVITY);
    if (refractivity != null && (count == 0 || isFresh(refractivity, nowNs))) {
      refractivityN = refractivity.value();
      flags = 0;
      oldestNs = refractivity.arrivedNs();
    }
    Held moisture = latest.get(Quantity.HUMIDITY);
    Held delay = latest.get(Quantity.ZENITH_DELAY);
    // A dew point can outlive the temperature that it came with; the air is then saturated.
    double humidityPct =
        moisture == null ? fallback.humidityPct() : Math.min(100, humidityPct(moisture));
    if (humidityPct < 0) {
      humidityPct = fallback.humidityPct();
      flags |= Flag.PARTIAL_WEATHER.mask();
    }
    Weather weather =
        new Weather(
            pressureHpa(),
            temperatureC(),
            humidityPct,
            refractivityN,
            delay != null && isFresh(delay, nowNs) ? delay.value() : NaN);
    Surface.Doubt filled =
        flags == 0
            ? Surface.Doubt.NONE
            : Surface.Doubt.of(
                !latest.containsKey(Quantity.PRESSURE),
                !latest.containsKey(Quantity.TEMPERATURE),
                moisture == null,
                laser);
    return new Surface(
        weather, flags, oldestNs, maxAgeNs, filled, Surface.Doubt.of(true, true, true, laser));
  }

  private @Nullable String implausibility(Held held) {
    Quantity quantity = held.quantity();
    if (quantity.isImpossible(held.value())) {
      return quantity.complaint(held.value());
    }
    if (quantity == Quantity.PRESSURE && watch != null && watch.couldBeImpossible(held.value())) {
      return "pressure_hpa " + held.value() + " cannot be brought to the instrument's height";
    }
    if (Quantity.MOISTURE.contains(quantity)
        && latest.containsKey(Quantity.TEMPERATURE)
        && Quantity.HUMIDITY.isImpossible(humidityPct(held))) {
      return quantity.key() + " " + held.value() + " cannot be in air at " + temperatureC() + " C";
    }
    return null;
  }

  private boolean isFresh(Held held, long nowNs) {
    return nowNs - held.arrivedNs() <= maxAgeNs;
  }

  private double humidityPct(Held moisture) {
    return switch (moisture.quantity()) {
      case DEW_POINT -> Vapour.humidityPctFromDewPoint(temperatureC(), moisture.value());
      case WET_BULB ->
          Vapour.humidityPctFromWetBulb(pressureHpa(), temperatureC(), moisture.value());
      default -> moisture.value();
    };
  }

  private double pressureHpa() {
    Held held = latest.get(Quantity.PRESSURE);
    return held == null ? fallback.pressureHpa() : held.value();
  }

  private double temperatureC() {
    Held held = latest.get(Quantity.TEMPERATURE);
    return held == null ? fallback.temperatureC() : held.value();
  }
}
