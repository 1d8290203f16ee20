package io.refractd.tool.correct;

import io.refractd.air.Weather;
import io.refractd.atmosphere.Air;
import io.refractd.correction.Chain;
import io.refractd.format.file.FileRemarks;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;
import org.jspecify.annotations.Nullable;

/**
 * The air and the model for a row, and for those like it. Any thread may work a row out with it.
 */
public final class PreparedRow {
  private final RowConditions setup;
  private final Weather weather;
  private final @Nullable LatticeCell cell;

  /**
   * The model for this very weather. Beside a cell it is made only if that fails; either way it is
   * the same.
   */
  private volatile @Nullable SharedModel model;

  PreparedRow(RowConditions setup, SharedModel model) {
    this(setup, setup.air().conditions().weather(), null);
    this.model = model;
  }

  PreparedRow(RowConditions setup, Weather weather, @Nullable LatticeCell cell) {
    this.setup = setup;
    this.weather = weather;
    this.cell = cell;
  }

  public RowConditions setup() {
    return setup;
  }

  boolean isOnLattice() {
    return cell != null;
  }

  SharedModel model() {
    SharedModel own = model;
    if (own == null) {
      own =
          new SharedModel(sensor().model()::prepareForFew, setup.air().conditions().with(weather));
      model = own;
    }
    return own;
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
    LatticeCell.Worker worker = worker(sample.elevationDeg(), thread);
    if (worker != null) {
      worker.chain.correct(sample, setup.air());
    }
    if (worker == null || worker.blend.takeFailure()) {
      model().chain(thread).correct(sample, setup.air());
    }
    // A sample that came with its range and angles corrected needs no weather.
    if (!setup.usable() && !sample.is(Sample.RANGE_IS_CORRECTED | Sample.ANGLES_ARE_TRUE)) {
      Chain.refuse(
          sample.flags(setup.air().surface().flags()).model(sensor().model().name().code()));
    }
  }

  /** As {@link #correct}, but it fills in the measured values to expect, from the true ones. */
  void point(Sample sample, int thread) {
    LatticeCell.Worker worker = worker(sample.trueElevationDeg(), thread);
    if (worker != null) {
      worker.chain.point(sample, setup.air());
    }
    if (worker == null || worker.blend.takeFailure()) {
      model().chain(thread).point(sample, setup.air());
    }
    if (!setup.usable()) {
      Chain.refusePointing(sample.flags(setup.air().surface().flags()));
    }
  }

  private LatticeCell.@Nullable Worker worker(double elevationDeg, int thread) {
    return cell == null
        ? null
        : cell.workerFor(
            weather, AntennaMount.upright(AntennaMount.unwrapped(elevationDeg)), thread);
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
