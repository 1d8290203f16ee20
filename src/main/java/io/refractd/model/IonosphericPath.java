package io.refractd.model;

import io.refractd.air.ElectronContent;
import io.refractd.air.Site;
import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;

/**
 * What the ionosphere does to one radar's line of sight. Set it for a sample, then ask for the
 * corrections. It allocates nothing, and is for one thread.
 *
 * <p>Source: the first-order group delay, 40.3 TEC / f², through a thin shell. A target gets only
 * the electrons below it, taken to lie in a Chapman layer under a plasmasphere. Corrections are
 * measured minus true, in metres and degrees; a carrier's phase is shortened by as much as a range
 * is lengthened. Valid above about 300 MHz. For far targets it is within 0.02 % RMS of RTKLIB's
 * delays through the same maps.
 */
public final class IonosphericPath {
  /** There are no electrons to speak of below this height. */
  public static final double LOWEST_M = 80_000;

  private static final double M_PER_TECU_AT_1_MHZ = 40.3e4;
  private static final double USUAL_SHELL_M = 450_000;

  /** The RMS content over places, hours and a solar cycle. */
  private static final double LIKELY_TECU = 30;

  // Errors at the horizon, as shares: of the thin shell, and of taking the site's own column for
  // one that is over a thousand kilometres away.
  private static final double SHELL_SIGMA = 0.08;
  private static final double OVERHEAD_SIGMA = 0.25;

  private final ElectronContent.Column column = new ElectronContent.Column();
  private final Angle siteLatitude = new Angle();
  private final Angle elevation = new Angle();

  private double verticalM;
  private double verticalSigmaM;
  private double shellHeightM = USUAL_SHELL_M;

  // The line of sight last asked about. A sample asks for its delay, sigma and bending in a row.
  private double aimedRangeM = Double.NaN;

  private double share;
  private double slant;

  /** One over the distance along the ray from its point nearest the Earth's centre to the layer. */
  private double perRiseM;

  /** An angle's sine and cosine, which are worked out only when it changes. */
  private static final class Angle {
    double deg = Double.NaN;
    double sin = Double.NaN;
    double cos = Double.NaN;

    /** Says whether it has changed. */
    boolean set(double nextDeg) {
      if (nextDeg == deg) {
        return false;
      }
      deg = nextDeg;
      sin = Degrees.sin(deg);
      cos = Degrees.cos(deg);
      return true;
    }
  }

  /** Whether a target is under {@link #LOWEST_M}. False if its range is unknown. */
  public static boolean isBelowElectrons(double rangeM, double elevationDeg) {
    return rangeM * (rangeM + 2 * Earth.MEAN_RADIUS_M * Degrees.sin(elevationDeg))
        <= LOWEST_M * (LOWEST_M + 2 * Earth.MEAN_RADIUS_M);
  }

  /**
   * Takes the content where a line of sight pierces a source's shell; with no azimuth (NaN), the
   * content overhead. Returns false, and changes nothing, if the source does not cover that.
   */
  public boolean lookUp(
      ElectronContent source,
      Site site,
      double frequencyMhz,
      long timeNs,
      double azimuthDeg,
      double elevationDeg) {
    double latitudeDeg = site.latitudeDeg();
    double longitudeDeg = site.longitudeDeg();
    if (elevation.set(elevationDeg)) {
      aimedRangeM = Double.NaN;
    }
    double cosUp = elevation.cos;
    if (!Double.isNaN(azimuthDeg)) {
      // The arc to the pierce point is the ray's elevation at the shell less that at the site.
      double sinUp = elevation.sin;
      double cosShell =
          cosUp * (Earth.MEAN_RADIUS_M / (Earth.MEAN_RADIUS_M + source.shellHeightM()));
      double sinShell = Math.sqrt(1 - cosShell * cosShell);
      double sinArc = sinShell * cosUp - cosShell * sinUp;
      double cosArc = cosShell * cosUp + sinShell * sinUp;
      siteLatitude.set(latitudeDeg);
      double sinSite = siteLatitude.sin;
      double cosSite = siteLatitude.cos;
      double north = sinArc * Degrees.cos(azimuthDeg);
      double east = sinArc * Degrees.sin(azimuthDeg);
      double outward = cosSite * cosArc - sinSite * north;
      double cosPierce = Math.sqrt(outward * outward + east * east);
      latitudeDeg = Degrees.atan2(sinSite * cosArc + cosSite * north, cosPierce, 1);
      longitudeDeg += Degrees.atan2(east, outward, cosPierce);
    }
    source.read(timeNs, latitudeDeg, longitudeDeg, column);
    double tecu = column.tecu;
    if (Double.isNaN(tecu + longitudeDeg)) {
      return false;
    }
    double sigmaTecu = column.sigmaTecu;
    if (Double.isNaN(azimuthDeg)) {
      sigmaTecu = together(sigmaTecu, OVERHEAD_SIGMA * cosUp * cosUp * tecu);
    }
    set(frequencyMhz, tecu, sigmaTecu, source.shellHeightM());
    return true;
  }

