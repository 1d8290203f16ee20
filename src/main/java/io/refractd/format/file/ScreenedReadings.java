package io.refractd.format.file;

import io.refractd.sample.weather.ReadingCheck;
import io.refractd.sample.weather.ReadingCheck.Outcome;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.sample.weather.ZeroReadingCheck;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One weather sensor's sound readings of one quantity, and the times at which it is suspect. */
final class ScreenedReadings {
  private final TimeSeries readings = new TimeSeries();

  /** Each entry holds from its time until the next. */
  private final NavigableMap<Long, Optional<WeatherSuspicion>> suspicions = new TreeMap<>();

  /**
   * Judges a file's readings in the order of their times, as if they came live. Unlike the daemon,
   * this can go back for the first readings of a step once the step has proved real.
   *
   * @param dead whether the reading at a time is one of a dead sensor's zeros
   */
  static ScreenedReadings screen(
      Quantity quantity,
      TimeSeries all,
      LongPredicate dead,
      WeatherPolicy policy,
      FileRemarks remarks) {
    ScreenedReadings screened = new ScreenedReadings();
    ReadingCheck check = new ReadingCheck(quantity);
    BitSet sound = new BitSet();
    BitSet zeros = new BitSet();
    for (int i = 0; i < all.size(); i++) {
      Outcome outcome =
          ZeroReadingCheck.isZero(quantity, all.value(i)) && dead.test(all.timeNs(i))
              ? Outcome.DEAD
              : check.judge(all.value(i), all.timeNs(i), false, policy);
      if (outcome == Outcome.STEP) {
        // No earlier reading confirms a file's first one, so it is dropped if a different level
        // follows and lasts.
        if (sound.nextSetBit(0) == sound.length() - 1) {
          sound.clear();
        }
        for (int j = i, left = ReadingCheck.READINGS_FOR_A_STEP; left > 0; left--) {
          sound.set(j);
          j = zeros.previousClearBit(j - 1);
        }
      }
      sound.set(i, outcome == Outcome.TAKEN || outcome == Outcome.STEP);
      zeros.set(i, outcome == Outcome.DEAD);
      if (sound.get(i)) {
        screened.suspect(all.timeNs(i), check.suspicion(policy));
      }
    }
    boolean alone = sound.cardinality() == 1;
    for (int i = 0; i < all.size(); i++) {
      if (sound.get(i)) {
        screened.readings.add(all.timeNs(i), all.value(i));
      } else if (!zeros.get(i)) {
        remarks.complain(0, spike(quantity, all.value(i), all.timeNs(i)));
        if (alone) {
          double error = Math.abs(all.value(i) - all.value(sound.nextSetBit(0)));
          screened.suspect(
              all.timeNs(sound.nextSetBit(0)),
              new WeatherSuspicion(
                  error, "the readings of " + quantity.key() + " contradict each other"));
        }
      } else if (i == 0 || !zeros.get(i - 1)) {
        remarks.complain(
            0, "from " + DayTime.show(all.timeNs(i)) + ", " + ZeroReadingCheck.complaint(quantity));
      }
    }
    return screened;
  }

  boolean isEmpty() {
    return readings.size() == 0;
  }

  /** Files that only meet, as at midnight, do not overlap. */
  boolean overlaps(ScreenedReadings other) {
    return (startNs() < other.endNs() && other.startNs() < endNs()) || startNs() == other.startNs();
  }

  void join(ScreenedReadings other) {
    for (int i = 0; i < other.readings.size(); i++) {
      readings.add(other.readings.timeNs(i), other.readings.value(i));
    }
    suspicions.putAll(other.suspicions);
  }

  TimeSeries.Span around(long timeNs) {
    return Objects.requireNonNull(readings.around(timeNs));
  }

  @Nullable WeatherSuspicion suspicion(long timeNs) {
    Map.Entry<Long, Optional<WeatherSuspicion>> entry = suspicions.floorEntry(timeNs);
    return (entry == null ? suspicions.firstEntry() : entry).getValue().orElse(null);
  }

  private void suspect(long timeNs, @Nullable WeatherSuspicion suspicion) {
    Optional<WeatherSuspicion> now = Optional.ofNullable(suspicion);
    if (suspicions.isEmpty() || !suspicions.lastEntry().getValue().equals(now)) {
      suspicions.put(timeNs, now);
    }
  }

  private long startNs() {
    return readings.timeNs(0);
  }

  private long endNs() {
    return readings.timeNs(readings.size() - 1);
  }

  private static String spike(Quantity quantity, double value, long timeNs) {
    return "%s %s at %s is a spike, and is left out"
        .formatted(quantity.key(), Decimals.plain(value), DayTime.show(timeNs));
  }
}
