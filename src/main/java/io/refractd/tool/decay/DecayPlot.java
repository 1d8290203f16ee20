package io.refractd.tool.decay;

import static io.refractd.tool.decay.ForecastResult.AXIS_KM;
import static io.refractd.tool.decay.ForecastResult.S_PER_DAY;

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

  private final ForecastResult result;
  private final Forecast forecast;
  private final double lastDay;
  private final Span unit;

  public DecayPlot(ForecastResult result) {
    this.result = result;
    forecast = result.forecast();
    Band band = result.band();
    // The band's least drag may last so much longer that the forecast would be too small to see.
    lastDay =
        band != null && forecast.cutShort()
            ? Math.min(band.slow().last().days(), 3 * forecast.last().days())
            : forecast.last().days();
    unit = Span.toShow(lastDay * S_PER_DAY);
  }

  public List<Chart> charts() {
    String start =
        result.time(0).map(t -> t.truncatedTo(ChronoUnit.SECONDS).toString()).orElse("the start");
    Axis time = Axis.linear(unit.name() + " from " + start);
    return List.of(size(time), early(time));
  }

  private Chart size(Axis time) {
    double[] days = days(forecast.last().days());
    double ballistic = result.start().decay().ballisticM2PerKg();
    String title = "Semi-major axis, with " + DecayTables.significant(ballistic) + " m²/kg";
    Chart chart = axisLine(new Chart(title, time, Axis.linear("km")), "forecast", days);
    Band band = result.band();
    if (band != null) {
      double[] all = days(lastDay);
      chart.band("band", across(all), map(all, band::lowKm), map(all, band::highKm));
    }
    BallisticFit fit = result.start().fit();
    if (fit != null) {
      Stream<ObservedOrbit> starts = fit.intervals().stream().map(BallisticFit.Interval::from);
      dots(chart, "observed, and fitted", Stream.concat(starts, Stream.of(fit.last())).toList());
      dots(
          chart,
          "observed later",
          result.start().later().stream()
              .filter(later -> forecast.cutShort() || result.days(later) <= lastDay)
              .toList());
    }
    return markOutsideModel(chart, fit);
  }

  /** A plot is often seen without the warnings, so it marks the flagged stretch itself. */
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
    return axisLine(chart, "outside the model", days);
  }

  private Chart axisLine(Chart chart, String name, double[] days) {
    return chart.line(name, across(days), map(days, d -> forecast.onDay(d, AXIS_KM)));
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
    Band band = result.band();
    if (band != null) {
      // The band compares revolutions of the same number, so it ends when its faster edge does.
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
        across(observed.stream().mapToDouble(result::days).toArray()),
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
