package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.air.Sounding.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * Leaves out of a sonde's or a weather model's column what no real air could be: by the extremes of
 * the world's climate, by hydrostatics, and by the levels around it. The limits are wide, since the
 * sharp layers that make ducts are real.
 */
public final class ColumnScreen {
  /** A level, with its height above sea level if the source gives one, and otherwise NaN. */
  public record Reading(Level level, double heightM) {
    double hpa() {
      return level.pressureHpa();
    }

    double kelvin() {
      return level.temperatureC() + Weather.ZERO_C_IN_K;
    }
  }

  /** Bounds against ln(hPa), with room for Tibet, the Antarctic and a warming stratosphere. */
  private static final PiecewiseLinear WARMEST_C = byPressure(50, 10, -20, -8, 20, 38, 65);

  private static final PiecewiseLinear COLDEST_C = byPressure(-120, -105, -105, -90, -90, -90, -75);

  private static final double HIGHEST_HPA = 1150;

  /** Dry air that rises cools as pressure to this power. Air that is any colder overturns. */
  private static final double ADIABAT = 0.2857;

  private static final double SCALE_HEIGHT_M_PER_K = 29.27;

  /** Over hot ground, this much of the air can be far from stable. */
  private static final double SURFACE_LAYER_HPA = 30;

  /** A level is compared with this many before it, which bounds the time for a damaged column. */
  private static final int REACH = 1000;

  private final List<Reading> column;
  private final Consumer<String> findings;
  private int faults;

  private ColumnScreen(List<Reading> column, Consumer<String> findings) {
    this.column = new ArrayList<>(column);
    this.findings = findings;
  }

  /**
   * The levels that pass, from the bottom up. A humidity that fails is NaN.
   *
   * @param findings hears what is left out, and why
   */
  public static List<Level> passed(List<Reading> readings, Consumer<String> findings) {
    ColumnScreen screen = new ColumnScreen(readings, findings);
    screen.dropStuckTemperatures();
    screen.keepLongestChain();
    screen.dropHumidities();
    return screen.column.stream().map(Reading::level).toList();
  }

  private static PiecewiseLinear byPressure(double... celsius) {
    return new PiecewiseLinear(
        DoubleStream.of(3, 30, 150, 300, 500, 700, 1000).map(Math::log).toArray(), celsius);
  }

  /** A thermometer that sticks in the troposphere ends the column. */
  private void dropStuckTemperatures() {
    for (int from = 0, to = 1; to < column.size(); to++) {
      if (column.get(to).kelvin() != column.get(from).kelvin()) {
        from = to;
      } else if (to - from > 3 && thicknessHpa(column.subList(from, to + 1), 400) > 100) {
        findings.accept(upFrom(column.get(from)) + " is left out: its temperature is stuck");
        column.subList(from + 1, column.size()).clear();
      }
    }
  }

  /**
   * Keeps the most levels of which each can lie on the one before. Of equals, it keeps those with
   * the least sudden warming, and then the earliest.
   */
  private void keepLongestChain() {
    int count = column.size();
    double[] length = new double[count + 1];
    double[] longestFrom = new double[count + 1];
    int[] next = new int[count];
    int first = count;
    for (int i = count - 1; i >= 0; i--) {
      next[i] = count;
      Reading lower = column.get(i);
      if (isInClimate(lower)) {
        length[i] = 1;
        for (int j = i + 1; j < Math.min(count, i + REACH) && 1 + longestFrom[j] > length[i]; j++) {
          double through =
              1 + length[j] - Math.max(0, column.get(j).kelvin() - lower.kelvin() - 3) / 1000;
          if (through > length[i] && canLieOn(lower, column.get(j))) {
            length[i] = through;
            next[i] = j;
          }
        }
        first = length[i] >= length[first] ? i : first;
      }
      longestFrom[i] = length[first];
    }
    List<Reading> chain = new ArrayList<>();
    for (int from = 0, to = first; from <= count; from = to + 1, to = to < count ? next[to] : to) {
      if (!report(chain, column.subList(from, to), to < count ? column.get(to).hpa() : 0)) {
        break;
      }
      if (to < count) {
        chain.add(column.get(to));
      }
    }
    if (faults > Math.max(chain.size(), 20)) {
      findings.accept("all of the air is left out: most of its levels are faulty");
      chain.clear();
    }
    column.clear();
    column.addAll(chain);
  }

  /**
   * Tells of the levels between two that are kept, unless they only repeat a pressure or are from
   * the way down. Returns false after a long fault, since the sensor may not have recovered.
   */
  private boolean report(List<Reading> below, List<Reading> lost, double aboveHpa) {
    double belowHpa = below.isEmpty() ? HIGHEST_HPA : below.get(below.size() - 1).hpa();
    List<Reading> faulty =
        lost.stream()
            .filter(
                one -> aboveHpa == 0 ? one.hpa() < belowHpa : !isRepeat(one, belowHpa, aboveHpa))
            .toList();
    if (faulty.isEmpty()) {
      return true;
    }
    List<Reading> inPlace =
        faulty.stream().filter(one -> one.hpa() < belowHpa && one.hpa() > aboveHpa).toList();
    faults += aboveHpa == 0 ? 0 : faulty.size();
    boolean isLong = inPlace.size() > 2 && thicknessHpa(inPlace, 0) > 40;
    findings.accept(
        (isLong ? upFrom(inPlace.get(0)) : "the air " + span(faulty))
            + " is left out: "
            + (isInClimate(faulty.get(0))
                ? "it cannot be in balance with the levels around it"
                : "no climate has that temperature at that pressure"));
    return !isLong;
  }

