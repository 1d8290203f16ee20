package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.trace.Ray;
import io.refractd.trace.RayTable;

/**
 * A model's answer: measured minus true, so normally positive, and NaN where there is no meaningful
 * value. The caller owns it and may use it again, so that no sample allocates.
 */
public final class Correction {
  /** Scratch space for the tracer, here so that a prepared model can be shared. */
  final Ray ray = new Ray();

  /** Leaves the sigmas and the flag to its caller. */
  final RayTable.Answer fromTable =
      (rangeM, elevationDeg) -> {
        this.rangeM = rangeM;
        this.elevationDeg = elevationDeg;
        ducted = false;
      };

  private double rangeM = NaN;
  private double elevationDeg = NaN;
  private double rangeSigmaM = NaN;
  private double elevationSigmaDeg = NaN;
  private boolean outsideModel;
  private boolean ducted;

  /** Makes an empty one, for a model to fill. */
  public Correction() {}

  public double rangeM() {
    return rangeM;
  }

  /** Apparent minus true elevation, whichever of the two was given. */
  public double elevationDeg() {
    return elevationDeg;
  }

  /** About 95 % of the model's errors are within twice this. NaN if it was never measured. */
  public double rangeSigmaM() {
    return rangeSigmaM;
  }

  /** As {@link #rangeSigmaM}, for the elevation. */
  public double elevationSigmaDeg() {
    return elevationSigmaDeg;
  }

  /** Whether the sample or the air is beyond what the model is valid for. */
  public boolean isOutsideModel() {
    return outsideModel;
  }

  /** Whether the ray is trapped, or meets the ground, before it gets to the target. */
  public boolean isDucted() {
    return ducted;
  }

  void set(double rangeM, double elevationDeg, boolean outsideModel) {
    this.rangeM = rangeM;
    this.elevationDeg = elevationDeg;
    this.outsideModel = outsideModel;
    ducted = false;
    setSigmas(NaN, NaN);
  }

  void setSigmas(double rangeSigmaM, double elevationSigmaDeg) {
    this.rangeSigmaM = rangeSigmaM;
    this.elevationSigmaDeg = elevationSigmaDeg;
  }

  void setOutsideModel(boolean outsideModel) {
    this.outsideModel = outsideModel;
  }

  void setMeaningless() {
    set(NaN, NaN, true);
  }

  void setDucted() {
    set(NaN, NaN, false);
    ducted = true;
  }
}
