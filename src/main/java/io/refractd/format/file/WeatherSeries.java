package io.refractd.format.file;

import static java.lang.Double.NaN;

import io.refractd.air.Persistence;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.weather.OldDelay;
import io.refractd.sample.weather.SensorVote;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * The weather in one or more files. Readings are added, then screened by the same rules as live
 * ones. Each quantity is then interpolated, and goes stale, independently of the others.
 */
public final class WeatherSeries {
  /**
   * Logs are sparser than live sensors. An hourly one is never stale, though its times may slip.
   */
  public static final long MAX_AGE_NS = TimeUnit.MINUTES.toNanos(40);

  /** Within this of a reading, a sensor counts as running, and an electron content as current. */
  private static final double RUNNING_S = 3600;

  private static final double USELESS_S = 86_400;
  private static final int DELAY_STEPS_PER_M = 100_000;

  private static final int MOST_HELD_BYTES =
      (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 8);

  private final WeatherPolicy policy;
  private final ScratchFile scratch;
  private final Map<Quantity, TimeSeries> unscreened = new EnumMap<>(Quantity.class);

  /** For each quantity, the readings of each sensor, in the order in which the files were given. */
  private final Map<Quantity, List<ScreenedReadings>> screened = new EnumMap<>(Quantity.class);

  /** The same, as it is quickest to go through for each row. */
  private List<Map.Entry<Quantity, List<ScreenedReadings>>> entries = List.of();

  private long count;

  /** What the distance of a GNSS antenna adds to the age of its delays. */
  private long delayAgeNs;

  /** For a log of any length, which one thread uses at a time. */
  public WeatherSeries(WeatherPolicy policy) {
    this(policy, new ScratchFile(MOST_HELD_BYTES));
  }

  /** For readings whose pages go with others, as in a tracking file, or stay in the heap. */
  public WeatherSeries(ScratchFile scratch) {
    this(WeatherPolicy.DEFAULT, scratch);
  }

  private WeatherSeries(WeatherPolicy policy, ScratchFile scratch) {
    this.policy = policy;
    this.scratch = scratch;
  }

  /** Adds a value, unless it is absent; an impossible one is complained of and left out. */
  public void add(long timeNs, Quantity quantity, double value, long line, FileRemarks remarks) {
    // A pressure of zero is kept until screening, where it shows that the whole sensor was dead.
    if (quantity.isImpossible(value) && !(quantity == Quantity.PRESSURE && value == 0)) {
      remarks.complain(line, quantity.complaint(value));
    } else if (!Double.isNaN(value)) {
      unscreened.computeIfAbsent(quantity, unused -> new TimeSeries(scratch)).add(timeNs, value);
      count += quantity.isImpossible(value) ? 0 : 1;
    }
  }

  /** Adds each value of a reading, at the reading's own time. */
  public void add(QuantityValues reading, FileRemarks remarks) {
    delayAgeNs = Math.max(delayAgeNs, reading.ageNs(Quantity.ZENITH_DELAY));
    Quantity.READINGS.forEach(q -> add(reading.timeNs(), q, reading.get(q), 0, remarks));
  }

  public long delayAgeNs() {
    return delayAgeNs;
  }

  /** How many values have been taken. */
  public long count() {
    return count;
  }

  /** The quantities that there are screened readings of. */
  public Set<Quantity> quantities() {
    return screened.keySet();
  }

  /**
   * Ends one file's readings, and drops spikes and a dead sensor's zeros. Files that follow each
   * other in time count as one sensor, and files that overlap count as several.
   */
  public void screen(FileRemarks remarks) {
    ScreenedReadings.screen(unscreened, policy, remarks)
        .forEach(
            (quantity, next) -> {
              List<ScreenedReadings> sensors =
                  screened.computeIfAbsent(quantity, q -> new ArrayList<>());
              sensors.stream()
                  .filter(one -> !one.overlaps(next))
                  .findFirst()
                  .ifPresentOrElse(one -> one.join(next), () -> sensors.add(next));
            });
    unscreened.clear();
    entries = List.copyOf(screened.entrySet());
  }

  /** Fills in the weather that a row lacks. Returns how far its farthest reading is, in ns. */
  public long fill(QuantityValues row, long timeNs) {
    boolean hadPressure = row.has(Quantity.PRESSURE);
    double ageS = 0;
    for (Map.Entry<Quantity, List<ScreenedReadings>> entry : entries) {
      Quantity quantity = entry.getKey();
      boolean outranked =
          row.has(quantity)
              || (Quantity.MOISTURE.contains(quantity) && row.hasAny(Quantity.MOISTURE))
              || (hadPressure && quantity == Quantity.REFRACTIVITY);
      if (!outranked) {
        ageS = Math.max(ageS, fill(row, quantity, entry.getValue(), timeNs));
      }
    }
    return Math.round(ageS * DayTime.NS_PER_S);
  }

