package io.refractd.air;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Interpolates linearly between points, and is constant beyond the first and the last. */
final class PiecewiseLinear {
  private final double[] xs;
  private final double[] ys;

  /** Leaves out points whose y is NaN. The x values must increase. */
  PiecewiseLinear(double[] xs, double[] ys) {
    int[] known = IntStream.range(0, xs.length).filter(i -> !Double.isNaN(ys[i])).toArray();
    this.xs = Arrays.stream(known).mapToDouble(i -> xs[i]).toArray();
    this.ys = Arrays.stream(known).mapToDouble(i -> ys[i]).toArray();
  }

  boolean isEmpty() {
    return xs.length == 0;
  }

  /** The greatest x that is not above a value, or NaN. */
  double floorX(double x) {
    int found = Arrays.binarySearch(xs, x);
    return found == -1 ? Double.NaN : xs[found >= 0 ? found : -found - 2];
  }

  /** The least x that is above a value, or NaN. */
  double higherX(double x) {
    int next = Math.abs(Arrays.binarySearch(xs, x) + 1);
    return next == xs.length ? Double.NaN : xs[next];
  }

  DoubleStream xs() {
    return Arrays.stream(xs);
  }

  double lastX() {
    return xs[xs.length - 1];
  }

  double at(double x) {
    int found = Arrays.binarySearch(xs, x);
    int next = found >= 0 ? found : -found - 1;
    if (found >= 0 || next == 0 || next == xs.length) {
      return ys[Math.min(next, xs.length - 1)];
    }
    return ys[next - 1]
        + (ys[next] - ys[next - 1]) * (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  }
}
