package io.refractd.sample.frame;

import io.refractd.air.Site;
import io.refractd.model.IonosphericPath;
import io.refractd.sample.track.AntennaMount;
import io.refractd.sample.weather.SensorAtmosphere;
import java.util.List;

/**
 * The ionosphere on one sample's path, and where the knowledge of it came from. It travels with a
 * frame but is not sent, and it is filled again for each sample, with no allocation.
 */
public final class SampleIonosphere {
  /** A journal holds these by their order, so add new ones at the end. */
  public enum Origin {
    /** The sample has no frequency, so its ionosphere is left alone. */
    NOT_ASKED,
    UNKNOWN,
    MEASURED,
    MAPS,
    BROADCAST
  }

  private final IonosphericPath path = new IonosphericPath();
  private Origin origin = Origin.NOT_ASKED;
  private double delayM = Double.NaN;

  /**
   * Takes the best source that covers a sample: a measured content, then maps, then the broadcast
   * model.
   *
   * @param frequencyMhz NaN for a laser, or for a radar whose frequency is not given
   * @param measuredTecu NaN if there is none that is fresh
   * @param sources in the order of {@link IonosphereSource#BEST_FIRST}
   * @param elevationDeg as the mount gives it, which may be over the top
   */
  public void choose(
      double frequencyMhz,
      double measuredTecu,
      List<IonosphereSource> sources,
      Site site,
      Measurement sample,
      double elevationDeg) {
    if (Double.isNaN(frequencyMhz)) {
      origin(Origin.NOT_ASKED);
      return;
    }
    if (!Double.isNaN(measuredTecu)) {
      origin(Origin.MEASURED).setOverhead(frequencyMhz, measuredTecu, elevationDeg);
      return;
    }
    double azimuthDeg = sample.azimuthDeg() + (AntennaMount.sense(elevationDeg) < 0 ? 180 : 0);
    double uprightDeg = AntennaMount.upright(elevationDeg);
    for (int i = 0;
        i < sources.size() && sample.timeNs() > SensorAtmosphere.EARLIEST_TIME_NS;
        i++) {
      IonosphereSource source = sources.get(i);
      if (source.covers(sample.timeNs())
          && path.lookUp(
              source.content(), site, frequencyMhz, sample.timeNs(), azimuthDeg, uprightDeg)) {
        origin(source.isBroadcast() ? Origin.BROADCAST : Origin.MAPS);
        return;
      }
    }
    origin(Origin.UNKNOWN).setUnknown(frequencyMhz);
  }

  public Origin origin() {
    return origin;
  }

  /** Starts afresh, and gives the path, for the caller to set. */
  public IonosphericPath origin(Origin next) {
    origin = next;
    delayM = Double.NaN;
    return path;
  }

  public boolean isAsked() {
    return origin != Origin.NOT_ASKED;
  }

  public IonosphericPath path() {
    return path;
  }

  /** Its share of the range's correction; NaN if the range was not corrected for it. */
  public double delayM() {
    return delayM;
  }

  public void delayM(double delayM) {
    this.delayM = delayM;
  }

  void copy(SampleIonosphere other) {
    origin = other.origin;
    delayM = other.delayM;
    path.restore(other.path.verticalM(), other.path.verticalSigmaM(), other.path.shellHeightM());
  }
}
