package io.refractd.sample.frame;

/**
 * The range that the angles of a sample without one are corrected for, and the limits between which
 * its real range lies. It travels with a frame but is not sent.
 */
public final class AssumedRange {
  /** As good as infinite, to every model. */
  public static final double FAR_M = 1e15;

  private double rangeM = Double.NaN;
  private double nearestM;
  private double farthestM;

  public void set(double rangeM, double nearestM, double farthestM) {
    this.rangeM = rangeM;
    this.nearestM = nearestM;
    this.farthestM = farthestM;
  }

  public void clear() {
    rangeM = Double.NaN;
  }

  public boolean isSet() {
    return !Double.isNaN(rangeM);
  }

  public boolean isFar() {
    return rangeM == FAR_M;
  }

  public double rangeM() {
    return rangeM;
  }

  public double nearestM() {
    return nearestM;
  }

  public double farthestM() {
    return farthestM;
  }

  public void copy(AssumedRange other) {
    set(other.rangeM, other.nearestM, other.farthestM);
  }
}
