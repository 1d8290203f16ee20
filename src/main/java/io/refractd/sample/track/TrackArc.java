package io.refractd.sample.track;

import static java.lang.Double.NaN;

/**
 * An unbroken stretch of a track. A parabola is fitted to its latest points, using the number of
 * them that gives the most certain slope. The points are sines of the elevation, which stay smooth
 * through the zenith.
 */
final class TrackArc {
  static final double LONGEST_GAP_S = 61;

  /** A mount's errors are correlated over shorter times, so closer points would add only work. */
  private static final double LEAST_STEP_S = 0.08;

  private static final int MOST_POINTS = 256;
  private static final int[] WINDOWS = {3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128, 181, 256};

  private static final double GATE_SIGMAS = 5;

  /** One step of a coarse encoder is no jump, however quiet the points before it were. */
  private static final double LEAST_GATE_RAD = 2e-4;

  // The noise assumed until the points show it: the worst for gating, and the usual for slopes.
  private static final double WORST_NOISE_RAD = 1e-3;
  private static final double USUAL_NOISE_RAD = 2e-4;

  private static final double LEAST_NOISE_RAD = 1e-10;
  private static final double NOISE_MEMORY_S = 30;

  private final double[] timesS = new double[MOST_POINTS];
  private final double[] sines = new double[MOST_POINTS];
  private final ParabolaFit.Sums sums = new ParabolaFit.Sums();
  private ParabolaFit trial = new ParabolaFit();
  private ParabolaFit fit = new ParabolaFit();
  private final double[] windowSlopes = new double[WINDOWS.length];

  /** The variance of each window's slope, as a multiple of one point's. */
  private final double[] windowGains = new double[WINDOWS.length];

  private long startNs;
  private int size;
  private int newest;
  private double acceleration;
  private double jerk;
  private double noiseSquares;
  private double noiseCount;
  private double lastRoughness;
  private double windowS;

  // The span of the slope that the window was chosen for, in seconds from the newest point.
  private double fittedFromS;
  private double fittedToS;

  /** How far a longer window's slope was from a shorter one's, if noise does not explain it. */
  private double slopeDisagreement;

  /** How far the newest point moved the slope, if it was a surprise. It alone may be wrong. */
  private double jolt;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Whether a time is near enough to the points for them to say anything about it. */
  boolean reaches(long timeNs) {
    if (size == 0) {
      return false;
    }
    double sinceS = sinceS(timeNs);
    double gapS = size == 1 ? LONGEST_GAP_S : 1 - 2 * timeS(Math.min(size - 1, 3));
    return sinceS >= timeS(size - 1) && sinceS <= Math.min(gapS, LONGEST_GAP_S);
  }

  /** Whether a sample is close enough to the fitted parabola to belong to this arc. */
  boolean admits(long timeNs, double sine) {
    if (!reaches(timeNs)) {
      return false;
    }
    if (size == 1) {
      return true;
    }
    double sinceS = sinceS(timeNs);
    double laterS = Math.max(0, sinceS);
    double noise = Math.max(fit.noise(), WORST_NOISE_RAD / ((size - 1.0) * (size - 1)));
    return Math.abs(sine - sines[newest] - fit.at(sinceS))
        <= Math.max(
            LEAST_GATE_RAD + acceleration * laterS * laterS / 2,
            GATE_SIGMAS * fit.sigmaAt(sinceS, noise));
  }

  /** Adds a sample, unless it is too close to the newest, or older. */
  void add(long timeNs, double sine, double rangeM) {
    if (size == 0) {
      startNs = timeNs;
      noiseSquares = 0;
      noiseCount = 0;
    } else if (sinceS(timeNs) < LEAST_STEP_S) {
      return;
    }
    boolean surprises = size > 3 && isSurprising(timeNs, sine);
    double expectedSlope = surprises ? slope(timeNs, 0, 0) : 0;
    newest = (newest + 1) % MOST_POINTS;
    timesS[newest] = (timeNs - startNs) / 1e9;
    sines[newest] = sine;
    size = Math.min(size + 1, MOST_POINTS);
    // Far targets are in orbit. Near ones turn the line of sight faster, and may be under thrust.
    acceleration = Math.min(100, 10 + 3e7 / rangeM) / rangeM;
    jerk = Math.min(10, 0.1 + 2e5 / rangeM + Math.pow(7e5 * sine / rangeM, 2)) / rangeM;
    if (size > 2) {
      measureNoise();
    }
    if (size > 3) {
      // With sparse points the measured noise includes the jerk, and so sets a limit on it.
      double spanS = -timeS(3);
      jerk = Math.min(jerk, 200 * noise() / (spanS * spanS * spanS));
    }
    if (size > 1) {
      chooseWindow(0, 0);
    }
    jolt = surprises ? Math.abs(slope(timeNs, 0, 0) - expectedSlope) : 0;
  }

  /** Whether a sample is far noisier than those before it, though it has passed the gate. */
  private boolean isSurprising(long timeNs, double sine) {
    double sinceS = sinceS(timeNs);
    return Math.abs(sine - sines[newest] - fit.at(sinceS))
        > GATE_SIGMAS * fit.sigmaAt(sinceS, fit.noise());
  }

