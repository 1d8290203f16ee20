package io.refractd.format.file;

import io.refractd.frame.Values;
import io.refractd.text.Days;
import io.refractd.text.Decimals;
import io.refractd.unit.Quantity;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Weather readings over time. Each quantity is interpolated, and ages, on its own. */
public final class WeatherSeries {
  /** Where the ILRS's own check of a pass calls its weather an error. */
  private static final double STALE_S = 3600;

  private static final double USELESS_S = 86_400;

  private final Map<Quantity, Series> series = new EnumMap<>(Quantity.class);
  private long count;

  /** Adds a value, unless it is absent; an impossible one is complained of and left out. */
  public void add(long timeNs, Quantity quantity, double value, long line, Remarks remarks) {
    if (quantity.isImpossible(value)) {
      remarks.complain(line, quantity.complaint(value));
    } else if (!Double.isNaN(value)) {
      series.computeIfAbsent(quantity, unused -> new Series()).add(timeNs, value);
      count++;
    }
  }

  /** How many values have been taken. */
  public long count() {
    return count;
  }

  /** The quantities that there are readings of. */
  public Set<Quantity> quantities() {
    return series.keySet();
  }

  /** Leaves out each reading that jumps away from both its neighbours, where they agree. */
  public void refuseSpikes(Remarks remarks) {
    series.forEach(
        (quantity, readings) ->
            readings.dropSpikes(
                quantity,
                (timeNs, value) ->
                    remarks.complain(
                        0,
                        quantity.key()
                            + " "
                            + Decimals.plain(value)
                            + " at "
                            + Days.show(timeNs)
                            + " is a spike, and is left out")));
  }

  /** Gives a row the weather that it lacks. Returns how far off that is if it is stale, else 0. */
  public long fill(Values row, long timeNs) {

    boolean hadPressure = row.has(Quantity.PRESSURE);
    double staleS = 0;
    for (Map.Entry<Quantity, Series> entry : series.entrySet()) {
      Quantity quantity = entry.getKey();
      boolean outranked =
          row.has(quantity)
              || (Quantity.MOISTURE.contains(quantity) && row.hasAny(Quantity.MOISTURE))
              || (hadPressure && quantity == Quantity.REFRACTIVITY);
      Series.Span span = outranked ? null : entry.getValue().around(timeNs);
      if (span != null
          && span.distanceS() <= (quantity == Quantity.ZENITH_DELAY ? STALE_S : USELESS_S)) {
        row.set(quantity, value(quantity, span));
        staleS = Math.max(staleS, span.distanceS() > STALE_S ? span.distanceS() : 0);
      }
    }
    return Math.round(staleS * Days.NS_PER_S);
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
