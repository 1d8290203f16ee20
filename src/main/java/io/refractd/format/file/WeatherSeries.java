package io.refractd.format.file;

import io.refractd.frame.Flag;
import io.refractd.frame.Values;
import io.refractd.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;

/** Weather readings over time. Each quantity is interpolated, and ages, on its own. */
public final class WeatherSeries {
  /** Where the ILRS's own check of a pass calls its weather an error. */
  private static final double STALE_S = 3600;

  private static final double USELESS_S = 86_400;

  private final Map<Quantity, Series> series = new EnumMap<>(Quantity.class);

  /** Adds a value, unless it is absent; an impossible one is complained of and left out. */
  public void add(long timeNs, Quantity quantity, double value, long line, Remarks remarks) {
    if (quantity.isImpossible(value)) {
      remarks.complain(line, quantity.complaint(value));
    } else if (!Double.isNaN(value)) {
      series.computeIfAbsent(quantity, unused -> new Series()).add(timeNs, value);
    }
  }

  public boolean isEmpty() {
    return series.isEmpty();
  }

  /** Gives a row the weather that it lacks, and returns the flags that this earns. */
  public int fill(Values row, long timeNs) {
    boolean hadMoisture = row.hasAny(Quantity.MOISTURE);
    boolean hadPressure = row.has(Quantity.PRESSURE);
    int flags = 0;
    for (Map.Entry<Quantity, Series> entry : series.entrySet()) {
      Quantity quantity = entry.getKey();
      boolean outranked =
          row.has(quantity)
              || (hadMoisture && Quantity.MOISTURE.contains(quantity))
              || (hadPressure && quantity == Quantity.REFRACTIVITY);
      Series.Span span = outranked ? null : entry.getValue().around(timeNs);
      if (span != null
          && span.distanceS() <= (quantity == Quantity.ZENITH_DELAY ? STALE_S : USELESS_S)) {
        row.set(quantity, value(quantity, span));
        flags |= span.distanceS() > STALE_S ? Flag.STALE_WEATHER.mask() : 0;
      }
    }
    return flags;
  }

  /**
   * Rounds far below any sensor's accuracy, so that a model is not prepared afresh for each of a
   * million ranges.
   */
  private static double value(Quantity quantity, Series.Span span) {
    double value = span.value();
    double stepsPerUnit =
        switch (quantity) {
          case PRESSURE -> 1000;
          case ZENITH_DELAY -> 100_000;
          default -> 100;
        };
    return value == span.first() || value == span.second()
        ? value
        : Math.rint(value * stepsPerUnit) / stepsPerUnit;
  }
}
