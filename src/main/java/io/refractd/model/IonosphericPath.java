package io.refractd.model;

import io.refractd.air.ElectronContent;
import io.refractd.air.Site;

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
  private static final double EARTH_RADIUS_M = 6_371_000;
  private static final double USUAL_SHELL_M = 450_000;

  /** The RMS content over places, hours and a solar cycle. */
  private static final double LIKELY_TECU = 30;

  private static final double PEAK_M = 330_000;
  private static final double SCALE_M = 110_000;
  private static final double PLASMASPHERE_SHARE = 0.2;
  private static final double PLASMASPHERE_SCALE_M = 1_200_000;

  // Errors at the horizon, as shares: of the thin shell, and of taking the site's own column for
  // one that is over a thousand kilometres away.
  private static final double SHELL_SIGMA = 0.08;
  private static final double OVERHEAD_SIGMA = 0.25;

  private double verticalM;
  private double verticalSigmaM;
  private double shellHeightM = USUAL_SHELL_M;

  /** A target's height above the sea, near enough to tell how much ionosphere is below it. */
  public static double heightM(double rangeM, double elevationDeg) {
    double upM = 2 * EARTH_RADIUS_M * rangeM * Math.sin(Math.toRadians(elevationDeg));
    return Math.sqrt(EARTH_RADIUS_M * EARTH_RADIUS_M + rangeM * rangeM + upM) - EARTH_RADIUS_M;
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
    double elevationRad = Math.toRadians(elevationDeg);
    double cos = Math.cos(elevationRad);
    if (!Double.isNaN(azimuthDeg)) {
      double arcRad =
          Math.acos(cos * EARTH_RADIUS_M / (EARTH_RADIUS_M + source.shellHeightM())) - elevationRad;
      double sinSite = Math.sin(Math.toRadians(latitudeDeg));
      double cosSite = Math.cos(Math.toRadians(latitudeDeg));
      double north = Math.sin(arcRad) * Math.cos(Math.toRadians(azimuthDeg));
      double east = Math.sin(arcRad) * Math.sin(Math.toRadians(azimuthDeg));
      double sinPierce = sinSite * Math.cos(arcRad) + cosSite * north;
      latitudeDeg = Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, sinPierce))));
      longitudeDeg +=
          Math.toDegrees(Math.atan2(east, cosSite * Math.cos(arcRad) - sinSite * north));
    }
    double tecu = source.verticalTecu(timeNs, latitudeDeg, longitudeDeg);
    if (Double.isNaN(tecu + longitudeDeg)) {
      return false;
    }
    double sigmaTecu = source.sigmaTecu(timeNs, latitudeDeg, longitudeDeg, tecu);
    double share = Double.isNaN(azimuthDeg) ? OVERHEAD_SIGMA * cos * cos : 0;
    set(frequencyMhz, tecu, Math.hypot(sigmaTecu, share * tecu), source.shellHeightM());
    return true;
  }

  /** Takes the content that was measured over the site, as by a GNSS receiver. */
  public void setOverhead(double frequencyMhz, double verticalTecu, double elevationDeg) {
    double cos = Math.cos(Math.toRadians(elevationDeg));
    double sigmaTecu = Math.hypot(2, (0.05 + OVERHEAD_SIGMA * cos * cos) * verticalTecu);
    set(frequencyMhz, verticalTecu, sigmaTecu, USUAL_SHELL_M);
  }

  /** Corrects nothing, and takes the ionosphere's likely size for the error. */
  public void setUnknown(double frequencyMhz) {
    set(frequencyMhz, 0, LIKELY_TECU, USUAL_SHELL_M);
  }

  /** Takes back the three numbers that describe a path, as they were saved. */
  public void restore(double verticalM, double verticalSigmaM, double shellHeightM) {
    this.verticalM = verticalM;
    this.verticalSigmaM = verticalSigmaM;
    this.shellHeightM = shellHeightM;
  }

  /** The delay straight up through the whole column. */
  public double verticalM() {
    return verticalM;
  }

  /** The error of {@link #verticalM}, as one sigma. */
  public double verticalSigmaM() {
    return verticalSigmaM;
  }

  /** The height of the thin shell. */
  public double shellHeightM() {
    return shellHeightM;
  }

  /** How much longer a range is measured, to a target at this range and true elevation. */
  public double delayM(double rangeM, double elevationDeg) {
    double heightM = heightM(rangeM, elevationDeg);
    return verticalM * shareBelow(heightM) * slant(heightM, elevationDeg);
  }

  /** The error of {@link #delayM}, as one sigma. */
  public double sigmaM(double rangeM, double elevationDeg) {
    double heightM = heightM(rangeM, elevationDeg);
    double share = shareBelow(heightM);
    double cos = Math.cos(Math.toRadians(elevationDeg));
    // The layer's height varies, which matters most to a target near its foot.
    double ofShare = 0.25 * Math.sqrt(share) * (1 - share);
    double ofShell = SHELL_SIGMA * cos * cos * share;
    double ownM = share * verticalSigmaM;
    return slant(heightM, elevationDeg)
        * Math.sqrt(ownM * ownM + verticalM * verticalM * (ofShare * ofShare + ofShell * ofShell));
  }

  /**
   * How much higher the target appears, for each metre of {@link #delayM} or of {@link #sigmaM}. By
   * Fermat's principle, it is the slope of the delay across the line of sight at the radar.
   */
  public double bendingDegPerM(double rangeM, double elevationDeg) {
    double heightM = heightM(rangeM, elevationDeg);
    double radiusM = layerRadiusM(heightM);
    double slant = slant(heightM, elevationDeg);
    double elevationRad = Math.toRadians(elevationDeg);
    double lever = 1 + EARTH_RADIUS_M * Math.sin(elevationRad) / rangeM;
    return Math.toDegrees(
        slant * slant * EARTH_RADIUS_M * Math.cos(elevationRad) / (radiusM * radiusM) * lever);
  }

  /** The share of the column's electrons that is below a height. */
  static double shareBelow(double heightM) {
    if (heightM <= LOWEST_M) {
      return 0;
    }
    double layer = Math.exp(-Math.exp((PEAK_M - heightM) / SCALE_M));
    double above = -Math.expm1(Math.min(0, PEAK_M - heightM) / PLASMASPHERE_SCALE_M);
    return (1 - PLASMASPHERE_SHARE) * layer + PLASMASPHERE_SHARE * above;
  }

  private void set(double frequencyMhz, double tecu, double sigmaTecu, double shellM) {
    double perTecuM = M_PER_TECU_AT_1_MHZ / (frequencyMhz * frequencyMhz);
    restore(perTecuM * Math.max(0, tecu), perTecuM * sigmaTecu, shellM);
  }

  private double slant(double heightM, double elevationDeg) {
    double sin = EARTH_RADIUS_M * Math.cos(Math.toRadians(elevationDeg)) / layerRadiusM(heightM);
    return 1 / Math.sqrt(1 - sin * sin);
  }

  /** The electrons below a low target lie just under it, and those below a far one at the shell. */
  private double layerRadiusM(double heightM) {
    double ratio = shellHeightM / (0.88 * Math.max(LOWEST_M, heightM));
    double square = ratio * ratio;
    return EARTH_RADIUS_M + shellHeightM / Math.sqrt(Math.sqrt(1 + square * square));
  }
}
