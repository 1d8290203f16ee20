package io.refractd.sample.track;

/**
 * A few of one target's recent ranges, to catch a rate that cannot be theirs: one from a counter
 * that has stopped, or with the wrong sign or unit. Nothing allocates.
 */
public final class RangeRateCheck {
  /** Of three, two are old enough to compare with, so one wild range cannot reject a rate. */
  private static final int KEPT = 3;

  private static final double STEP_S = 0.5;
  private static final double SHORTEST_S = 0.099;

  // What is allowed for: the noise of two ranges, time tags that jitter, and a rate that changes.
  private static final double RANGE_NOISE_M = 200;
  private static final double RATE_SHARE = 0.05;
  private static final double RATE_NOISE_MPS = 10;
  private static final double ACCELERATION_MPS2 = 300;

  private final long[] timesNs = new long[KEPT];
  private final double[] rangesM = new double[KEPT];
  private int size;

  /**
   * Whether a rate is grossly unlike the change between two ranges.
   *
   * @param seconds the time between the ranges
   * @param apartS how far the middle of that time is from the middle of the rate's count
   */
  public static boolean disagree(double rateMps, double changeM, double seconds, double apartS) {
    return Math.abs(rateMps - changeM / seconds)
        > RANGE_NOISE_M / Math.abs(seconds)
            + RATE_NOISE_MPS
            + RATE_SHARE * Math.abs(changeM / seconds)
            + ACCELERATION_MPS2 * Math.abs(apartS);
  }

  public void clear() {
    size = 0;
  }

  /**
   * Takes a sample, and says whether the ranges contradict its rate.
   *
   * @param countS the time up to the sample that the rate is a mean over, or 0
   */
  public boolean add(long timeNs, double rangeM, double rateMps, double countS) {
    if (Double.isNaN(rangeM)) {
      return false;
    }
    int against = 0;
    int judges = 0;
    for (int i = 0; i < size; i++) {
      double seconds = (timeNs - timesNs[i]) / 1e9;
      if (Math.abs(seconds) >= (i == 0 && size == KEPT ? STEP_S : SHORTEST_S)
          && Math.abs(seconds) <= ElevationTrack.LONGEST_GAP_S
          && judges < 2) {
        judges++;
        against += disagree(rateMps, rangeM - rangesM[i], seconds, (seconds - countS) / 2) ? 1 : 0;
      }
    }
    if (size == 0 || Math.abs((timeNs - timesNs[0]) / 1e9) >= (size < KEPT ? SHORTEST_S : STEP_S)) {
      System.arraycopy(timesNs, 0, timesNs, 1, KEPT - 1);
      System.arraycopy(rangesM, 0, rangesM, 1, KEPT - 1);
      timesNs[0] = timeNs;
      rangesM[0] = rangeM;
      size = Math.min(size + 1, KEPT);
    }
    return judges > 0 && against == judges;
  }
}
