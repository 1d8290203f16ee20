package io.refractd.daemon.journal;

import io.refractd.sample.frame.WeatherSuspicion;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.WeatherMargins;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherReading;
import io.refractd.support.unit.Quantity;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The weather readings in use at one moment, whose time is given on both clocks.
 *
 * @param accuracy of the weather sensors, as the station file gave it
 */
public record WeatherEntry(
    long timeNs,
    long monotonicNs,
    long atmosphere,
    double barometerAboveM,
    List<WeatherReading> held,
    WeatherMargins accuracy) {
  /** The age of weather whose age cannot be known; it is stale under any settings. */
  private static final long UNKNOWN_AGE_NS = TimeUnit.DAYS.toNanos(365L * 40);

  byte[] encode() {
    return PayloadFields.encode(4096, this::write);
  }

  private void write(ByteBuffer out) {
    out.putLong(timeNs).putLong(monotonicNs).putLong(atmosphere);
    out.putDouble(barometerAboveM).putInt(held.size());
    for (WeatherReading one : held) {
      PayloadFields.putText(out, one.quantity().key());
      out.putDouble(one.value()).putLong(one.arrivedNs());
    }
    out.putDouble(accuracy.pressureHpa()).putDouble(accuracy.temperatureC());
    out.putDouble(accuracy.humidityPct());
    for (WeatherReading one : held) {
      WeatherSuspicion suspicion = one.suspicion();
      out.putLong(one.tagNs()).putDouble(suspicion == null ? 0 : suspicion.error());
      PayloadFields.putText(out, suspicion == null ? "" : suspicion.cause());
    }
  }

  static WeatherEntry read(ByteBuffer in) {
    long timeNs = in.getLong();
    long monotonicNs = in.getLong();
    long atmosphere = in.getLong();
    double barometerAboveM = in.getDouble();
    List<WeatherReading> held = new ArrayList<>();
    for (int left = PayloadFields.count(in); left > 0; left--) {
      held.add(
          new WeatherReading(
              quantity(PayloadFields.text(in)), in.getDouble(), in.getLong(), 0, null));
    }
    WeatherMargins accuracy = WeatherPolicy.DEFAULT.accuracy();
    // Format 1 ends here.
    if (in.remaining() >= 3 * Double.BYTES) {
      accuracy = new WeatherMargins(in.getDouble(), in.getDouble(), in.getDouble());
      held.replaceAll(
          one -> {
            long tagNs = in.getLong();
            double error = in.getDouble();
            String cause = PayloadFields.text(in);
            WeatherSuspicion doubt = cause.isEmpty() ? null : new WeatherSuspicion(error, cause);
            return new WeatherReading(one.quantity(), one.value(), one.arrivedNs(), tagNs, doubt);
          });
    }
    return new WeatherEntry(
        timeNs, monotonicNs, atmosphere, barometerAboveM, List.copyOf(held), accuracy);
  }

  /** The weather as it was in force, under the settings of that time. */
  public SelectedWeather under(SettingsEntry settings) {
    WeatherPolicy policy =
        WeatherPolicy.DEFAULT
            .withFallback(settings.fallback())
            .atHeight(settings.site().heightM(), false)
            .staleAfter(settings.maxAgeNs())
            .withAccuracy(accuracy);
    return new SelectedWeather(held, policy);
  }

  /** The weather, with its times of arrival moved to the monotonic clock of now. */
  List<WeatherReading> asOf(long nowTimeNs, long nowMonotonicNs, boolean sameBoot) {
    // Within one boot, use the monotonic clock, which a step of the wall clock cannot upset.
    long passedNs =
        sameBoot && nowMonotonicNs - monotonicNs >= 0
            ? nowMonotonicNs - monotonicNs
            : nowTimeNs - timeNs;
    long thenNs = nowMonotonicNs - (passedNs < 0 ? UNKNOWN_AGE_NS : passedNs);
    List<WeatherReading> moved = new ArrayList<>();
    for (WeatherReading one : held) {
      long cameNs = thenNs - Math.min(UNKNOWN_AGE_NS, monotonicNs - one.arrivedNs());
      moved.add(
          new WeatherReading(one.quantity(), one.value(), cameNs, one.tagNs(), one.suspicion()));
    }
    return moved;
  }

  private static Quantity quantity(String key) {
    return Quantity.READINGS.stream()
        .filter(quantity -> quantity.key().equals(key))
        .findAny()
        .orElseThrow();
  }
}
