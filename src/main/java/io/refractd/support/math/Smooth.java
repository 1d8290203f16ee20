package io.refractd.support.math;

/** Limits with no corner, so that a result has no kink where its input crosses one. */
public final class Smooth {
  private Smooth() {}

  /** The greater of two values, with the corner rounded over about a width, which may be zero. */
  public static double max(double a, double b, double width) {
    double rounding = width == 0 ? 0 : width * Math.log1p(Math.exp(-Math.abs(a - b) / width));
    return Math.max(a, b) + rounding;
  }

  /** A value as it is while it is small, but never beyond ± the most, which may be zero. */
  public static double limit(double value, double most) {
    return most == 0 ? 0 : most * Math.tanh(value / most);
  }
}
