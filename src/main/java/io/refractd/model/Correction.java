package io.refractd.model;

import static java.lang.Double.NaN;

import io.refractd.trace.Ray;
import io.refractd.trace.RayTable;

/**
 * A model's answer. Each correction is measured minus true, so normally positive, and is NaN where
 * there is no meaningful value. The caller may reuse the object, so that no sample allocates.
 */
public final class Correction {
  /** Scratch space for the tracer, here so that a prepared model can be shared. */
  final Ray ray = new Ray();

  /** Receives a table look-up. The caller must still set the sigmas and the outside-model flag. */
  final RayTable.Answer fromTable = this::setFromTable;

  long raysTraced;
  long tableMisses;
  boolean traced;
  boolean leavesTablesToOthers;

  private double rangeM = NaN;
  private double elevationDeg = NaN;
  private double rangeSigmaM = NaN;
  private double elevationSigmaDeg = NaN;

  // The range's sigma is made of a near part, and a share of a far target's.
  private double nearRangeSigmaM;
  private double farRangeSigmaM;

  private boolean outsideModel;
  private boolean ducted;
  private boolean blocked;

  /** Makes an empty correction, for a model to fill. */
  public Correction() {}

  /** The measured one-way range minus the true range, in metres. */
  public double rangeM() {
    return rangeM;
  }

  /** The apparent minus the true elevation in degrees, whichever of the two was given. */
  public double elevationDeg() {
    return elevationDeg;
  }

  /** The range's uncertainty in metres (95 % of errors are within twice it), or NaN if unknown. */
  public double rangeSigmaM() {
    return rangeSigmaM;
  }

  /** The elevation's uncertainty in degrees, defined as for {@link #rangeSigmaM}. */
  public double elevationSigmaDeg() {
    return elevationSigmaDeg;
  }

  /** Whether the sample or the air is beyond what the model is valid for. */
  public boolean isOutsideModel() {
    return outsideModel;
  }

  /** Whether the ray is trapped in a duct. It has values if it gets to the target's range. */
  public boolean isDucted() {
    return ducted;
  }

  /** Whether the ray meets the ground. It has values if it goes only a few metres into it. */
  public boolean isBlocked() {
    return blocked;
  }

  /** How many rays have been traced to fill this object, in all. It measures the slow work. */
  public long raysTraced() {
    return raysTraced;
  }

  /** Whether {@link RayTrace}'s last answer came from a traced ray, and not from a table. */
  public boolean isTraced() {
    return traced;
  }

  /**
   * From now on, a target for which a table has yet to be extended is traced instead, so that no
   * call is slow or allocates. Another thread should then call {@link PreparedModel#extendTables}.
   */
  public void leaveTablesToOthers() {
    leavesTablesToOthers = true;
  }

  /** How many of the traced rays were traced for that reason, in all. */
  public long tableMisses() {
    return tableMisses;
  }

  void set(double rangeM, double elevationDeg, boolean outsideModel) {
    this.rangeM = rangeM;
    this.elevationDeg = elevationDeg;
    this.outsideModel = outsideModel;
    ducted = false;
    blocked = false;
    setSigmas(NaN, NaN);
  }

  void setFromTable(double rangeM, double elevationDeg) {
    this.rangeM = rangeM;
    this.elevationDeg = elevationDeg;
    ducted = false;
    blocked = false;
    traced = false;
  }

  void setSigmas(double rangeSigmaM, double elevationSigmaDeg) {
    this.rangeSigmaM = rangeSigmaM;
    this.elevationSigmaDeg = elevationSigmaDeg;
    nearRangeSigmaM = 0;
    farRangeSigmaM = rangeSigmaM;
  }

  /** Turns a far target's range sigma into a near one's, which keeps a share of it. */
  void setNear(double nearRangeSigmaM, double farShare) {
    this.nearRangeSigmaM = nearRangeSigmaM;
    farRangeSigmaM *= farShare;
    rangeSigmaM = rangeSigmaNarrowedM(1);
  }

  /** Raises the sigmas to these, whatever the azimuth. One that is unknown stays so. */
  void widenSigmas(double leastM, double leastDeg) {

    nearRangeSigmaM = Math.max(nearRangeSigmaM, leastM);
    rangeSigmaM = Math.max(rangeSigmaM, leastM);
    elevationSigmaDeg = Math.max(elevationSigmaDeg, leastDeg);
  }

  /** What the range's sigma would be, were a far target's only this share of what it is. */
  double rangeSigmaNarrowedM(double share) {
    double farM = share * farRangeSigmaM;
    return nearRangeSigmaM == 0 ? farM : NearSigmas.larger(nearRangeSigmaM, farM);
  }

  /** Starts a weighted mean of answers, with this one. */
  void scale(double weight) {
    rangeM *= weight;
    elevationDeg *= weight;
    rangeSigmaM *= weight;
    elevationSigmaDeg *= weight;
    nearRangeSigmaM *= weight;
    farRangeSigmaM *= weight;
  }

  /** Adds another answer to that mean, and says whether the two are of a kind that can be mixed. */
  boolean add(double weight, Correction other) {
    rangeM += weight * other.rangeM;
    elevationDeg += weight * other.elevationDeg;
    rangeSigmaM += weight * other.rangeSigmaM;
    elevationSigmaDeg += weight * other.elevationSigmaDeg;
    nearRangeSigmaM += weight * other.nearRangeSigmaM;
    farRangeSigmaM += weight * other.farRangeSigmaM;
    traced |= other.traced;
    return !(ducted || other.ducted || outsideModel || other.outsideModel)
        && blocked == other.blocked;
  }

  /** For a formula that is used where its correction may be wholly wrong, as for a near target. */
  void doubtWhole() {
    setSigmas(
        Math.hypot(rangeSigmaM > 0 ? rangeSigmaM : 0, rangeM),
        Math.hypot(elevationSigmaDeg > 0 ? elevationSigmaDeg : 0, elevationDeg));
  }

  void setOutsideModel(boolean outsideModel) {
    this.outsideModel = outsideModel;
  }

  void setMeaningless() {
    set(NaN, NaN, true);
  }

  void setPath(boolean ducted, boolean blocked) {
    this.ducted = ducted;
    this.blocked = blocked;
  }
}
