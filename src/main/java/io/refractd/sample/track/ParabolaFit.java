package io.refractd.sample.track;

/**
 * A least-squares parabola, with its own error bars. Its curvature is drawn toward zero when the
 * points are too noisy to show it, so a few noisy points give a straight line. It is kept in
 * polynomials that are orthogonal over the points, whose coefficients have independent errors.
 */
final class ParabolaFit {
  /** The sums of the powers of t, and of y times them, that a fit needs. */
  static final class Sums {
    int n;
    private double t1;
    private double t2;
    private double t3;
    private double t4;
    private double t5;
    private double y0;
    private double y1;
    private double y2;
    private double yy;

    void clear() {
      n = 0;
      t1 = t2 = t3 = t4 = t5 = y0 = y1 = y2 = yy = 0;
    }

    void add(double t, double y) {
      double tt = t * t;
      n++;
      t1 += t;
      t2 += tt;
      t3 += tt * t;
      t4 += tt * tt;
      t5 += tt * tt * t;
      y0 += y;
      y1 += y * t;
      y2 += y * tt;
      yy += y * y;
    }
  }

  // The polynomials are 1, t - meanT, and t * t - meanTt - tilt * (t - meanT).
  private double meanT;
  private double meanTt;
  private double tilt;

  // For each polynomial: the sum of its squares, its coefficient, and how much of t cubed it takes.
  private double norm0;
  private double norm1;
  private double norm2;
  private double level;
  private double slope;
  private double curve;
  private double cubic0;
  private double cubic1;
  private double cubic2Sum;

  private double noise;
  private double acceleration;
  private double jerk;

  /**
   * Fits two points or more.
   *
   * @param leastNoise the points' error, above zero; a worse fit than that counts as more noise
   * @param acceleration the likely size of the second derivative
   * @param jerk the likely size of the third, which a parabola cannot follow
   */
  void fit(Sums sums, double leastNoise, double acceleration, double jerk) {
    this.acceleration = acceleration;
    this.jerk = jerk;
    norm0 = sums.n;
    meanT = sums.t1 / norm0;
    meanTt = sums.t2 / norm0;
    norm1 = sums.t2 - meanT * sums.t1;
    tilt = (sums.t3 - meanT * sums.t2) / norm1;
    level = sums.y0 / norm0;
    slope = (sums.y1 - meanT * sums.y0) / norm1;
    cubic0 = sums.t3 / norm0;
    cubic1 = (sums.t4 - meanT * sums.t3) / norm1;
    boolean curved = sums.n > 2;
    norm2 = curved ? Math.max(0, sums.t4 - meanTt * sums.t2 - tilt * tilt * norm1) : 0;
    cubic2Sum = curved ? sums.t5 - meanTt * sums.t3 - tilt * cubic1 * norm1 : 0;
    double curveSum = curved ? sums.y2 - meanTt * sums.y0 - tilt * slope * norm1 : 0;
    noise = leastNoise;
    if (sums.n > 3 && norm2 > 0) {
      double left = sums.yy - level * sums.y0 - slope * slope * norm1 - curveSum * curveSum / norm2;
      noise = Math.sqrt(Math.max(noise * noise, left / (sums.n - 3)));
    }
    curve = curveSum / stiffness(noise);
  }

  /** The error of one point. */
  double noise() {
    return noise;
  }

  double at(double t) {
    return level + slope * (t - meanT) + curve * quadratic(t);
  }

  /** The mean slope between two times, which may be the same. */
  double slope(double from, double to) {
    return slope + curve * (from + to - tilt);
  }

  /** The sigma of a point's distance from {@link #at}, if each point has this noise. */
  double sigmaAt(double t, double pointNoise) {
    double linear = t - meanT;
    return sigma(
        1 + 1 / norm0 + linear * linear / norm1,
        quadratic(t),
        t * t * t - cubic0 - cubic1 * linear,
        pointNoise);
  }

  /** The sigma of {@link #slope}, if each point has this noise. */
  double slopeSigma(double from, double to, double pointNoise) {
    return sigma(
        1 / norm1, from + to - tilt, from * from + from * to + to * to - cubic1, pointNoise);
  }

  private double sigma(double lineVariance, double quadratic, double cubic, double pointNoise) {
    double stiffness = stiffness(pointNoise);
    double bias = jerk / 6 * (cubic - quadratic * cubic2Sum / stiffness);
    return Math.sqrt(
        pointNoise * pointNoise * (lineVariance + quadratic * quadratic / stiffness) + bias * bias);
  }

  private double quadratic(double t) {
    return t * t - meanTt - tilt * (t - meanT);
  }

  private double stiffness(double pointNoise) {
    double ratio = 2 * pointNoise / acceleration;
    return norm2 + ratio * ratio;
  }
}
