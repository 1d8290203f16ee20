package io.refractd.atmosphere.surface;

import io.refractd.air.Vapour;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.sample.weather.ReadingCheck;
import io.refractd.sample.weather.SensorHistory;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.ZeroReadingCheck;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One input's weather: it screens each reading, and keeps the latest of each quantity. */
public final class WeatherSource {
  private final String name;
  private final boolean seaLevel;
  private final boolean measured;
  private final SensorHistory history = new SensorHistory();
  private final Map<Quantity, WeatherReading> latest = new EnumMap<>(Quantity.class);
  private boolean declaresStationPressure;
  private long lastTagNs;
  private long lastArrivedNs;
  private long leapsNs;

  /** Its tags less their times of arrival, before they last leapt ahead; NaN if they never did. */
  private double offsetBeforeLeapNs = Double.NaN;

  /**
   * Starts with no readings.
   *
   * @param seaLevel whether its pressure is reduced to sea level, as an altimeter setting is
   */
  public WeatherSource(String name, boolean seaLevel) {
    this(name, seaLevel, true);
  }

  private WeatherSource(String name, boolean seaLevel, boolean measured) {
    this.name = name;
    this.seaLevel = seaLevel;
    this.measured = measured;
  }

  /** For weather that a user states, which may well be dry air at 0 °C. */
  public static WeatherSource stated() {
    return new WeatherSource("", false, false);
  }

  public String name() {
    return name;
  }

  /** Whether it has taken any part of the reading that came at this time. */
  public boolean hasTaken(long arrivedNs) {
    return latest.values().stream().anyMatch(one -> one.arrivedNs() == arrivedNs);
  }

  void forgetPressure() {
    latest.remove(Quantity.PRESSURE);
    history.forget(Quantity.PRESSURE);
  }

  boolean isPressureReduced() {
    return seaLevel && !declaresStationPressure;
  }

  /** The latest reading of a {@link WeatherReading#kind}, or null. */
  @Nullable WeatherReading latest(Quantity kind, WeatherPolicy policy) {
    WeatherReading reading = latest.get(kind);
    return reading == null || !measured
        ? reading
        : reading.suspected(history.suspicion(reading.quantity(), policy));
  }

  /**
   * Takes what is sound in a reading.
   *
   * @param station the weather in use, for a sensor that reports no temperature or pressure
   */
  void accept(
      QuantityValues values,
      long nowNs,
      SelectedWeather station,
      WeatherPolicy policy,
      ReadingFaultListener objections) {
    boolean moistureTaken = false;
    for (Quantity quantity : Quantity.READINGS) {
      boolean moisture = Quantity.MOISTURE.contains(quantity);
      if (!values.has(quantity)
          || (moisture && moistureTaken)
          || (quantity == Quantity.PRESSURE && isOutranked(values))) {
        continue;
      }
      WeatherReading reading =
          new WeatherReading(
              quantity, values.get(quantity), nowNs, values.timeNs(), values.suspicion(quantity));
      if (isFromBacklog(reading, policy)) {
        objections.doubted("a reading is older than the one before it, and is passed over");
        continue;
      }
      WeatherReading own = latest.get(Quantity.TEMPERATURE);
      WeatherReading thermometer =
          own != null && values.has(Quantity.TEMPERATURE) ? own : station.get(Quantity.TEMPERATURE);
      double temperatureC = thermometer == null ? Double.NaN : thermometer.value();
      double pressureHpa = valueOr(Quantity.PRESSURE, station.pressureHpa());
      String cause =
          measured && ZeroReadingCheck.gave(values, quantity)
              ? ZeroReadingCheck.complaint(quantity)
              : impossibility(reading, pressureHpa, temperatureC, policy);
      cause = cause != null ? cause : judge(reading, values.isUnchecked(), policy, objections);
      if (cause != null) {
        objections.refused(quantity, cause);
        continue;
      }

      latest.put(reading.kind(), lasting(reading, pressureHpa, temperatureC, policy));
      moistureTaken |= moisture;
    }
  }

  /**
   * A sensor that declares one of its pressures to be the station's sends the other one reduced. It
   * is never used again, so that it cannot take over unnoticed if the first stops.
   */
  private boolean isOutranked(QuantityValues values) {
    if (values.isStationPressure() && !declaresStationPressure) {
      declaresStationPressure = true;
      history.forget(Quantity.PRESSURE);
    }
    return declaresStationPressure && !values.isStationPressure();
  }

