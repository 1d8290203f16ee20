package io.refractd.tool.decay;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Decay;
import io.refractd.orbit.Density;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.Decimals;
import io.refractd.tool.decay.ForecastResult.Band;
import java.io.PrintStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Says in words what was fitted, how a forecast ended, and what qualifies it. */
record DecaySummary(ForecastResult result, PrintStream err) {
  private static final int MOST_RESIDUALS_SHOWN = 20;
  private static final double DAYS_PER_YEAR = 365.25;

  /** From this period on, NORAD calls an orbit deep space, and allows for the Moon and the Sun. */
  private static final double DEEP_SPACE_PERIOD_S = 225 * 60;

  void print() {
    BallisticFit fit = result.start().fit();
    if (fit != null) {
      describe(fit);
    }
    qualify();
    Forecast forecast = result.forecast();
    if (forecast.revolutions().size() <= forecast.last().number()) {
      say("after revolution " + Forecast.LISTED_IN_FULL + ", only some are listed");
    }
    if (forecast.ending() != Ending.COMPLETE) {
      say(ending(forecast));
      Band band = result.band();
      if (band != null) {
        say("with the band's most drag, " + ending(band.fast()));
        say("with the band's least drag, " + ending(band.slow()));
      }
    }
  }

  private void describe(BallisticFit fit) {
    String band =
        fit.slowest().isEmpty()
            ? "from one interval; a band needs elements at three times or more"
            : "band %s to %s, from %s intervals; residuals %s km RMS"
                .formatted(
                    coefficient(fit.slowest().orElseThrow()),
                    coefficient(fit.fastest().orElseThrow()),
                    fit.intervals().size(),
                    Decimals.fixed(fit.rmsResidualKm(), 3));
    say("fitted ballistic coefficient " + coefficient(fit.decay()) + " m2/kg, " + band);
    List<String> residuals = DecayTables.residuals(result, fit);
    if (residuals.size() <= MOST_RESIDUALS_SHOWN + 1) {
      residuals.forEach(line -> err.println("  " + line));
    } else {
      say("the residuals are too many to show; --residuals FILE writes them");
    }
    fit.intervals().stream()
        .filter(interval -> riseKm(interval) > 0)
        .max(Comparator.comparingDouble(DecaySummary::riseKm))
        .ifPresent(
            most ->
                warn(
                    "the orbit rose, by as much as "
                        + Decimals.fixed(riseKm(most), 3)
                        + " km before "
                        + most.to().time()
                        + "; if that is a manoeuvre and not noise, fit only the time since, with"
                        + " --fit-from"));
    if (!fit.jumps().isEmpty()) {
      warn(
          "the fit leaves out jumps that no drag explains, as of a wild set or a manoeuvre, at "
              + fit.jumps().stream()
                  .limit(MOST_RESIDUALS_SHOWN)
                  .map(Instant::toString)
                  .collect(Collectors.joining(", "))
              + (fit.jumps().size() > MOST_RESIDUALS_SHOWN ? " and more" : "")
              + "; the forecast starts from "
              + fit.last().time());
    }
    if (fit.outsideModel()) {
      warn("the fitted elements are outside the model's range, so every row is flagged");
    }
  }

  private void qualify() {
    Orbit start = result.start().orbit();
    Density density = result.start().decay().density();
    Forecast forecast = result.forecast();
    DensityChoice.doubts(density, start).forEach(this::warn);
    if (start.eccentricity() > Decay.MOST_ECCENTRICITY) {
      warn("the theory is checked only up to an eccentricity of 0.9");
    }
    if (start.periodS() > DEEP_SPACE_PERIOD_S) {
      warn("the Moon and the Sun are left out, and can move so large an orbit's perigee far");
    }
    Revolution first =
        forecast.revolutions().stream().filter(Revolution::outsideModel).findFirst().orElse(null);
    if (first != null) {
      DensityTable table = density.table();
      String since = "from revolution " + first.number() + ", after " + span(first.days());
      String heights =
          Decimals.plain(table.lowestKm()) + " to " + Decimals.plain(table.highestKm());
      long pct = Math.round(100 * forecast.extrapolatedShare());
      String share = pct + " % of the fall is from air extrapolated beyond it";
      warn(
          "outside the model %s: the density table covers %s km, and %s"
              .formatted(since, heights, share));
    }
  }

  private String ending(Forecast forecast) {
    Revolution last = forecast.last();
    double floorKm = result.start().decay().density().floorKm();
    String when =
        span(last.days())
            + result
                .time(last.days())
                .map(time -> ", at " + time.truncatedTo(ChronoUnit.MINUTES))
                .orElse("");
    return switch (forecast.ending()) {
      case RE_ENTRY -> "re-entry after " + when + ", in revolution " + last.number();
      case TOO_LOW ->
          "stopped short of re-entry after "
              + when
              + (floorKm >= last.orbit().perigeeHeightKm()
                  ? ": the density's parabola has no value below "
                      + Math.round(floorKm)
                      + " km; --interpolate goes lower"
                  : ": the theory ends with perigee at 100 km, and the lifetime is longer");
      case STILL_UP, COMPLETE -> "still in orbit after a million years";
    };
  }

  private static double riseKm(BallisticFit.Interval interval) {
    return interval.to().orbit().semiMajorAxisKm() - interval.from().orbit().semiMajorAxisKm();
  }

  private static String span(double days) {
    return days < 3 * DAYS_PER_YEAR
        ? Decimals.fixed(days, 2) + " days"
        : Decimals.fixed(days / DAYS_PER_YEAR, 1) + " years";
  }

  private static String coefficient(Decay decay) {
    return DecayTables.significant(decay.ballisticM2PerKg());
  }

  private void warn(String message) {
    say("warning: " + message);
  }

  private void say(String message) {
    err.println("refractd: " + message);
  }
}
