package io.refractd.air;

/**
 * The ionosphere as GPS satellites broadcast it: a constant by night, and half a cosine by day.
 *
 * <p>Source: Klobuchar (1987), as in IS-GPS-200. Valid anywhere, for the days round the one on
 * which its eight numbers were sent. It removes about half of the delay.
 */
public final class BroadcastIonosphere implements ElectronContent {
  /** The model gives seconds of delay at 1575.42 MHz. */
  private static final double TECU_PER_S = 299_792_458 * 1575.42e6 * 1575.42e6 / 40.3e16;

  private static final double NIGHT_S = 5e-9;
  private static final double PEAK_LOCAL_S = 50_400;
  private static final double SHORTEST_PERIOD_S = 72_000;

  private final double[] alpha;
  private final double[] beta;

  /** Takes the four numbers of the amplitude, and the four of the period. */
  public BroadcastIonosphere(double[] alpha, double[] beta) {
    if (alpha.length != 4 || beta.length != 4) {
      throw new IllegalArgumentException("alpha and beta must each have four numbers");
    }
    this.alpha = alpha.clone();
    this.beta = beta.clone();
  }

  @Override
  public double shellHeightM() {
    return 350_000;
  }

  @Override
  public void read(long timeNs, double latitudeDeg, double longitudeDeg, Column out) {
    // The model's angles are in semicircles.
    double latitude = Math.max(-0.416, Math.min(0.416, latitudeDeg / 180));
    double magnetic = latitude + 0.064 * Math.cos(Math.PI * (longitudeDeg / 180 - 1.617));
    double days = timeNs / 86_400e9 + longitudeDeg / 360;
    double localS = 86_400 * (days - Math.floor(days));
    double periodS = Math.max(SHORTEST_PERIOD_S, cubic(beta, magnetic));
    double phase = 2 * Math.PI * (localS - PEAK_LOCAL_S) / periodS;
    double square = phase * phase;
    double day = Math.abs(phase) < 1.57 ? 1 - square / 2 + square * square / 24 : 0;
    out.tecu = TECU_PER_S * (NIGHT_S + Math.max(0, cubic(alpha, magnetic)) * day);
    out.sigmaTecu = 3 + 0.5 * out.tecu;
  }

  private static double cubic(double[] terms, double x) {
    return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));
  }
}
