package io.refractd.support.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A labelled axis, which finds round limits for whatever it must show. */
public record Axis(String label, boolean logarithmic) {
  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  public static Axis log(String label) {
    return new Axis(label, true);
  }

  /** An axis laid over a stretch of the page, from its first tick to its last. */
  record Scale(boolean logarithmic, List<Double> ticks, double from, double to) {
    double place(double value) {
      double low = stretch(ticks.get(0));
      return from
          + (to - from) * (stretch(value) - low) / (stretch(ticks.get(ticks.size() - 1)) - low);
    }

    private double stretch(double value) {
      return logarithmic ? Math.log(value) : value;
    }
  }

  boolean canShow(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }

  Scale fit(DoubleSummaryStatistics values, double from, double to) {
    double least = values.getCount() == 0 ? 1 : values.getMin();
    double most =
        values.getMax() > least ? values.getMax() : least + Math.max(1, Math.abs(least) / 10);
    return new Scale(
        logarithmic, logarithmic ? logTicks(least, most) : ticks(least, most), from, to);
  }

  private static List<Double> ticks(double least, double most) {
    double step =
        roundNumbers((most - least) / 6, true)
            .filter(s -> s >= (most - least) / 7)
            .findFirst()
            .orElseThrow();
    return LongStream.rangeClosed(
            (long) Math.floor(least / step + 1e-9), (long) Math.ceil(most / step - 1e-9))
        .mapToObj(i -> i * step)
        .toList();
  }

  private static List<Double> logTicks(double least, double most) {
    List<Double> ticks = new ArrayList<>();
    for (double tick : roundNumbers(least, most / least < 500).limit(100).toArray()) {
      if (tick <= least * (1 + 1e-9)) {
        ticks.clear();
      }
      ticks.add(tick);
      if (tick >= most * (1 - 1e-9) && ticks.size() > 1) {
        break;
      }
    }
    return ticks;
  }

  /** Rising powers of ten from just below a value. With {@code fine}, also 2 and 5 times each. */
  private static DoubleStream roundNumbers(double value, boolean fine) {
    int first = (int) Math.floor(Math.log10(value));
    return IntStream.range(first, first + 40)
        .mapToDouble(exponent -> Math.pow(10, exponent))
        .flatMap(
            power -> fine ? DoubleStream.of(power, 2 * power, 5 * power) : DoubleStream.of(power));
  }
}
