package io.refractd.atmosphere.surface;

import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * One value of one weather quantity.
 *
 * @param arrivedNs when it came, on the monotonic clock
 * @param tagNs when its sensor says that it was measured, in POSIX time; 0 if it does not say
 * @param concern why it may be off, if there is a reason
 */
public record WeatherReading(
    Quantity quantity,
    double value,
    long arrivedNs,
    long tagNs,
    @Nullable WeatherSuspicion concern) {
  /** The concern, if it is one that raises a flag. */
  public @Nullable WeatherSuspicion suspicion() {
    return concern != null && concern.isFlagged() ? concern : null;
  }

  /** What it is filed under: a dew point or a wet bulb stands in for the humidity. */
  public Quantity kind() {
    return Quantity.MOISTURE.contains(quantity) ? Quantity.HUMIDITY : quantity;
  }

  /**
   * Its age: since it came, or the distance of its own tag from the samples' if that is more.
   *
   * @param tagNowNs the time by the samples' tags; 0 if that is unknown
   */
  public long ageNs(long nowNs, long tagNowNs) {
    return SurfaceWeather.ageNs(arrivedNs, tagNs, nowNs, tagNowNs);
  }

  /** The same reading, at other times. */
  public WeatherReading withTimes(long otherArrivedNs, long otherTagNs) {
    return new WeatherReading(quantity, value, otherArrivedNs, otherTagNs, concern);
  }

  WeatherReading withValue(double other) {
    return new WeatherReading(quantity, other, arrivedNs, tagNs, concern);
  }

  WeatherReading suspected(@Nullable WeatherSuspicion more) {
    return new WeatherReading(
        quantity, value, arrivedNs, tagNs, WeatherSuspicion.worse(concern, more));
  }
}