  /** Once the newer reading is stale the older one is taken, since a clock may have been reset. */
  private boolean isFromBacklog(WeatherReading reading, WeatherPolicy policy) {
    WeatherReading before = latest.get(reading.kind());
    return before != null
        && reading.tagNs() != 0
        && reading.tagNs() < before.tagNs()
        && reading.arrivedNs() - before.arrivedNs() <= policy.maxAgeNs()
        && !undoesLeap(reading, before.tagNs(), policy);
  }

  /** A clock that leapt ahead and is back was wrong, and must not shut out the right readings. */
  private boolean undoesLeap(WeatherReading reading, long lastNs, WeatherPolicy policy) {
    double offsetNs = (double) reading.tagNs() - reading.arrivedNs();
    return lastNs - reading.tagNs() > policy.maxAgeNs()
        && Math.abs(offsetNs - offsetBeforeLeapNs) <= policy.maxAgeNs();
  }

  private @Nullable String impossibility(
      WeatherReading reading, double pressureHpa, double temperatureC, WeatherPolicy policy) {
    Quantity quantity = reading.quantity();
    if (quantity.isImpossible(reading.value())) {
      return quantity.complaint(reading.value());
    }
    // Cold air makes the most of a difference in height.
    if (quantity == Quantity.PRESSURE
        && quantity.isImpossible(
            PressureReduction.atInstrumentHpa(
                reading.value(), isPressureReduced(), -100, 0, policy))) {
      return "pressure_hpa " + reading.value() + " cannot be brought to the instrument's height";
    }
    if (reading.kind() == Quantity.HUMIDITY
        && Quantity.HUMIDITY.isImpossible(
            SelectedWeather.humidityPct(reading, pressureHpa, temperatureC))) {
      return quantity.key() + " " + reading.value() + " cannot be in air at " + temperatureC + " C";
    }
    return null;
  }

  /** Why a possible value is refused all the same, or null if it is taken. */
  private @Nullable String judge(
      WeatherReading reading,
      boolean unchecked,
      WeatherPolicy policy,
      ReadingFaultListener objections) {
    Quantity quantity = reading.quantity();
    ReadingCheck check = history.of(quantity);
    double before = check.taken();
    return switch (check.judge(reading.value(), clockNs(reading, policy), unchecked, policy)) {
      case TAKEN -> null;
      case DEAD -> ZeroReadingCheck.complaint(quantity);
      case SPIKE -> jump(before, reading) + "; refused as a spike unless it lasts";
      case UNCONFIRMED ->
          jump(before, reading)
              + ", as if a character were lost; held until the next reading agrees";
      case STEP -> {
        objections.doubted(jump(before, reading) + ", and stays there; it is followed");
        yield null;
      }
    };
  }

  private static String jump(double before, WeatherReading reading) {
    return reading.quantity().key()
        + " jumps from "
        + Decimals.plain(before)
        + " to "
        + Decimals.plain(reading.value());
  }

  /** A wet bulb means something only beside the temperature of its own moment. */
  private WeatherReading lasting(
      WeatherReading reading, double pressureHpa, double temperatureC, WeatherPolicy policy) {

    if (reading.quantity() != Quantity.WET_BULB || Double.isNaN(temperatureC)) {
      return reading;
    }
    double humidityPct = SelectedWeather.humidityPct(reading, pressureHpa, temperatureC);
    return new WeatherReading(
            Quantity.DEW_POINT,
            Vapour.dewPointC(temperatureC, humidityPct),
            reading.arrivedNs(),
            reading.tagNs(),
            reading.suspicion())
        .suspected(history.suspicion(Quantity.WET_BULB, policy));
  }

  private double valueOr(Quantity kind, double otherwise) {
    WeatherReading reading = latest.get(kind);
    return reading == null ? otherwise : reading.value();
  }

  /**
   * A clock for judging changes. It runs with the monotonic one, and also leaps with the tags, as
   * when a logger sends a night's readings in a second.
   */
  private long clockNs(WeatherReading reading, WeatherPolicy policy) {
    if (reading.tagNs() != 0 && lastTagNs != 0) {
      long leapNs = reading.tagNs() - lastTagNs - (reading.arrivedNs() - lastArrivedNs);
      leapsNs += undoesLeap(reading, lastTagNs, policy) ? -leapNs : Math.max(0, leapNs);
      if (leapNs > policy.maxAgeNs()) {
        offsetBeforeLeapNs = (double) lastTagNs - lastArrivedNs;
      }
    }
    lastTagNs = reading.tagNs();
    lastArrivedNs = reading.arrivedNs();
    return reading.arrivedNs() + leapsNs;
  }
}