  /** Takes the content that was measured over the site, as by a GNSS receiver. */
  public void setOverhead(double frequencyMhz, double verticalTecu, double elevationDeg) {
    double cosUp = Degrees.cos(elevationDeg);
    double sigmaTecu = together(2, (0.05 + OVERHEAD_SIGMA * cosUp * cosUp) * verticalTecu);
    set(frequencyMhz, verticalTecu, sigmaTecu, USUAL_SHELL_M);
  }

  /** Corrects nothing, and takes the ionosphere's likely size for the error. */
  public void setUnknown(double frequencyMhz, double usualTecu) {
    set(frequencyMhz, 0, usualTecu > LIKELY_TECU ? usualTecu : LIKELY_TECU, USUAL_SHELL_M);
  }

  /** Adds an error, as a share of the delay. */
  public void widen(double share) {
    verticalSigmaM = together(verticalSigmaM, share * verticalM);
  }

  /** Takes back the three numbers that describe a path, as they were saved. */
  public void restore(double verticalM, double verticalSigmaM, double shellHeightM) {
    this.verticalM = verticalM;
    this.verticalSigmaM = verticalSigmaM;
    if (shellHeightM != this.shellHeightM) {
      this.shellHeightM = shellHeightM;
      aimedRangeM = Double.NaN;
    }
  }

  /** The delay straight up through the whole column. */
  public double verticalM() {
    return verticalM;
  }

  /** The error of {@link #verticalM}, as one sigma. */
  public double verticalSigmaM() {
    return verticalSigmaM;
  }

  public double shellHeightM() {
    return shellHeightM;
  }

  /** How much longer a range is measured, to a target at this range and true elevation. */
  public double delayM(double rangeM, double elevationDeg) {
    aim(rangeM, elevationDeg);
    return verticalM * share * slant;
  }

  /** The error of {@link #delayM}, as one sigma. */
  public double sigmaM(double rangeM, double elevationDeg) {
    aim(rangeM, elevationDeg);
    // The layer's height varies, which matters most to a target near its foot.
    double shareVariance = 0.25 * 0.25 * share * (1 - share) * (1 - share);
    double ofShell = SHELL_SIGMA * elevation.cos * elevation.cos * share;
    double ownM = share * verticalSigmaM;
    return slant
        * Math.sqrt(ownM * ownM + verticalM * verticalM * (shareVariance + ofShell * ofShell));
  }

  /**
   * How much higher the target appears, for each metre of {@link #delayM} or of {@link #sigmaM}. By
   * Fermat's principle, it is the slope of the delay across the line of sight at the radar.
   */
  public double bendingDegPerM(double rangeM, double elevationDeg) {
    aim(rangeM, elevationDeg);
    double lever = 1 + Earth.MEAN_RADIUS_M * elevation.sin / rangeM;
    return Math.toDegrees(Earth.MEAN_RADIUS_M * elevation.cos * lever) * perRiseM * perRiseM;
  }

  private void set(double frequencyMhz, double tecu, double sigmaTecu, double shellM) {
    double perTecuM = M_PER_TECU_AT_1_MHZ / (frequencyMhz * frequencyMhz);
    restore(perTecuM * Math.max(0, tecu), perTecuM * sigmaTecu, shellM);
  }

  /** Works out a line of sight ahead of need, so that a look-up need not wait for its roots. */
  public void aim(double rangeM, double elevationDeg) {
    if (!elevation.set(elevationDeg) && rangeM == aimedRangeM) {
      return;
    }
    aimedRangeM = rangeM;

    double heightM = heightAtSineM(rangeM, elevation.sin);
    share = ElectronLayer.shareBelow(heightM);
    double radiusM = Earth.MEAN_RADIUS_M + layerHeightM(heightM);
    double nearestM = Earth.MEAN_RADIUS_M * elevation.cos;
    perRiseM = 1 / Math.sqrt((radiusM - nearestM) * (radiusM + nearestM));
    slant = radiusM * perRiseM;
  }

  /** The electrons below a low target lie just under it, and those below a far one at the shell. */
  private double layerHeightM(double heightM) {
    double ratio = shellHeightM / (0.88 * (heightM < LOWEST_M ? LOWEST_M : heightM));
    double square = ratio * ratio;
    return shellHeightM / Math.sqrt(Math.sqrt(1 + square * square));
  }

  private static double heightAtSineM(double rangeM, double sinElevation) {
    return Math.sqrt(
            Earth.MEAN_RADIUS_M * Earth.MEAN_RADIUS_M
                + rangeM * (rangeM + 2 * Earth.MEAN_RADIUS_M * sinElevation))
        - Earth.MEAN_RADIUS_M;
  }

  private static double together(double sigma, double other) {
    return Math.sqrt(sigma * sigma + other * other);
  }
}
