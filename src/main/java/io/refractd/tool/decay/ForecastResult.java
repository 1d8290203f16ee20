package io.refractd.tool.decay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.tool.Terminal;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Instant;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A forecast with all that is shown beside it: where it started, and its band if it has one. */
public record ForecastResult(DecayStart start, Forecast forecast, @Nullable Band band) {
  static final ToDoubleFunction<Revolution> AXIS_KM = r -> r.orbit().semiMajorAxisKm();
  static final double S_PER_DAY = 86_400;

  /** The forecasts with the least and the most drag that a fit allows. */
  record Band(Forecast slow, Forecast fast) {
    /** After the forecast with the most drag has re-entered, its last value is the lower edge. */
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

  /** Prints the forecast's table as the result, and its summary as messages. */
  public void print(Terminal terminal) throws IOException {
    try {
      Writer out = new BufferedWriter(new OutputStreamWriter(terminal.out(), UTF_8), 1 << 16);
      for (Iterator<String> lines = DecayTables.forecast(this).iterator(); lines.hasNext(); ) {
        out.write(lines.next() + "\n");
      }
      out.flush();
    } finally {
      // The summary comes last, to stay on the screen, even if a reader such as head has gone.
      new DecaySummary(this, terminal.err()).print();
    }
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
