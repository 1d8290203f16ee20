package io.refractd.model;

import static java.lang.Double.NaN;

/**
 * A model's answer: measured minus true, so normally positive, and NaN where there is no meaningful
 * value. The caller owns it and may use it again, so that no sample allocates.
 */
public final class Correction {
  private double rangeM = NaN;
  private double elevationDeg = NaN;
  private boolean outsideModel;

  /** Makes an empty one, for a model to fill. */
  public Correction() {}

  public double rangeM() {
    return rangeM;
  }

  /** Apparent minus true elevation, whichever of the two was given. */
  public double elevationDeg() {
    return elevationDeg;
  }

  /** Whether the sample or the air is beyond what the model is valid for. */
  public boolean isOutsideModel() {
    return outsideModel;
  }

  void set(double rangeM, double elevationDeg, boolean outsideModel) {
    this.rangeM = rangeM;
    this.elevationDeg = elevationDeg;
    this.outsideModel = outsideModel;
  }

  void setMeaningless() {
    set(NaN, NaN, true);
  }
}
