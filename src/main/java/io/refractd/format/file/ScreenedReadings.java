package io.refractd.format.file;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.ReadingCheck;
import io.refractd.sample.weather.ReadingCheck.Outcome;
import io.refractd.sample.weather.SensorHistory;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.sample.weather.ZeroReadingCheck;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One weather sensor's sound readings of one quantity, and the times at which it is suspect. */
final class ScreenedReadings {
  private static final long ENDED = Long.MAX_VALUE;

  /** A sensor that has gone in and out of doubt this often stays in doubt, to bound the heap. */
  private static final int MOST_SUSPICIONS = 50_000;

  private final TimeSeries readings;

  /** Each entry holds from its time until the next. */
  private final NavigableMap<Long, Optional<WeatherSuspicion>> suspicions = new TreeMap<>();

  private boolean isEverSuspect;

  /** Many rows fall between the same two readings. Threads may race to set this. */
  private TimeSeries.@Nullable Span lastSpan;

  // Asking the readings for these would sort them again for each file that is joined.
  private long startNs;
  private long endNs;

  private ScreenedReadings(TimeSeries readings) {
    this.readings = readings;
  }

  /** Judges a file's readings in the order of their times, as if they came live. */
  static Map<Quantity, ScreenedReadings> screen(
      Map<Quantity, TimeSeries> file, WeatherPolicy policy, FileRemarks remarks) {
    SensorHistory history = new SensorHistory();
    List<Screening> all = new ArrayList<>();
    file.forEach((quantity, series) -> all.add(new Screening(quantity, series)));
    QuantityValues reading = new QuantityValues();
    for (long timeNs = earliestNs(all); timeNs != ENDED; timeNs = earliestNs(all)) {
      reading.clear().timeNs(timeNs);
      for (Screening one : all) {
        if (one.nextNs == timeNs) {
          reading.set(one.quantity, one.all.value(one.next));
        }
      }
      for (Screening one : all) {
        if (one.nextNs == timeNs) {
          one.judge(reading, history.of(one.quantity), policy);
        }
      }
      for (Screening one : all) {
        if (one.nextNs == timeNs) {
          one.advance(history.suspicion(one.quantity, policy));
        }
      }
    }
    Map<Quantity, ScreenedReadings> screened = new EnumMap<>(Quantity.class);
    all.forEach(one -> screened.put(one.quantity, one.finish(remarks)));
    screened.values().removeIf(one -> one.readings.size() == 0);
    return screened;
  }

  private static long earliestNs(List<Screening> all) {
    long timeNs = ENDED;
    for (Screening one : all) {
      timeNs = Math.min(timeNs, one.nextNs);
    }
    return timeNs;
  }

  /** Files that only meet, as at midnight, do not overlap. */
  boolean overlaps(ScreenedReadings other) {
    return (startNs < other.endNs && other.startNs < endNs) || startNs == other.startNs;
  }

  void join(ScreenedReadings other) {
    for (int i = 0; i < other.readings.size(); i++) {
      readings.add(other.readings.timeNs(i), other.readings.value(i));
    }
    lastSpan = null;
    suspicions.putAll(other.suspicions);
    isEverSuspect |= other.isEverSuspect;
    startNs = Math.min(startNs, other.startNs);
    endNs = Math.max(endNs, other.endNs);
  }

  TimeSeries.Span around(long timeNs) {
    TimeSeries.Span span = lastSpan;
    if (span != null && span.firstNs() < timeNs && timeNs < span.secondNs()) {
      return new TimeSeries.Span(
          timeNs, span.firstNs(), span.first(), span.secondNs(), span.second());
    }
    span = Objects.requireNonNull(readings.around(timeNs));
    lastSpan = span;
    return span;
  }

  /** A value is suspect if either of the readings that it is made of is. */
  @Nullable WeatherSuspicion suspicion(TimeSeries.Span span) {
    if (!isEverSuspect) {
      return null;
    }
    return WeatherSuspicion.worse(
        span.fraction() < 1 ? suspicion(span.firstNs()) : null,
        span.fraction() > 0 ? suspicion(span.secondNs()) : null);
  }

  private @Nullable WeatherSuspicion suspicion(long timeNs) {
    Map.Entry<Long, Optional<WeatherSuspicion>> entry = suspicions.floorEntry(timeNs);
    return (entry == null ? suspicions.firstEntry() : entry).getValue().orElse(null);
  }

  private void suspect(long timeNs, @Nullable WeatherSuspicion suspicion) {
    isEverSuspect |= suspicion != null;
    WeatherSuspicion last =
        !isEverSuspect || suspicions.isEmpty()
            ? null
            : suspicions.lastEntry().getValue().orElse(null);
    WeatherSuspicion now =
        suspicions.size() < MOST_SUSPICIONS ? suspicion : WeatherSuspicion.worse(last, suspicion);
    if (suspicions.isEmpty() || !Objects.equals(last, now)) {
      suspicions.put(timeNs, Optional.ofNullable(now));
    }
  }

  private static String spike(Quantity quantity, double value, long timeNs) {
    return "%s %s at %s is a spike, and is left out"
        .formatted(quantity.key(), Decimals.plain(value), DayTime.show(timeNs));
  }

  /** One quantity on its way through the checks. */
  private static final class Screening {
    final Quantity quantity;
    final TimeSeries all;
    int next;
    long nextNs;
    private final ScreenedReadings screened;
    private final BitSet sound = new BitSet();
    private final BitSet zeros = new BitSet();

    /** The earliest reading that the last judgement took. */
    private int takenFrom;

    Screening(Quantity quantity, TimeSeries all) {
      this.quantity = quantity;
      this.all = all;
      screened = new ScreenedReadings(all);
      moveTo(0);
    }

    private void moveTo(int index) {
      next = index;
      nextNs = index < all.size() ? all.timeNs(index) : ENDED;
    }

    /** Unlike the daemon, this can go back for the first readings of a step that has lasted. */
    void judge(QuantityValues reading, ReadingCheck check, WeatherPolicy policy) {
      Outcome outcome =
          ZeroReadingCheck.gave(reading, quantity)
              ? Outcome.DEAD
              : check.judge(reading.get(quantity), reading.timeNs(), false, policy);
      takenFrom = next;
      if (outcome == Outcome.STEP) {
        // No earlier reading confirms a file's first one, so it is dropped if a different level
        // follows and lasts.
        if (sound.nextSetBit(0) == sound.length() - 1) {
          sound.clear();
        }
        for (int left = ReadingCheck.READINGS_FOR_A_STEP - 1; left > 0; left--) {
          takenFrom = zeros.previousClearBit(takenFrom - 1);
          sound.set(takenFrom);
        }
      }
      sound.set(next, outcome == Outcome.TAKEN || outcome == Outcome.STEP);
      zeros.set(next, outcome == Outcome.DEAD);
    }

    void advance(@Nullable WeatherSuspicion suspicion) {
      if (sound.get(next)) {
        screened.suspect(all.timeNs(takenFrom), suspicion);
      }
      moveTo(next + 1);
    }

    ScreenedReadings finish(FileRemarks remarks) {
      boolean alone = sound.cardinality() == 1;
      for (int i = sound.nextClearBit(0); i < all.size(); i = sound.nextClearBit(i + 1)) {
        if (!zeros.get(i)) {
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
              0,
              "from " + DayTime.show(all.timeNs(i)) + ", " + ZeroReadingCheck.complaint(quantity));
        }
      }
      all.keepOnly(sound);
      if (all.size() > 0) {
        screened.startNs = all.timeNs(0);
        screened.endNs = all.timeNs(all.size() - 1);
      }
      return screened;
    }
  }
}
