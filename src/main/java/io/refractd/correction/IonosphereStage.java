package io.refractd.correction;

import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Occasion;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.IonosphericPath;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.Sample;

/** The delay and the bending of a radar's signal by the electrons below its target. */
final class IonosphereStage implements Stage {
  private final IonosphericPath path = new IonosphericPath();

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    if (!findElectrons(sample, air, sight)) {
      return;
    }
    add(sample, sight, -1);
    if (sight.hasRate) {
      // A rate is taken to come from Doppler, and a phase is advanced as much as a range is
      // delayed.
      sight.correctRate(
          -path.delayM(sight.earlier.rangeM, sight.earlier.uprightDeg),
          -path.delayM(sight.later.rangeM, sight.later.uprightDeg));
    }
  }

  @Override
  public void point(Sample sample, Air air, Sight sight) {
    if (findElectrons(sample, air, sight)) {
      add(sample, sight, 1);
    }
  }

  /** Puts the path's delay and bending into the sight, or with a sign of −1 takes them out. */
  private void add(Sample sample, Sight sight, int sign) {
    double rangeM = Double.isNaN(sight.rangeM) ? Sample.FAR_M : sight.rangeM;
    double trueDeg = sight.uprightDeg;
    double delayM = path.delayM(rangeM, trueDeg);
    double sigmaM = path.sigmaM(rangeM, trueDeg);
    double degPerM = path.bendingDegPerM(rangeM, trueDeg);
    sight.addRange(sign * delayM, sigmaM * sigmaM);
    sight.addElevation(sign * delayM * degPerM, sigmaM * degPerM * (sigmaM * degPerM));
    sample.ionosphereM(sight.rangeIsTrue ? NaN : delayM);
    if (sample.ionosphereOrigin() == IonosphereOrigin.UNKNOWN
        && IonosphericPath.heightM(rangeM, trueDeg) > IonosphericPath.LOWEST_M) {
      sight.flags |= FrameFlag.NO_IONOSPHERE.mask();
    }
  }

  /**
   * Sets the path from the best that is known, and notes that in the sample. A journal holds no
   * maps, so a replayed sample keeps its own note unless something covers it. False if there is no
   * path.
   */
  private boolean findElectrons(Sample sample, Air air, Sight sight) {
    double frequencyMhz = air.sensor().frequencyMhz(sample);
    IonosphereOrigin origin =
        Double.isNaN(frequencyMhz)
            ? IonosphereOrigin.NOT_ASKED
            : lookUp(sample, air, sight, frequencyMhz);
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
  private IonosphereOrigin lookUp(Sample sample, Air air, Sight sight, double frequencyMhz) {
    if (!Double.isNaN(air.measuredTecu())) {
      path.setOverhead(frequencyMhz, air.measuredTecu(), sight.uprightDeg);
      return IonosphereOrigin.MEASURED;
    }
    long timeNs = sample.timeNs();

    for (int i = 0; i < air.ionosphere().size() && Occasion.isDated(timeNs); i++) {
      IonosphereProduct product = air.ionosphere().get(i);
      if (product.covers(timeNs)
          && path.lookUp(
              product.content(),
              air.conditions().site(),
              frequencyMhz,
              timeNs,
              sight.facingDeg,
              sight.uprightDeg)) {
        return product.isBroadcast() ? IonosphereOrigin.BROADCAST : IonosphereOrigin.MAPS;
      }
    }
    path.setUnknown(frequencyMhz);
    return IonosphereOrigin.UNKNOWN;
  }
}
