package io.refractd.tool.decay;

import static io.refractd.support.text.Decimals.cell;

import io.refractd.orbit.BallisticFit;
import io.refractd.orbit.Forecast;
import io.refractd.orbit.Forecast.Ending;
import io.refractd.orbit.Forecast.Revolution;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.sample.FrameFlag;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.decay.ForecastResult.Band;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A forecast and a fit's residuals, as lines of CSV. */
public final class DecayTables {
  private static final String OUTSIDE_MODEL = MessageWording.label(FrameFlag.OUTSIDE_MODEL);
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private DecayTables() {}

  static Stream<String> forecast(ForecastResult result) {
    String header =
        "revolution,days,semi_major_axis_km,eccentricity,perigee_height_km,period_s,early_s"
            + (result.start().epoch() == null ? "" : ",time")
            + (result.start().fit() == null
                ? ""
                : ",semi_major_axis_low_km,semi_major_axis_high_km,early_low_s,early_high_s")
            + ",flags";
    return Stream.concat(
        Stream.of(header), result.forecast().revolutions().stream().map(r -> row(result, r)));
  }

  /** A row for each interval of the fit, then one for each later observation that is reached. */
  public static List<String> residuals(ForecastResult result, BallisticFit fit) {
    List<String> lines = new ArrayList<>();
    lines.add("time,use,semi_major_axis_km,residual_km,ballistic_m2_per_kg,flags");
    for (BallisticFit.Interval interval : fit.intervals()) {
      lines.add(
          residual(interval.to(), "fitted", interval.residualKm())
              + significant(interval.ballisticM2PerKg())
              + ","
              + (interval.outsideModel() ? OUTSIDE_MODEL : ""));
    }
    Band band = result.band();
    for (ObservedOrbit later : result.start().later()) {
      double days = result.days(later);
      double observedKm = later.orbit().semiMajorAxisKm();
      if (days <= result.forecast().last().days() || result.forecast().cutShort()) {
        // An edge that has re-entered is NaN. If the upper one has, any orbit is outside the band.
        boolean outside =
            band != null && (observedKm < band.lowKm(days) || !(observedKm <= band.highKm(days)));
        double forecastKm = result.forecast().onDay(days, ForecastResult.AXIS_KM);
        StringJoiner flags = new StringJoiner("|");
        if (fit.outsideModel()
            || result.forecast().onDay(days, r -> r.outsideModel() ? 1 : 0) > 0) {
          flags.add(OUTSIDE_MODEL);
        }
        if (outside) {
          flags.add("outside-band");
        }
        lines.add(residual(later, "checked", observedKm - forecastKm) + "," + flags);
      }
    }
    return lines;
  }

  /** Four significant figures, with no exponent. */
  static String significant(double value) {
    return new BigDecimal(value, new MathContext(4)).toPlainString();
  }

  private static String residual(ObservedOrbit observed, String use, double residualKm) {
    return String.join(
        ",",
        TIME.format(observed.time()),
        use,
        cell(observed.orbit().semiMajorAxisKm(), 4),
        cell(residualKm, 4),
        "");
  }

  private static String row(ForecastResult result, Revolution revolution) {
    Orbit orbit = revolution.orbit();
    double days = revolution.days();
    StringJoiner row =
        new StringJoiner(",")
            .add(Long.toString(revolution.number()))
            .add(cell(days, 8))
            .add(cell(orbit.semiMajorAxisKm(), 6))
            .add(cell(orbit.eccentricity(), 9))
            .add(cell(orbit.perigeeHeightKm(), 6))
            .add(cell(orbit.periodS(), 6))
            .add(cell(revolution.earlyS(), 4));
    result.time(days).map(TIME::format).ifPresent(row::add);
    Band band = result.band();
    if (band != null) {
      double number = (double) revolution.number();
      row.add(cell(Math.min(band.lowKm(days), orbit.semiMajorAxisKm()), 6))
          .add(cell(band.highKm(days), 6))
          .add(cell(band.slow().afterRevolution(number, Revolution::earlyS), 4))
          .add(cell(band.fast().afterRevolution(number, Revolution::earlyS), 4));
    } else if (result.start().fit() != null) {
      row.add(",,,");
    }
    return row.add(flags(result, revolution)).toString();
  }

  private static String flags(ForecastResult result, Revolution revolution) {
    StringJoiner flags = new StringJoiner("|");
    BallisticFit fit = result.start().fit();
    if (revolution.outsideModel() || (fit != null && fit.outsideModel())) {
      flags.add(OUTSIDE_MODEL);
    }
    Forecast forecast = result.forecast();
    if (revolution.equals(forecast.last()) && forecast.ending() != Ending.COMPLETE) {
      flags.add(MessageWording.label(forecast.ending()));
    }
    return flags.toString();
  }
}
