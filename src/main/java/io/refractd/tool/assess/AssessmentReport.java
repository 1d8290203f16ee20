package io.refractd.tool.assess;

import io.refractd.model.ErrorCurve;
import io.refractd.model.SiteFit;
import io.refractd.support.plot.Axis;
import io.refractd.support.plot.Chart;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An assessment as a table to read, as CSV, and as charts. */
public record AssessmentReport(Assessment assessment) {
  private static final List<Double> SHOWN_DEG = List.of(2.0, 3.0, 5.0, 10.0, 20.0, 45.0);

  private record Panel(
      String title, String unit, boolean laser, boolean range, double scale, int decimals) {
    boolean shows(ModelTrial.Candidate tried) {
      return tried.laser() == laser
          && (range ? tried.model().correctsRange() : !tried.given().equals(Assessment.GEOMETRIC));
    }

    double rms(ModelTrial trial, double elevationDeg) {
      return scale * score(trial, elevationDeg).rms();
    }

    ModelTrial.Score score(ModelTrial trial, double elevationDeg) {
      return range ? trial.rangeM(elevationDeg) : trial.elevationDeg(elevationDeg);
    }
  }

  private static final List<Panel> PANELS =
      List.of(
          new Panel("Radar range", "m", false, true, 1, 3),
          new Panel("Radar elevation", "arcsec", false, false, 3600, 2),
          new Panel("Laser range", "mm", true, true, 1000, 1),
          new Panel("Laser elevation", "arcsec", true, false, 3600, 2));

  public List<String> table() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "RMS error against rays traced through %s, to a target 1,000 km up;"
            .formatted(assessment.source()));
    lines.add(
        "lasers at %s nm. The zenith delay is the true one with 5 mm of noise."
            .formatted(Decimals.plain(assessment.wavelengthNm())));
    lines.add(
        assessment.fit().isPresent()
            ? "What is fitted is scored only on " + assessment.leftOut() + " left out of its fit."
            : "A fit needs " + Assessment.FEWEST_FOR_A_FIT + " soundings.");
    for (Panel panel : PANELS) {
      lines.add("");
      lines.add(
          row(
              panel.title() + ", " + panel.unit(),
              SHOWN_DEG.stream().map(deg -> Decimals.plain(deg) + " deg"),
              "in 2 sigma"));
      for (ModelTrial trial : trials(panel)) {
        DoubleSummaryStatistics covered =
            SHOWN_DEG.stream()
                .mapToDouble(deg -> panel.score(trial, deg).withinTwoSigmaPct())
                .summaryStatistics();
        Stream<String> cells =
            SHOWN_DEG.stream().map(deg -> Decimals.fixed(panel.rms(trial, deg), panel.decimals()));
        String range = Math.round(covered.getMin()) + "-" + Math.round(covered.getMax()) + " %";
        lines.add(
            row("  " + trial.candidate.name(), cells, Double.isNaN(covered.getSum()) ? "" : range));
      }
    }
    assessment
        .constants()
        .ifPresent(text -> lines.addAll(List.of("", "For a single-layer sensor:", text)));
    return lines;
  }

  public List<String> csv() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "kind,model,given,elevation_deg,soundings,range_rms_m,range_mean_m,range_within_2_sigma_pct,elevation_rms_deg,elevation_mean_deg,elevation_within_2_sigma_pct");
    for (ModelTrial trial : assessment.trials()) {
      for (double deg : ErrorCurve.ELEVATIONS_DEG) {
        ModelTrial.Score angle = trial.elevationDeg(deg);
        lines.add(
            String.join(
                ",",
                trial.candidate.laser() ? "laser" : "radar",
                trial.candidate.model().toString(),
                trial.candidate.given(),
                Decimals.plain(deg),
                "" + angle.count(),
                cells(trial.rangeM(deg), 6),
                cells(angle, 9)));
      }
    }
    return lines;
  }

  /** The fitted climate and its sigmas, as the text of a climate file. */
  public String climate() {
    String tooFew = "a climate needs " + Assessment.FEWEST_FOR_A_FIT + " soundings";
    SiteFit fit = assessment.fit().orElseThrow(() -> new IllegalArgumentException(tooFew));
    return fit.toText("Fitted by refractd assess to " + assessment.source() + ".");
  }

  /** Charts the errors of the models that correct range, from 2° to 60°. */
  public List<Chart> charts() {
    double[] degrees =
        ErrorCurve.ELEVATIONS_DEG.stream()
            .mapToDouble(d -> d)
            .filter(d -> d >= 2 && d <= 60)
            .toArray();
    List<Chart> charts = new ArrayList<>();
    for (Panel panel : PANELS) {
      Chart chart =
          new Chart(
              panel.title() + ": " + assessment.source(),
              Axis.log("apparent elevation, degrees"),
              Axis.log("RMS error, " + panel.unit()));
      for (ModelTrial trial : trials(panel)) {
        String given = trial.candidate.given();
        if (trial.candidate.model().correctsRange()
            && !given.equals(Assessment.GEOMETRIC)
            && (assessment.fit().isEmpty() || !given.equals(Assessment.BUILT_IN))) {
          double[] errors = Arrays.stream(degrees).map(deg -> panel.rms(trial, deg)).toArray();
          chart.line(trial.candidate.name().replace("ray-trace +", "+"), degrees, errors);
        }
      }
      charts.add(chart);
    }
    return charts;
  }

  private List<ModelTrial> trials(Panel panel) {
    return assessment.trials().stream().filter(trial -> panel.shows(trial.candidate)).toList();
  }

  private static String row(String name, Stream<String> cells, String last) {
    String middle =
        cells.map(cell -> String.format(Locale.ROOT, "%9s", cell)).collect(Collectors.joining());
    return String.format(Locale.ROOT, "%-34s%s%12s", name, middle, last).stripTrailing();
  }

  private static String cells(ModelTrial.Score score, int decimals) {
    return String.join(
        ",",
        Decimals.cell(score.rms(), decimals),
        Decimals.cell(score.mean(), decimals),
        Decimals.cell(score.withinTwoSigmaPct(), 1));
  }
}