  private double fill(
      QuantityValues row, Quantity quantity, List<ScreenedReadings> sensors, long timeNs) {
    ScreenedReadings sensor = sensors.get(0);
    WeatherSuspicion suspicion = null;
    if (sensors.size() > 1) {
      List<ScreenedReadings> voters = voters(sensors, timeNs);
      double[] values = voters.stream().mapToDouble(one -> one.around(timeNs).value()).toArray();
      SensorVote vote = SensorVote.among(quantity, values, policy);
      sensor = voters.get(vote.chosen());
      suspicion = vote.suspicion();
    }
    TimeSeries.Span span = sensor.around(timeNs);
    boolean isGnss = Quantity.GNSS.contains(quantity);
    boolean isTec = quantity == Quantity.VERTICAL_TEC;
    double distanceS = span.distanceS();
    if (distanceS > (isGnss ? Persistence.REACH.toSeconds() : isTec ? RUNNING_S : USELESS_S)) {
      return 0;
    }
    row.set(quantity, value(quantity, span));
    row.suspect(quantity, WeatherSuspicion.worse(suspicion, sensor.suspicion(span)));
    if (isGnss) {
      ageGnss(row, quantity, span);
    } else if (!isTec && distanceS * DayTime.NS_PER_S > MAX_AGE_NS) {
      row.aged(quantity, Math.round(distanceS * DayTime.NS_PER_S));
    }
    return isGnss || isTec ? 0 : distanceS;
  }

  /** Between two readings, a value is as good as one reading that is nearer than either. */
  private void ageGnss(QuantityValues row, Quantity quantity, TimeSeries.Span span) {
    double share = span.isInside() ? Math.max(span.fraction(), 1 - span.fraction()) : 1;
    long ageNs = Math.round(share * span.distanceS() * DayTime.NS_PER_S);
    row.aged(quantity, ageNs + (quantity == Quantity.ZENITH_DELAY ? delayAgeNs : 0));
    if (quantity != Quantity.ZENITH_DELAY || Persistence.steppedNs(ageNs) == 0) {
      return;
    }
    double thenHpa =
        new TimeSeries.Span(
                span.timeNs(),
                span.firstNs(),
                pressureHpa(span.firstNs()),
                span.secondNs(),
                pressureHpa(span.secondNs()))
            .value();
    double nowHpa = pressureHpa(span.timeNs());
    double carriedM = OldDelay.carriedM(row.get(quantity), thenHpa, nowHpa);
    row.set(quantity, Math.rint(carriedM * DELAY_STEPS_PER_M) / DELAY_STEPS_PER_M);
    if (Double.isNaN(thenHpa + nowHpa)) {
      row.suspect(
          quantity,
          WeatherSuspicion.worse(row.suspicion(quantity), OldDelay.ofUnknownPressure(ageNs)));
    }
  }

  /** The first barometer's reading, if it was running and sound at a time; else NaN. */
  private double pressureHpa(long timeNs) {
    List<ScreenedReadings> barometers = screened.get(Quantity.PRESSURE);
    TimeSeries.Span span = barometers == null ? null : barometers.get(0).around(timeNs);
    return barometers == null
            || span == null
            || span.distanceS() > RUNNING_S
            || barometers.get(0).suspicion(span) != null
        ? NaN
        : span.value();
  }

  /** The sensors that were running at a time, or else the one that was nearest to it. */
  private List<ScreenedReadings> voters(List<ScreenedReadings> sensors, long timeNs) {
    List<ScreenedReadings> running = new ArrayList<>();
    ScreenedReadings nearest = sensors.get(0);
    for (ScreenedReadings sensor : sensors) {
      TimeSeries.Span span = sensor.around(timeNs);
      if (span.distanceS() <= (span.isInside() ? RUNNING_S : policy.maxAgeNs() / 1e9)) {
        running.add(sensor);
      }
      nearest = span.distanceS() < nearest.around(timeNs).distanceS() ? sensor : nearest;
    }
    return running.isEmpty() ? List.of(nearest) : running;
  }

  /**
   * Rounds far below any sensor's accuracy, so that a model is not prepared afresh for each of a
   * million ranges.
   */
  private static double value(Quantity quantity, TimeSeries.Span span) {
    double value = span.value();
    double stepsPerUnit =
        switch (quantity) {
          case PRESSURE -> 1000;
          case ZENITH_DELAY -> DELAY_STEPS_PER_M;
          case GRADIENT_NORTH, GRADIENT_EAST -> 1_000_000;
          default -> 100;
        };
    return value == span.first() || value == span.second()
        ? value
        : Math.rint(value * stepsPerUnit) / stepsPerUnit;
  }
}
