package io.refractd.journal;

import io.refractd.engine.WeatherState;
import io.refractd.unit.Quantity;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The weather that the daemon held at one moment, which is given on both clocks. */
record WeatherEntry(
    long timeNs,
    long monotonicNs,
    long atmosphere,
    double barometerAboveM,
    List<WeatherState.Held> held) {
  /** The age of weather whose age cannot be known; it is stale under any settings. */
  private static final long UNKNOWN_AGE_NS = TimeUnit.DAYS.toNanos(365L * 40);

  byte[] encode() {
    return Payloads.encode(
        1024,
        out -> {
          out.putLong(timeNs)
              .putLong(monotonicNs)
              .putLong(atmosphere)
              .putDouble(barometerAboveM)
              .putInt(held.size());
          for (WeatherState.Held one : held) {
            Payloads.putText(out, one.quantity().key());
            out.putDouble(one.value()).putLong(one.arrivedNs());
          }
        });
  }

  static WeatherEntry read(ByteBuffer in) {
    return new WeatherEntry(
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        Stream.generate(
                () ->
                    new WeatherState.Held(
                        quantity(Payloads.text(in)), in.getDouble(), in.getLong()))
            .limit(Payloads.count(in))
            .toList());
  }

  /** The weather, with its times of arrival moved to the monotonic clock of now. */
  List<WeatherState.Held> asOf(long nowTimeNs, long nowMonotonicNs, boolean sameBoot) {
    // Within one boot the monotonic clock runs on, and no step of the other one matters.
    long passedNs =
        sameBoot && nowMonotonicNs - monotonicNs >= 0
            ? nowMonotonicNs - monotonicNs
            : nowTimeNs - timeNs;
    long thenNs = nowMonotonicNs - (passedNs < 0 ? UNKNOWN_AGE_NS : passedNs);
    return held.stream()
        .map(
            one ->
                new WeatherState.Held(
                    one.quantity(),
                    one.value(),
                    thenNs - Math.min(UNKNOWN_AGE_NS, monotonicNs - one.arrivedNs())))
        .toList();
  }

  private static Quantity quantity(String key) {
    return Quantity.WEATHER.stream()
        .filter(quantity -> quantity.key().equals(key))
        .findAny()
        .orElseThrow();
  }
}
