package io.refractd.tool.calibrate;

import io.refractd.orbit.Ephemeris;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.Calibration.Term;
import io.refractd.sample.Instrument;
import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fitted calibration, as a table for the station file, as remarks, and as a plot. */
public final class CalibrationReport {
  private static final int MOST_DOTS = 500;

  /** A fit that leaves more than these has not explained the data. */
  private static final double MOST_NOISES = 5;

  private static final GroundStation.Look MOST_NOISE = new GroundStation.Look(300, 0.3, 0.3);
  private static final double MOST_OUTLIERS = 0.3;
  private static final double TIED = 0.99;
  private static final double LEAST_BEACON_M = 100;

  private final Instrument present;
  private final RobustFit fit;
  private final Set<Term> fitted;
  private final Map<Term, List<Term>> held;
  private final List<String> remarks = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();

  /**
   * Works out what there is to say.
   *
   * @param held the wanted terms that were left alone, each with the fitted ones that take it up
   * @param tag the instant that the tags were found to name; null if that was not in question
   * @param lateS a time bias that shows, though it was not fitted
   */
  CalibrationReport(
      Instrument present,
      RobustFit fit,
      Set<Term> fitted,
      Map<Term, List<Term>> held,
      long samples,
      int passes,
      Ephemeris.@Nullable Tag tag,
      double lateS) {
    this.present = present;
    this.fit = fit;
    this.fitted = fitted;
    this.held = held;
    remarks.add(samples + " samples, in " + passes + (passes == 1 ? " pass" : " passes"));
    if (tag != null) {
      remarks.add(
          "the time tags are taken as those of the "
              + switch (tag) {
                case RECEIVE -> "echo's return";
                case BOUNCE -> "signal at the target, which fits best";
                case TRANSMIT -> "pulse's start, which fits best";
              });
    }
    fit.series.forEach(this::judge);
    held.forEach((term, others) -> remarks.add(term.key() + " is left alone: " + whyHeld(others)));
    remarkOnCorrelations();
    if (value(Term.RANGE_BIAS_M) > LEAST_BEACON_M && value(Term.BEACON_DELAY_US) == 0) {
      remarks.add(
          "range_bias_m may hold a beacon's delay; if so, give beacon_delay_us, and calibrate"
              + " again");
    }
    if (lateS != 0) {
      faults.add(
          "the tags seem to be "
              + figure(Math.abs(lateS))
              + " s "
              + (lateS > 0 ? "late" : "early")
              + "; add time_bias_s to --terms");
    }
    for (Term term : fitted) {
      if (Math.abs(value(term)) > term.limit()) {
        throw new IllegalArgumentException(
            "no instrument has a %s of %s; check the truth, the times, the units and the site"
                .formatted(term.key(), figure(value(term))));
      }
    }
  }

  /** The whole table, ready to paste. */
  public List<String> table() {
    List<String> lines = new ArrayList<>(List.of("[sensor.calibration]"));
    for (Term term : Term.values()) {
      boolean isFitted = fitted.contains(term);
      int decimals = term == Term.RANGE_BIAS_M ? 4 : 7;
      String value = isFitted ? Decimals.fixed(value(term), decimals) : Decimals.plain(value(term));
      String comment =
          isFitted
              ? "sigma "
                  + Decimals.fixed(Math.max(fit.sigma(term), Math.pow(10, -decimals)), decimals)
              : held.containsKey(term) ? "held: " + whyHeld(held.get(term)) : "held";
      lines.add(String.format(Locale.ROOT, "%-36s # %s", term.key() + " = " + value, comment));
    }
    return lines;
  }

  public List<String> remarks() {
    return remarks;
  }

  /** Why the table should not be trusted; none if it can be. */
  public List<String> faults() {
    return faults;
  }

  /** Plots each channel's residuals against the elevation, before and after. */
  public void plot(Path file) throws IOException {
    List<Chart> charts = new ArrayList<>();
    for (RobustFit.Series one : fit.series) {
      int[] kept = one.kept().toArray();
      int step = 1 + kept.length / MOST_DOTS;
      int[] shown =
          IntStream.range(0, kept.length).filter(i -> i % step == 0).map(i -> kept[i]).toArray();
      double[] degrees =
          IntStream.of(shown)
              .mapToDouble(i -> one.equations.get(i).from.ray().elevationDeg())
              .toArray();
      for (boolean isAfter : List.of(false, true)) {
        charts.add(
            new Chart(
                    one.channel.label + (isAfter ? ", after" : ", before"),
                    Axis.linear("elevation, deg"),
                    Axis.linear("measured less expected, " + one.channel.unit))
                .dots(
                    "RMS " + figure(rms(one, isAfter)) + " " + one.channel.unit,
                    degrees,
                    IntStream.of(shown).mapToDouble(i -> miss(one, i, isAfter)).toArray()));
      }
    }
    Chart.write(file, charts);
  }

  private void remarkOnCorrelations() {
    for (Term term : fitted) {
      for (Term other : fitted) {
        if (term.compareTo(other) < 0 && Math.abs(fit.correlation(term, other)) > TIED) {
          remarks.add(
              term.key()
                  + " and "
                  + other.key()
                  + " offset each other here; the table holds where you measured, and other passes"
                  + " would part them");
        }
      }
    }
  }

  private void judge(RobustFit.Series one) {
    Channel channel = one.channel;
    long outliers = one.residuals.length - one.kept().count();
    remarks.add(
        "%s: RMS %s %s before, and %s after; %s of %s readings are outliers"
            .formatted(
                channel.label,
                figure(rms(one, false)),
                channel.unit,
                figure(rms(one, true)),
                outliers,
                one.residuals.length));
    double stated = channel.noise(present.survey().noise());
    if (one.noise > (stated > 0 ? MOST_NOISES * stated : channel.of(MOST_NOISE))
        || outliers > MOST_OUTLIERS * one.residuals.length) {
      faults.add(
          "the "
              + channel.label
              + " fits badly; check the truth, the times, the site and the sensor's noise");
    }
  }

  private double value(Term term) {
    return present.calibration().get(term) + fit.change(term);
  }

  /**
   * After the fit, the errors of the air and of the truth are still in it, as they will be in use.
   */
  private double miss(RobustFit.Series one, int index, boolean isAfter) {
    Equation row = one.equations.get(index);
    double miss = row.miss;
    for (int i = 0; isAfter && i < Equation.TERMS.size(); i++) {
      miss -= row.slopes[i] * fit.change(Equation.TERMS.get(i));
    }
    return miss;
  }

  private double rms(RobustFit.Series one, boolean isAfter) {
    return Math.sqrt(
        one.kept().mapToDouble(i -> Math.pow(miss(one, i, isAfter), 2)).average().orElse(0));
  }

  private static String whyHeld(List<Term> others) {
    return others.isEmpty()
        ? "the data say too little of it"
        : "the data cannot tell it from "
            + others.stream().map(Term::key).collect(Collectors.joining(" and "));
  }

  private static String figure(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
