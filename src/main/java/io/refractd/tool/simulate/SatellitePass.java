package io.refractd.tool.simulate;

import io.refractd.air.Site;
import java.util.Locale;

/** A satellite in a circular orbit crossing the sky. */
final class SatellitePass extends Trajectory {

  private final String description;
  private final double heightM;
  private final double motionRadPerS;
  private final double halfArcRad;

  SatellitePass(
      Site site, double heightKm, double lowestDeg, double highestDeg, double headingDeg) {
    super(site.radiusM(), centralAngleRad(site, heightKm, highestDeg), headingDeg);
    heightM = 1000 * heightKm;
    halfArcRad =
        Math.acos(Math.cos(centralAngleRad(site, heightKm, lowestDeg)) / Math.cos(offTrackRad));
    motionRadPerS = Math.sqrt(EARTH_GM_M3_PER_S2 / Math.pow(stationRadiusM + heightM, 3));
    description =
        String.format(
            Locale.ROOT,
            "a satellite %.0f km up, from %.0f to %.0f degrees and down again in %.1f minutes",
            heightKm,
            lowestDeg,
            highestDeg,
            durationS() / 60);
  }

  @Override
  public double durationS() {
    return 2 * halfArcRad / motionRadPerS;
  }

  @Override
  public double heightM(double timeS) {
    return heightM;
  }

  @Override
  public String toString() {
    return description;
  }

  @Override
  double arcRad(double timeS) {
    return motionRadPerS * timeS - halfArcRad;
  }

  private static double centralAngleRad(Site site, double heightKm, double elevationDeg) {
    double elevationRad = Math.toRadians(elevationDeg);
    return Math.acos(site.radiusM() * Math.cos(elevationRad) / (site.radiusM() + 1000 * heightKm))
        - elevationRad;
  }
}
