package io.refractd.tool.decay;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A forecast with all that is shown beside it: where it started, and its band if it has one. */
public record ForecastResult(DecayStart start, Forecast forecast, @Nullable Band band) {
  static final ToDoubleFunction<Revolution> AXIS_KM = r -> r.orbit().semiMajorAxisKm();
  private static final double S_PER_DAY = 86_400;

  /** The forecasts with the least and the most drag that a fit allows. */
  record Band(Forecast slow, Forecast fast) {
    /** Once the fast edge is down, the band reaches to where it ended. */
    double lowKm(double days) {
      return days > fast.last().days() && fast.ending() == Ending.RE_ENTRY
          ? AXIS_KM.applyAsDouble(fast.last())
          : fast.onDay(days, AXIS_KM);
    }

    double highKm(double days) {
      return slow.onDay(days, AXIS_KM);
    }
  }

  public static ForecastResult of(DecayStart start, Forecast forecast) {
    BallisticFit fit = start.fit();
    if (fit == null || fit.slowest().isEmpty()) {
      return new ForecastResult(start, forecast, null);
    }
    Decay slow = fit.slowest().orElseThrow();
    Decay fast = fit.fastest().orElseThrow();
    Orbit orbit = start.orbit();
    Revolution end = forecast.last();
    // Each edge must last as long as the forecast, both in days and in revolutions.
    return new ForecastResult(
        start,
        forecast,
        forecast.ending() == Ending.COMPLETE
            ? new Band(slow.forRevolutions(orbit, end.number()), fast.forDays(orbit, end.days()))
            : new Band(slow.toReentry(orbit), fast.toReentry(orbit)));
  }

  /** The time so many days on, if the epoch is known. */
  Optional<Instant> time(double days) {
    return Optional.ofNullable(start.epoch())
        .map(epoch -> epoch.plusMillis(Math.round(days * S_PER_DAY * 1000)));
  }

  double days(ObservedOrbit observed) {
    return observed.daysSince(Objects.requireNonNull(start.epoch()));
  }
}
