package io.refractd.correction;

import static io.refractd.correction.MotionErrors.square;
import static java.lang.Double.NaN;

import io.refractd.air.ElectronContent;
import io.refractd.air.Site;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Occasion;
import io.refractd.format.file.ionosphere.IonosphereProduct;
import io.refractd.model.IonosphereClimate;
import io.refractd.model.IonosphericPath;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.IonosphereOrigin;
import io.refractd.sample.RadioBand;
import io.refractd.sample.Sample;

/** The delay and the bending of a radar's signal by the electrons below its target. */
final class IonosphereStage implements Stage {
  /** A radar whose frequency is unknown gets the sigma of the commonest kind. */
  private static final double C_BAND_MHZ = 5600;

  /** The content's change along the shell, as a share. In IGS maps, 95 % are under twice this. */
  private static final double SLOPE_PER_M = 1 / 3.5e6;

  // A track gives no speed across the line, so the target is taken to be in orbit. A line to one
  // far
  // beyond the shell sweeps through that more slowly.
  private static final double ORBIT_MPS = 7500;
  private static final double SHELL_RANGE_M = 2e6;

  private final ElectronContent climate = IonosphereClimate.BUILT_IN;
  private final ElectronContent.Column overhead = new ElectronContent.Column();
  private final IonosphericPath path = new IonosphericPath();

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    if (findElectrons(sample, air, sight)) {
      add(sample, sight, -1);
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
    double sizeM2 = delayM * delayM + sigmaM * sigmaM;
    sight.addAzimuth(0, sizeM2 * (SLOPE_PER_M * SLOPE_PER_M));
    if (sight.hasRate) {
      changeRate(sight, sign, sizeM2);
    }
    // With no range to correct, no delay is left in.
    if (sample.ionosphereOrigin() == IonosphereOrigin.UNKNOWN
        && !sight.rangeIsTrue
        && !Double.isNaN(sight.rangeM)) {
      sight.flags |= FrameFlag.NO_IONOSPHERE.mask();
    }
  }

  /**
   * A rate is taken to come from Doppler, and a phase is advanced as much as a range is delayed.
   */
  private void changeRate(Sight sight, int sign, double sizeM2) {
    double earlierM = path.delayM(sight.earlier.rangeM, sight.earlier.uprightDeg);
    double earlierSigmaM = path.sigmaM(sight.earlier.rangeM, sight.earlier.uprightDeg);
    double laterM = path.delayM(sight.later.rangeM, sight.later.uprightDeg);
    double laterSigmaM = path.sigmaM(sight.later.rangeM, sight.later.uprightDeg);
    // Both moments have the same content, though the line sweeps through others. And a radian of
    // elevation changes the delay by about its own size.
    double sweepMps = ORBIT_MPS * SHELL_RANGE_M / (SHELL_RANGE_M + sight.rangeM);
    double renewal = square(sweepMps * SLOPE_PER_M) + square(Math.toRadians(sight.climbSigmaDps));
    sight.addRate(
        -sign * sight.rateOf(earlierM, laterM),
        square(sight.rateOf(earlierSigmaM, laterSigmaM)) + sizeM2 * renewal);
  }

  /**
   * Sets the path from the best that is known, and notes that in the sample. False if none matter.
   */
  private boolean findElectrons(Sample sample, Air air, Sight sight) {
    if (air.sensor().isLaser()) {
      return false;
    }
    if (IonosphericPath.isBelowElectrons(sight.rangeM, sight.uprightDeg)) {
      sample.ionosphereM(sight.rangeIsTrue ? NaN : 0);
      return false;
    }
    path.aim(Double.isNaN(sight.rangeM) ? Sample.FAR_M : sight.rangeM, sight.uprightDeg);
    double frequencyMhz = air.sensor().frequencyMhz(sample);
    IonosphereOrigin origin =
        Double.isNaN(frequencyMhz)
            ? IonosphereOrigin.UNKNOWN
            : observed(sample, air, sight, frequencyMhz);
    if (!origin.isObserved() && sample.ionosphereOrigin().isObserved()) {
      // A journal holds no maps, so a replayed sample keeps its note unless new ones cover it.
      path.restore(sample.verticalDelayM(), sample.verticalSigmaM(), sample.shellHeightM());
      return true;
    }
    if (!origin.isObserved()) {
      origin = usual(sample, air, sight, frequencyMhz);
    }
    if (air.sensor().goesByBand(sample)) {
      path.widen(RadioBand.DELAY_SIGMA);
    }
    sample.ionosphere(origin, path.verticalM(), path.verticalSigmaM(), path.shellHeightM());
    return true;
  }

  /** A measured content is best, then maps, and then the broadcast model. */
  private IonosphereOrigin observed(Sample sample, Air air, Sight sight, double frequencyMhz) {
    if (!Double.isNaN(air.measuredTecu())) {
      path.setOverhead(frequencyMhz, air.measuredTecu(), sight.uprightDeg);
      return IonosphereOrigin.MEASURED;
    }
    for (int i = 0; i < air.ionosphere().size() && isPlaced(sample, air); i++) {
      IonosphereProduct product = air.ionosphere().get(i);
      if (product.covers(sample.timeNs())
          && lookUp(product.content(), sample, air, sight, frequencyMhz)) {
        return product.isBroadcast() ? IonosphereOrigin.BROADCAST : IonosphereOrigin.MAPS;
      }
    }
    return IonosphereOrigin.UNKNOWN;
  }

  private IonosphereOrigin usual(Sample sample, Air air, Sight sight, double frequencyMhz) {
    boolean placed = isPlaced(sample, air);
    if (Double.isNaN(frequencyMhz)) {
      Site site = air.conditions().site();
      if (placed) {
        climate.read(sample.timeNs(), site.latitudeDeg(), site.longitudeDeg(), overhead);
      }
      path.setUnknown(C_BAND_MHZ, placed ? overhead.tecu : NaN);
    } else if (placed && lookUp(climate, sample, air, sight, frequencyMhz)) {
      return IonosphereOrigin.CLIMATE;
    } else {
      path.setUnknown(frequencyMhz, NaN);
    }
    return IonosphereOrigin.UNKNOWN;
  }

  private boolean lookUp(
      ElectronContent content, Sample sample, Air air, Sight sight, double frequencyMhz) {
    return path.lookUp(
        content,
        air.conditions().site(),
        frequencyMhz,
        sample.timeNs(),
        sight.facingDeg,
        sight.uprightDeg);
  }

  private static boolean isPlaced(Sample sample, Air air) {
    return Occasion.isDated(sample.timeNs())
        && !Double.isNaN(air.conditions().site().longitudeDeg());
  }
}
