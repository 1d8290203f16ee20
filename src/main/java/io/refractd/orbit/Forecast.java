package io.refractd.orbit;

import static java.lang.Double.NaN;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The course of a decay.
 *
 * @param revolutions each of the first {@link #LISTED_IN_FULL} from revolution 0, then a selection;
 *     if the satellite came down, the last is the revolution in which it did, cut short
 * @param ending why the forecast stops
 * @param extrapolatedShare the part of the whole fall, from 0 to 1, that is due to air beyond the
 *     density table's heights
 */
public record Forecast(List<Revolution> revolutions, Ending ending, double extrapolatedShare) {
  /** Every revolution up to this number is listed. */
  public static final int LISTED_IN_FULL = 50_000;

  /** Why a forecast stops. */
  public enum Ending {
    /** It went as far as was asked. */
    COMPLETE,
    /** The satellite came down. */
    RE_ENTRY,
    /** Perigee sank to 100 km or the density's floor, with the satellite not about to come down. */
    TOO_LOW,
    /** The satellite is still up after a million years. */
    STILL_UP
  }

  /**
   * The state at the end of a revolution.
   *
   * @param number the count of revolutions since the start
   * @param days the time since the start, in days
   * @param orbit the orbit at that time
   * @param earlyS how many seconds sooner the revolution ends than it would with no drag
   * @param outsideModel whether perigee, or over 5 % of the drag, lay beyond the density table's
   *     heights, or the eccentricity was over {@link Decay#MOST_ECCENTRICITY}, at any time so far
   */
  public record Revolution(
      long number, double days, Orbit orbit, double earlyS, boolean outsideModel) {}

  /** Keeps a copy of the revolutions. */
  public Forecast {
    revolutions = List.copyOf(revolutions);
  }

  /** The state at the end of the forecast. */
  public Revolution last() {
    return revolutions.get(revolutions.size() - 1);
  }

  /** Whether the last revolution was cut short. */
  public boolean cutShort() {
    return ending == Ending.RE_ENTRY || ending == Ending.TOO_LOW;
  }

  /** A quantity some days after the start, interpolated; NaN beyond the forecast. */
  public double onDay(double days, ToDoubleFunction<Revolution> quantity) {
    return interpolate(Revolution::days, days, quantity);
  }

  /** A quantity after a count of revolutions, listed or not; NaN if they are never completed. */
  public double afterRevolution(double number, ToDoubleFunction<Revolution> quantity) {
    return cutShort() && number > (double) last().number() - 1
        ? NaN
        : interpolate(revolution -> (double) revolution.number(), number, quantity);
  }

  private double interpolate(
      ToDoubleFunction<Revolution> key, double at, ToDoubleFunction<Revolution> quantity) {
    if (!(at >= 0 && at <= key.applyAsDouble(last()))) {
      return NaN;
    }
    int low = 0;
    int high = revolutions.size() - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (key.applyAsDouble(revolutions.get(middle)) <= at) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Revolution before = revolutions.get(low);
    Revolution after = revolutions.get(high);
    double span = key.applyAsDouble(after) - key.applyAsDouble(before);
    double part = span > 0 ? (at - key.applyAsDouble(before)) / span : 0;
    return (1 - part) * quantity.applyAsDouble(before) + part * quantity.applyAsDouble(after);
  }
}
