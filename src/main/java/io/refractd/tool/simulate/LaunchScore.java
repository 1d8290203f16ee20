package io.refractd.tool.simulate;

import static java.lang.Double.NaN;

import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.support.text.Decimals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Scores the radars that follow a launch, in position and in velocity. Along the line of sight the
 * velocity is the frame's range rate. Across it, it is the change from one frame to the next, as a
 * navigation computer would find it.
 */
final class LaunchScore {
  private record Band(String name, double fromM, double toM) {}

  private static final List<Band> BANDS =
      List.of(
          new Band("up to 25 km", 0, 25_000),
          new Band("25 to 100 km", 25_000, 100_000),
          new Band("above 100 km", 100_000, Double.POSITIVE_INFINITY),
          new Band("pad to orbit", 0, Double.POSITIVE_INFINITY));

  /** One frame's errors. {@code acrossM} is at right angles to the line of sight, upward. */
  private record Miss(
      Simulator.Truth truth,
      long timeNs,
      long atmosphere,
      double acrossM,
      double positionM,
      double velocityMps) {}

  private final List<Sensor> radars;
  private final List<Miss> uncorrected = new ArrayList<>();
  private final Map<Integer, List<Miss>> corrected = new HashMap<>();

  LaunchScore(List<Sensor> radars) {
    this.radars = radars;
    radars.forEach(radar -> corrected.put(radar.id(), new ArrayList<>()));
  }

  synchronized void add(Sample frame, Simulator.Truth truth) {
    List<Miss> own = corrected.get(frame.sensor());
    if (own == null) {
      return;
    }
    add(own, frame, truth, frame.trueRangeM(), frame.trueElevationDeg(), frame.trueRangeRateMps());
    if (frame.sensor() == radars.get(0).id()) {
      add(uncorrected, frame, truth, frame.rangeM(), frame.elevationDeg(), frame.rangeRateMps());
    }
  }

  private static void add(
      List<Miss> misses,
      Sample frame,
      Simulator.Truth truth,
      double rangeM,
      double elevationDeg,
      double rateMps) {
    double acrossM = truth.trueRangeM() * Math.toRadians(elevationDeg - truth.trueElevationDeg());
    double acrossMps = NaN;
    if (!misses.isEmpty()) {
      Miss last = misses.get(misses.size() - 1);
      // The simulated air changes in steps, and a step is not a velocity.
      if (last.atmosphere() == frame.atmosphere()
          && last.truth().weather().equals(truth.weather())) {
        acrossMps = (acrossM - last.acrossM()) / ((frame.timeNs() - last.timeNs()) / 1e9);
      }
    }
    misses.add(
        new Miss(
            truth,
            frame.timeNs(),
            frame.atmosphere(),
            acrossM,
            Math.hypot(acrossM, rangeM - truth.trueRangeM()),
            Math.hypot(acrossMps, rateMps - truth.trueRangeRateMps())));
  }

  synchronized void print(Consumer<String> out) {
    List<List<Miss>> columns = new ArrayList<>(List.of(uncorrected));
    StringBuilder names = new StringBuilder(cell("before"));
    for (Sensor radar : radars) {
      columns.add(corrected.get(radar.id()));
      names.append(cell(radar.model().name().toString()));
    }
    String halves = "%-14s%" + names.length() + "s%" + names.length() + "s";
    out.accept(halves.formatted("The launch:", "RMS position error, m", "RMS velocity error, m/s"));
    out.accept(halves.formatted("height", names, names));
    for (Band band : BANDS) {
      String positions = cells(columns, band, Miss::positionM);
      out.accept(halves.formatted(band.name(), positions, cells(columns, band, Miss::velocityMps)));
    }
  }

  /** The RMS of each column in a band, over the frames that have a value. */
  private static String cells(List<List<Miss>> columns, Band band, ToDoubleFunction<Miss> error) {
    StringBuilder cells = new StringBuilder();
    for (List<Miss> misses : columns) {
      double meanSquare =
          misses.stream()
              .filter(m -> m.truth().heightM() >= band.fromM() && m.truth().heightM() < band.toM())
              .mapToDouble(error)
              .filter(Double::isFinite)
              .map(value -> value * value)
              .average()
              .orElse(NaN);
      cells.append(cell(Double.isNaN(meanSquare) ? "-" : Decimals.fixed(Math.sqrt(meanSquare), 3)));
    }
    return cells.toString();
  }

  private static String cell(String text) {
    return String.format(Locale.ROOT, "%14s", text);
  }
}
