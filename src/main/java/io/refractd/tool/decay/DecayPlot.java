package io.refractd.tool.decay;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.tool.decay.ForecastResult.Band;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws a forecast: the orbit's size with its band and observations, and how early it runs. */
public final class DecayPlot {
  private static final int POINTS = 300;
  private static final double S_PER_DAY = 86_400;

  /** A unit of time for an axis. */
  private record Span(String name, double seconds) {
    private static final List<Span> ALL =
        List.of(
            new Span("years", 365.25 * S_PER_DAY),
            new Span("days", S_PER_DAY),
            new Span("hours", 3600),
            new Span("minutes", 60),
            new Span("seconds", 1));

    static Span toShow(double seconds) {
      return ALL.stream()
          .filter(span -> seconds >= 3 * span.seconds())
          .findFirst()
          .orElse(ALL.get(ALL.size() - 1));
    }
  }

  private final ForecastResult outlook;
  private final Forecast forecast;
  private final double lastDay;
  private final Span unit;

  public DecayPlot(ForecastResult outlook) {
    this.outlook = outlook;
    forecast = outlook.forecast();
    Band band = outlook.band();
    // The slow edge can outlive the forecast so far as to squeeze it out of sight.
    lastDay =
        band != null && forecast.cutShort()
            ? Math.min(band.slow().last().days(), 3 * forecast.last().days())
            : forecast.last().days();
    unit = Span.toShow(lastDay * S_PER_DAY);
  }

  public List<Chart> charts() {
    Axis time =
        Axis.linear(
            unit.name()
                + " from "
                + outlook
                    .time(0)
                    .map(epoch -> epoch.truncatedTo(ChronoUnit.SECONDS).toString())
                    .orElse("the start"));
    return List.of(size(time), early(time));
  }

  private Chart size(Axis time) {
    double[] days = days(forecast.last().days());
    String title =
        "Semi-major axis, with "
            + DecayTables.significant(outlook.start().decay().ballisticM2PerKg())
            + " m²/kg";
    Chart chart =
        new Chart(title, time, Axis.linear("km"))
            .line(
                "forecast",
                across(days),
                map(days, d -> forecast.onDay(d, ForecastResult.AXIS_KM)));
    Band band = outlook.band();
    if (band != null) {
      double[] all = days(lastDay);
      chart.band("band", across(all), map(all, band::lowKm), map(all, band::highKm));
    }
    BallisticFit fit = outlook.start().fit();
    if (fit != null) {
      dots(
          chart,
          "observed, and fitted",
          Stream.concat(
                  fit.intervals().stream().map(BallisticFit.Interval::from), Stream.of(fit.last()))
              .toList());
      dots(
          chart,
          "observed later",
          outlook.start().later().stream()
              .filter(later -> forecast.cutShort() || outlook.days(later) <= lastDay)
              .toList());
    }
    return markOutsideModel(chart, fit);
  }

  /** A plot travels without the warnings, so it shows the flagged stretch itself. */
  private Chart markOutsideModel(Chart chart, @Nullable BallisticFit fit) {
    double end = forecast.last().days();
    double from =
        forecast.revolutions().stream()
            .filter(r -> !r.outsideModel() && (fit == null || !fit.outsideModel()))
            .mapToDouble(Revolution::days)
            .max()
            .orElse(0);
    double[] days =
        from < end ? map(days(end - from), d -> Math.min(end, from + d)) : new double[0];
    return chart.line(
        "outside the model",
        across(days),
        map(days, d -> forecast.onDay(d, ForecastResult.AXIS_KM)));
  }

  private Chart early(Axis time) {
    Span span = Span.toShow(forecast.last().earlyS());
    double[] days = days(forecast.last().days());
    Chart chart =
        new Chart("How much sooner perigee comes than with no drag", time, Axis.linear(span.name()))
            .line(
                "forecast",
                across(days),
                map(days, d -> forecast.onDay(d, Revolution::earlyS) / span.seconds()));
    Band band = outlook.band();
    if (band != null) {
      // The band compares like revolutions, so it ends with the fast edge's last.
      double[] both = DoubleStream.of(days).filter(d -> earlyS(band.fast(), d) >= 0).toArray();
      chart.band(
          "band",
          across(both),
          map(both, d -> earlyS(band.slow(), d) / span.seconds()),
          map(both, d -> earlyS(band.fast(), d) / span.seconds()));
    }
    return chart;
  }

  /** How early an edge is at the revolution which the forecast reaches on a day. */
  private double earlyS(Forecast edge, double day) {
    return edge.afterRevolution(
        forecast.onDay(day, revolution -> (double) revolution.number()), Revolution::earlyS);
  }

  private void dots(Chart chart, String name, List<ObservedOrbit> observed) {
    chart.dots(
        name,
        across(observed.stream().mapToDouble(outlook::days).toArray()),
        observed.stream().mapToDouble(o -> o.orbit().semiMajorAxisKm()).toArray());
  }

  private double[] across(double[] days) {
    return map(days, d -> d * S_PER_DAY / unit.seconds());
  }

  private static double[] days(double last) {
    return IntStream.rangeClosed(0, POINTS)
        .mapToDouble(i -> last * ((double) i / POINTS))
        .toArray();
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return DoubleStream.of(values).map(function).toArray();
  }
}
