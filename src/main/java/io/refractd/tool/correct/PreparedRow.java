package io.refractd.tool.correct;

import io.refractd.atmosphere.Air;
import io.refractd.correction.Chain;
import io.refractd.format.file.FileRemarks;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;

/**
 * The air and the model for a row, and for those like it. Any thread may work a row out with it.
 */
public final class PreparedRow {
  private final RowConditions setup;
  private final SharedModel model;

  PreparedRow(RowConditions setup, SharedModel model) {
    this.setup = setup;
    this.model = model;
  }

  public RowConditions setup() {
    return setup;
  }

  SharedModel model() {
    return model;
  }

  Sensor sensor() {
    return setup.air().sensor();
  }

  /**
   * Fills in the true values.
   *
   * @param thread the number of the thread that calls
   * @throws IllegalArgumentException if the row must be rejected
   */
  public void correct(Sample sample, int thread) {
    model.chain(thread).correct(sample, setup.air());
    // A sample that came with its range and angles corrected needs no weather.
    if (!setup.usable() && !sample.is(Sample.RANGE_IS_CORRECTED | Sample.ANGLES_ARE_TRUE)) {
      Chain.refuse(
          sample.flags(setup.air().surface().flags()).model(sensor().model().name().code()));
    }
  }

  /** As {@link #correct}, but it fills in the measured values to expect, from the true ones. */
  void point(Sample sample, int thread) {
    model.chain(thread).point(sample, setup.air());
    if (!setup.usable()) {
      Chain.refusePointing(sample.flags(setup.air().surface().flags()));
    }
  }

  /** Warns of what a sample's correction had to leave out. */
  static void remark(Sample sample, Air air, FileRemarks remarks) {
    if (Double.isNaN(sample.azimuthDeg()) && air.surface().gradients() != null) {
      remarks.warn(0, "some rows have no azimuth, so the gradients are not used for them");
    }
    if (FrameFlag.NO_IONOSPHERE.isIn(sample.flags())) {
      remarks.warn(0, whyLeftIn(sample, air));
    } else if (sample.ionosphereOrigin() == IonosphereOrigin.CLIMATE
        && !air.ionosphere().isEmpty()) {
      remarks.warn(0, "the ionosphere's files do not cover some rows, which get its climate");
    } else if (sample.ionosphereOrigin() == IonosphereOrigin.BROADCAST
        && !air.ionosphere().isEmpty()
        && !air.ionosphere().get(0).isBroadcast()) {
      remarks.warn(0, "the maps do not cover some rows, which get the broadcast model");
    }
  }

  private static String whyLeftIn(Sample sample, Air air) {
    if (Double.isNaN(air.sensor().frequencyMhz(sample))) {
      return "there is no frequency_mhz, so the ionosphere is left in the ranges";
    }
    return Double.isNaN(air.conditions().site().longitudeDeg())
        ? "the site has no latitude_deg and longitude_deg, so the ionosphere is left in the ranges"
        : "some rows have no time, so the ionosphere is left in their ranges";
  }
}
