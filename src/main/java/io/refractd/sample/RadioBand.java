package io.refractd.sample;

/** The bands of radio, each with the frequency that is usual in it for tracking. */
public enum RadioBand {
  VHF(145),
  UHF(430),
  L(1500),
  S(2200),
  C(5600),
  X(8000),
  KU(14_000),
  K(22_000),
  KA(32_000);

  /** The error of a delay that is worked out for a band's usual frequency, as a share. */
  public static final double DELAY_SIGMA = 0.25;

  /** A frequency is taken to be of a band if it is within this factor of the usual one. */
  private static final double WIDTH = 1.5;

  private final double usualMhz;

  RadioBand(double usualMhz) {
    this.usualMhz = usualMhz;
  }

  public double usualMhz() {
    return usualMhz;
  }

  /** Whether a frequency is of the band that has this usual one. False if either is NaN. */
  public static boolean holds(double usualMhz, double mhz) {
    return mhz < WIDTH * usualMhz && usualMhz < WIDTH * mhz;
  }

  /**
   * What comes back: a transponder's answer in the bands for commanding spacecraft, else an echo.
   */
  public static double downlinkMhz(double uplinkMhz) {
    if (uplinkMhz >= 2025 && uplinkMhz <= 2120) {
      return uplinkMhz * 240 / 221;
    }
    return uplinkMhz >= 7145 && uplinkMhz <= 7235 ? uplinkMhz * 880 / 749 : uplinkMhz;
  }

  /** The one frequency at which the ionosphere's delay is the mean of those on two legs. */
  public static double combinedMhz(double upMhz, double downMhz) {
    return upMhz * downMhz * Math.sqrt(2 / (upMhz * upMhz + downMhz * downMhz));
  }
}