  private static boolean isRepeat(Reading lost, double belowHpa, double aboveHpa) {
    return Math.min(Math.abs(lost.hpa() - belowHpa), Math.abs(lost.hpa() - aboveHpa)) < 0.5;
  }

  private static boolean isInClimate(Reading one) {
    double celsius = one.level().temperatureC();
    return one.hpa() > 0
        && one.hpa() < HIGHEST_HPA
        && celsius > COLDEST_C.at(Math.log(one.hpa()))
        && celsius < WARMEST_C.at(Math.log(one.hpa()));
  }

  private boolean canLieOn(Reading lower, Reading upper) {
    if (upper.hpa() >= lower.hpa()) {
      return false;
    }
    double depth = Math.log(lower.hpa() / upper.hpa());
    boolean nearGround = Math.abs(column.get(0).hpa() - lower.hpa()) < SURFACE_LAYER_HPA;
    double unstableK = lower.kelvin() * Math.exp(-ADIABAT * depth) - upper.kelvin();
    double thickM = SCALE_HEIGHT_M_PER_K * depth * (lower.kelvin() + upper.kelvin()) / 2;
    // Pressures are rounded to 0.1 hPa, or by some to 1, and a thick layer may hide a tropopause.
    double leewayM = 40 + 8000 / upper.hpa() + thickM * (0.03 + 0.05 * depth);
    return unstableK < (nearGround ? 10 : 4)
        && upper.kelvin() - lower.kelvin() < (nearGround ? 20 : 12) + 100 * depth
        && !(Math.abs(upper.heightM() - lower.heightM() - thickM) > leewayM);
  }

  private void dropHumidities() {
    double groundHpa = column.isEmpty() ? NaN : column.get(0).hpa();
    // Layers that read 1 % are real, but not from near the ground up. None reads 0.
    dropHumidity(
        i -> humidityPct(i) < 1.1,
        (run, before) -> run.get(0).hpa() > groundHpa - 150 && thicknessHpa(run, 0) > 300,
        "no air is so dry for so far; is the sensor dead, or is it a fraction?");
    dropHumidity(
        i -> humidityPct(i) < 0.05,
        (run, before) ->
            thicknessHpa(run, 400) > 150
                || (before.level().humidityPct() > 40
                    && before.hpa() > 400
                    && before.hpa() - run.get(0).hpa() < 30),
        "it is zero");
    dropHumidity(
        i -> humidityPct(i) < 2.5,
        (run, before) ->
            before.hpa() == run.get(0).hpa()
                && column.stream()
                    .skip(run.size())
                    .filter(one -> !Double.isNaN(one.level().humidityPct()))
                    .limit(1)
                    .anyMatch(one -> one.level().humidityPct() > 30),
        "the first reading cannot be so much drier than the next");
    // Below −40 °C all water freezes, so no air stays saturated over water.
    dropHumidity(
        i -> humidityPct(i) > 95,
        (run, before) -> run.stream().anyMatch(one -> one.kelvin() < 223 && one.hpa() < 500),
        "the sensor is wet or iced");
    dropHumidity(this::isTooMoist, (run, before) -> true, "no climate has so much vapour there");
    dropHumidity(this::isSpike, (run, before) -> true, "it is far from both of its neighbours");
  }

  /** The bound is a little above saturated air that has risen from a dew point of 35 °C. */
  private boolean isTooMoist(int i) {
    Level level = column.get(i).level();
    double vapourHpa = level.humidityPct() / 100 * MoistAir.saturationHpa(level.temperatureC());
    return level.pressureHpa() > 100 && vapourHpa > 60 * Math.pow(level.pressureHpa() / 1000, 2.6);
  }

  private boolean isSpike(int i) {
    return i > 0
        && i < column.size() - 1
        && column.get(i - 1).hpa() - column.get(i + 1).hpa() < 25
        && Math.abs(humidityPct(i - 1) - humidityPct(i + 1)) < 10
        && Math.abs(humidityPct(i) - humidityPct(i - 1)) > 70;
  }

  /** Drops each run of suspect humidities that fails a test, which also sees the level before. */
  private void dropHumidity(
      IntPredicate suspect, BiPredicate<List<Reading>, Reading> fails, String cause) {
    for (int from = 0, to; from < column.size(); from = to + 1) {
      to = from;
      while (to < column.size() && suspect.test(to)) {
        to++;
      }
      List<Reading> run = column.subList(from, to);
      if (to > from && fails.test(run, column.get(Math.max(0, from - 1)))) {
        findings.accept("the humidity " + span(run) + " is left out: " + cause);
        run.replaceAll(
            one -> new Reading(new Level(one.hpa(), one.level().temperatureC(), NaN), NaN));
      }
    }
  }

  private double humidityPct(int i) {
    return column.get(i).level().humidityPct();
  }

  /** How much of the air under a pressure these levels span. */
  private static double thicknessHpa(List<Reading> run, double underHpa) {
    return run.get(0).hpa() - Math.max(underHpa, run.get(run.size() - 1).hpa());
  }

  private static String span(List<Reading> run) {
    long firstHpa = Math.round(run.get(0).hpa());
    long lastHpa = Math.round(run.get(run.size() - 1).hpa());
    return (firstHpa == lastHpa ? "at " : "from " + firstHpa + " to ") + lastHpa + " hPa";
  }

  private static String upFrom(Reading one) {
    return "the air from " + Math.round(one.hpa()) + " hPa up";
  }
}
