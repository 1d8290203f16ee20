package io.refractd.tool.simulate;

import io.refractd.air.Site;
import io.refractd.station.Sensor;
import java.util.Locale;

/** A satellite in a circular orbit crossing the sky, with the Earth's rotation left out. */
public final class SatellitePass implements Trajectory {
  static final double EARTH_GM_M3_PER_S2 = 3.986004418e14;

  private final String description;
  private final double stationRadiusM;
  private final double heightM;
  private final double offTrackRad;
  private final double motionRadPerS;
  private final double halfArcRad;
  private final double headingDeg;

  private SatellitePass(
      Site site, double heightKm, double lowestDeg, double highestDeg, double headingDeg) {
    stationRadiusM = site.radiusM();
    heightM = 1000 * heightKm;
    this.headingDeg = headingDeg;
    offTrackRad = centralAngleRad(highestDeg);
    halfArcRad = Math.acos(Math.cos(centralAngleRad(lowestDeg)) / Math.cos(offTrackRad));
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

  /** A radar follows a low satellite from near the horizon; a laser, a geodetic one from higher. */
  public static SatellitePass of(Site site, Sensor sensor) {
    return sensor.isLaser()
        ? new SatellitePass(site, 812, 12, 74, 140)
        : new SatellitePass(site, 520, 3, 58, 25);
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
  public double elevationDeg(double timeS) {
    double cos = Math.cos(offTrackRad) * Math.cos(arcRad(timeS));
    double orbitRadiusM = stationRadiusM + heightM;
    return Math.toDegrees(
        Math.atan2(orbitRadiusM * cos - stationRadiusM, orbitRadiusM * Math.sqrt(1 - cos * cos)));
  }

  @Override
  public double azimuthDeg(double timeS) {
    double arcRad = arcRad(timeS);
    double fromHeadingRad = Math.atan2(Math.sin(offTrackRad) * Math.cos(arcRad), Math.sin(arcRad));
    return (headingDeg + Math.toDegrees(fromHeadingRad)) % 360;
  }

  @Override
  public String toString() {
    return description;
  }

  private double arcRad(double timeS) {
    return motionRadPerS * timeS - halfArcRad;
  }

  private double centralAngleRad(double elevationDeg) {
    double elevationRad = Math.toRadians(elevationDeg);
    return Math.acos(stationRadiusM * Math.cos(elevationRad) / (stationRadiusM + heightM))
        - elevationRad;
  }
}
