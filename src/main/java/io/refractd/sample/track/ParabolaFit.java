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

    /**
     * Goes on back through a ring of points until it has so many, each measured from the newest.
     * The sums are taken in local variables, as fields would go through memory for each point.
     */
    void extend(double[] times, double[] values, int newest, int points) {
      double t1Sum = t1;
      double t2Sum = t2;
      double t3Sum = t3;
      double t4Sum = t4;
      double t5Sum = t5;
      double y0Sum = y0;
      double y1Sum = y1;
      double y2Sum = y2;
      double yySum = yy;

      for (int back = n; back < points; back++) {
        double t = times[(newest - back) & (times.length - 1)] - times[newest];
        double y = values[(newest - back) & (values.length - 1)] - values[newest];
        double tt = t * t;
        t1Sum += t;
        t2Sum += tt;
        t3Sum += tt * t;
        t4Sum += tt * tt;
        t5Sum += tt * tt * t;
        y0Sum += y;
        y1Sum += y * t;
        y2Sum += y * tt;
        yySum += y * y;
      }
      n = points;
      t1 = t1Sum;
      t2 = t2Sum;
      t3 = t3Sum;
      t4 = t4Sum;
      t5 = t5Sum;
      y0 = y0Sum;
      y1 = y1Sum;
      y2 = y2Sum;
      yy = yySum;
    }
  }

  // The polynomials are 1, t - meanT, and t * t - meanTt - tilt * (t - meanT).
  private double meanT;
  private double meanTt;
  private double tilt;

  // For each polynomial: the sum of its squares (or one over that), its coefficient, and how much
  // of t cubed it takes.
  private double perNorm0;
  private double perNorm1;
  private double norm2;
  private double level;
  private double slope;
  private double curve;
  private double cubic0;
  private double cubic1;
  private double cubic2Sum;

  private double noiseSquared;

  /** One over the square of the likely curve. */
  private double curveWeight;

  private double likelyCubic;

  /**
   * Fits two points or more.
   *
   * @param leastNoise the points' error, above zero; a worse fit than that counts as more noise
   * @param acceleration the likely size of the second derivative
   * @param jerk the likely size of the third, which a parabola cannot follow
   */
  void fit(Sums sums, double leastNoise, double acceleration, double jerk) {
    curveWeight = 4 / (acceleration * acceleration);
    likelyCubic = jerk * (1.0 / 6);
    perNorm0 = 1.0 / sums.n;
    meanT = sums.t1 * perNorm0;
    meanTt = sums.t2 * perNorm0;
    double norm1 = sums.t2 - meanT * sums.t1;
    perNorm1 = 1 / norm1;
    tilt = (sums.t3 - meanT * sums.t2) * perNorm1;
    level = sums.y0 * perNorm0;
    slope = (sums.y1 - meanT * sums.y0) * perNorm1;
    cubic0 = sums.t3 * perNorm0;
    cubic1 = (sums.t4 - meanT * sums.t3) * perNorm1;
    boolean curved = sums.n > 2;
    double spread = sums.t4 - meanTt * sums.t2 - tilt * tilt * norm1;
    norm2 = curved && spread > 0 ? spread : 0;
    cubic2Sum = curved ? sums.t5 - meanTt * sums.t3 - tilt * cubic1 * norm1 : 0;
    double curveSum = curved ? sums.y2 - meanTt * sums.y0 - tilt * slope * norm1 : 0;
    noiseSquared = leastNoise * leastNoise;
    if (sums.n > 3 && norm2 > 0) {
      double left = sums.yy - level * sums.y0 - slope * slope * norm1 - curveSum * curveSum / norm2;
      double seen = left * (1.0 / (sums.n - 3));
      noiseSquared = seen > noiseSquared ? seen : noiseSquared;
    }
    curve = curveSum / stiffness(noiseSquared);
  }

  /** The error of one point. */
  double noise() {
    return Math.sqrt(noiseSquared);
  }

  double noiseSquared() {
    return noiseSquared;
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
    return Math.sqrt(
        variance(
            1 + perNorm0 + linear * linear * perNorm1,
            quadratic(t),
            t * t * t - cubic0 - cubic1 * linear,
            pointNoise * pointNoise));
  }

  /** The variance of {@link #slope}, if each point has this one. */
  double slopeVariance(double from, double to, double pointVariance) {
    return variance(
        perNorm1, from + to - tilt, from * from + from * to + to * to - cubic1, pointVariance);
  }

  private double variance(double ofLine, double quadratic, double cubic, double pointVariance) {
    double yielded = quadratic / stiffness(pointVariance);
    double bias = likelyCubic * (cubic - yielded * cubic2Sum);
    return pointVariance * (ofLine + quadratic * yielded) + bias * bias;
  }

  private double quadratic(double t) {
    return t * t - meanTt - tilt * (t - meanT);
  }

  private double stiffness(double pointVariance) {
    return norm2 + curveWeight * pointVariance;
  }
}