  /** The mean rate of the sine, from some seconds before a time to some after. */
  double slope(long timeNs, double beforeS, double afterS) {
    return fit.slope(sinceS(timeNs) - beforeS, sinceS(timeNs) + afterS);
  }

  /**
   * The sigma of {@link #slope}. It is enlarged for a few points, which may be smooth by chance.
   *
   * @param leastNoise what the points are known to have, whether they show it or not
   */
  double slopeSigma(long timeNs, double beforeS, double afterS, double leastNoise) {
    double noise = USUAL_NOISE_RAD;
    if (size > 2) {
      double spanS = timeS(size - 1);
      double smallSampleFactor =
          1 + 300 / (noiseCount * noiseCount * noiseCount) + 10 / (spanS * spanS);
      double seen = Math.max(leastNoise, size == 3 ? lastRoughness : noise());
      noise =
          Math.max(fit.noise() * (1 + 2 / noiseCount), Math.min(noise, smallSampleFactor * seen));
    }
    return Math.max(
        Math.max(slopeDisagreement / 3, jolt),
        Math.sqrt(
            fit.slopeVariance(sinceS(timeNs) - beforeS, sinceS(timeNs) + afterS, noise * noise)));
  }

  /** How long a time the fit is made over. */
  double windowS() {
    return windowS;
  }

  /** Chooses the window that gives the best slope over a span. It needs two points. */
  void focus(long timeNs, double beforeS, double afterS) {
    double fromS = sinceS(timeNs) - beforeS;
    double toS = sinceS(timeNs) + afterS;
    if (Math.abs(fromS - fittedFromS) + Math.abs(toS - fittedToS) > 2 * LEAST_STEP_S) {
      chooseWindow(fromS, toS);
    }
  }

  private void chooseWindow(double fromS, double toS) {
    fittedFromS = fromS;
    fittedToS = toS;
    double noise = noise();
    double best = NaN;
    sums.clear();
    for (int w = 0; sums.n < size; w++) {
      sums.extend(timesS, sines, newest, Math.min(WINDOWS[w], size));
      trial.fit(sums, noise, acceleration, jerk);
      double variance = trial.slopeVariance(fromS, toS, trial.noiseSquared());
      windowSlopes[w] = trial.slope(fromS, toS);
      windowGains[w] = variance / trial.noiseSquared();
      slopeDisagreement = slopeDisagreement(w);
      if (slopeDisagreement > 0) {
        return;
      }
      if (!(variance > best)) {
        best = variance;
        windowS = -timeS(sums.n - 1);
        ParabolaFit worse = fit;
        fit = trial;
        trial = worse;
      } else if (variance > 4 * best) {
        return;
      }
    }
  }

  /** Compares a window's slope with those of shorter ones, where a manoeuvre shows first. */
  private double slopeDisagreement(int window) {
    double gate = GATE_SIGMAS * GATE_SIGMAS * trial.noiseSquared();
    for (int shorter = 0; shorter < window; shorter++) {
      double difference = Math.abs(windowSlopes[window] - windowSlopes[shorter]);
      if (difference * difference > gate * windowGains[shorter]) {
        return difference;
      }
    }
    return 0;
  }

  /** Estimates the noise from the newest points' third difference, which is zero on a parabola. */
  private void measureNoise() {
    int points = Math.min(size, 4);
    double difference = 0;
    double gain = 0;
    for (int i = 0; i < points; i++) {
      double product = 1;
      for (int j = 0; j < points; j++) {
        product *= i == j ? 1 : timeS(i) - timeS(j);
      }
      double weight = 1 / product;
      difference += sine(i) * weight;
      gain += weight * weight;
    }
    lastRoughness = Math.abs(difference) / Math.sqrt(gain);
    // Three points have only a second difference, of which the target's own motion explains some.
    double unexplained = Math.max(0, Math.abs(difference) - (size == 3 ? acceleration : 0));
    double fade = Math.max(0.8, Math.min(0.98, 1 + timeS(1) / NOISE_MEMORY_S));
    double square = unexplained * unexplained / gain;
    noiseCount = fade * noiseCount + 1;
    // A disturbance too small for the gate must raise the noise at once, not as it is averaged in.
    noiseSquares = Math.max(fade * noiseSquares + square, noiseCount * square / 6);
  }

  private double noise() {
    return size < 3
        ? LEAST_NOISE_RAD
        : Math.max(LEAST_NOISE_RAD, Math.sqrt(noiseSquares / noiseCount));
  }

  private double sinceS(long timeNs) {
    return (timeNs - startNs) / 1e9 - timesS[newest];
  }

  /** An earlier point's time, from the newest. */
  private double timeS(int back) {
    return timesS[(newest - back) & (MOST_POINTS - 1)] - timesS[newest];
  }

  private double sine(int back) {
    return sines[(newest - back) & (MOST_POINTS - 1)] - sines[newest];
  }
}
