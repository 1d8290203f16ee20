package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Occasion;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.IonosphericPath;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;

/** The delay and the bending of a radar's signal by the electrons below its target. */
final class IonosphereStage implements Stage {
  private final IonosphericPath path = new IonosphericPath();

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    if (!findElectrons(sample, air)) {
      return;
    }
    double rangeM = Double.isNaN(sample.rangeM()) ? Sample.FAR_M : sample.rangeM();
    double uprightDeg = AntennaMount.upright(sample.trueElevationDeg());
    double delayM = path.delayM(rangeM, uprightDeg);
    double sigmaM = path.sigmaM(rangeM, uprightDeg);
    double degPerM = path.bendingDegPerM(rangeM, uprightDeg);
    sight.correctRange(sample, delayM, sigmaM * sigmaM);
    sight.correctElevation(sample, delayM * degPerM, sigmaM * degPerM * (sigmaM * degPerM));
    sample.ionosphereM(sight.rangeIsTrue || Double.isNaN(sample.trueRangeM()) ? NaN : delayM);
    flagIfLeftIn(sample, rangeM, uprightDeg);
    if (sight.hasRate) {
      // A rate is taken to come from Doppler, and a phase is advanced as much as a range is
      // delayed.
      sight.correctRate(
          sample,
          -path.delayM(sight.earlier.rangeM, sight.earlier.uprightDeg),
          -path.delayM(sight.later.rangeM, sight.later.uprightDeg));
    }
  }

  @Override
  public void point(Sample sample, Air air) {
    if (!findElectrons(sample, air)) {
      return;
    }
    double rangeM = Double.isNaN(sample.rangeM()) ? Sample.FAR_M : sample.rangeM();
    double uprightDeg = AntennaMount.upright(sample.elevationDeg());
    double delayM = path.delayM(rangeM, uprightDeg);
    sample.rangeM(sample.rangeM() + delayM).ionosphereM(delayM);
    if (!air.sensor().geometric()) {
      double bendingDeg = delayM * path.bendingDegPerM(rangeM, uprightDeg);
      sample.elevationDeg(
          sample.elevationDeg() + AntennaMount.sense(sample.elevationDeg()) * bendingDeg);
    }
    flagIfLeftIn(sample, rangeM, uprightDeg);
  }

  /**
   * Sets the path from the best that is known, and notes that in the sample. A journal holds no
   * maps, so a replayed sample keeps its own note unless something covers it. False if there is no
   * path.
   */
  private boolean findElectrons(Sample sample, Air air) {
    double frequencyMhz = air.sensor().frequencyMhz(sample);
    IonosphereOrigin origin =
        Double.isNaN(frequencyMhz) ? IonosphereOrigin.NOT_ASKED : lookUp(sample, air, frequencyMhz);
    boolean found = origin != IonosphereOrigin.NOT_ASKED && origin != IonosphereOrigin.UNKNOWN;
    if (!found && sample.ionosphereOrigin() != IonosphereOrigin.NOT_ASKED) {
      path.restore(sample.verticalDelayM(), sample.verticalSigmaM(), sample.shellHeightM());
      return true;
    }
    if (origin != IonosphereOrigin.NOT_ASKED) {
      sample.ionosphere(origin, path.verticalM(), path.verticalSigmaM(), path.shellHeightM());
    }
    return origin != IonosphereOrigin.NOT_ASKED;
  }

  /** A measured content is best, then maps, and then the broadcast model. */
  private IonosphereOrigin lookUp(Sample sample, Air air, double frequencyMhz) {
    if (!Double.isNaN(air.measuredTecu())) {
      path.setOverhead(frequencyMhz, air.measuredTecu(), sample.elevationDeg());
      return IonosphereOrigin.MEASURED;
    }
    long timeNs = sample.timeNs();
    double facingDeg = AntennaMount.facingDeg(sample.azimuthDeg(), sample.elevationDeg());
    double uprightDeg = AntennaMount.upright(sample.elevationDeg());
    for (int i = 0; i < air.ionosphere().size() && Occasion.isDated(timeNs); i++) {
      IonosphereProduct product = air.ionosphere().get(i);
      if (product.covers(timeNs)
          && path.lookUp(
              product.content(),
              air.conditions().site(),
              frequencyMhz,
              timeNs,
              facingDeg,
              uprightDeg)) {
        return product.isBroadcast() ? IonosphereOrigin.BROADCAST : IonosphereOrigin.MAPS;
      }
    }
    path.setUnknown(frequencyMhz);
    return IonosphereOrigin.UNKNOWN;
  }

  private static void flagIfLeftIn(Sample sample, double rangeM, double trueDeg) {
    if (sample.ionosphereOrigin() == IonosphereOrigin.UNKNOWN
        && IonosphericPath.heightM(rangeM, trueDeg) > IonosphericPath.LOWEST_M) {
      sample.flag(FrameFlag.NO_IONOSPHERE.mask());
    }
  }
}
