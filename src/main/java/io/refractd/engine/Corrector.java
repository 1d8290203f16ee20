package io.refractd.engine;

import static java.lang.Double.NaN;

import io.refractd.frame.Corrected;
import io.refractd.frame.Flag;
import io.refractd.frame.Measurement;
import io.refractd.model.Conditions;
import io.refractd.model.Correction;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.PreparedModel;

/** Applies one prepared model to frames, for the daemon and for files alike. For one thread. */
public final class Corrector {
  private final ModelName name;
  private final PreparedModel model;
  private final boolean geometric;
  private final Correction correction = new Correction();

  /**
   * Prepares the model.
   *
   * @param geometric whether all elevations are already true, whatever a sample's state says
   */
  public Corrector(Model model, Conditions conditions, boolean geometric) {
    this.name = model.name();
    this.model = model.prepare(conditions);
    this.geometric = geometric;
  }

  /** Fills in the true values, the model and the flags, adding those that the weather brings. */
  public void correct(Corrected frame, int weatherFlags) {
    double rangeM = frame.rangeM();
    double elevationDeg = frame.elevationDeg();
    boolean rangeIsTrue = (frame.state() & Measurement.RANGE_IS_CORRECTED) != 0;
    boolean anglesAreTrue = geometric || (frame.state() & Measurement.ANGLES_ARE_TRUE) != 0;
    int flags = rangeIsTrue ? Flag.ALREADY_CORRECTED.mask() : 0;
    if (Double.isNaN(elevationDeg) || (Double.isNaN(rangeM) && name.correctsRange())) {
      giveUp(frame, flags | weatherFlags);
      return;
    }
    if (rangeIsTrue && anglesAreTrue) {
      frame.trueRangeM(rangeM).trueElevationDeg(elevationDeg).model(0).flags(flags);
      return;
    }
    if (anglesAreTrue) {
      model.fromTrue(rangeM, elevationDeg, correction);
    } else {
      model.fromApparent(rangeM, elevationDeg, correction);
    }
    flags |= weatherFlags | (correction.isOutsideModel() ? Flag.OUTSIDE_MODEL.mask() : 0);
    double trueRangeM = rangeIsTrue ? rangeM : rangeM - correction.rangeM();
    if (Double.isNaN(correction.elevationDeg()) || trueRangeM <= 0) {
      giveUp(frame, flags);
      return;
    }
    frame
        .trueRangeM(trueRangeM)
        .trueElevationDeg(anglesAreTrue ? elevationDeg : elevationDeg - correction.elevationDeg())
        .model(name.code())
        .flags(flags);
  }

  /** Marks a frame as having no true values. */
  public void giveUp(Corrected frame, int flags) {
    frame.trueRangeM(NaN).trueElevationDeg(NaN);
    frame.model(name.code()).flags(flags | Flag.UNCORRECTED.mask());
  }
}
