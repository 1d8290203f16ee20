package io.refractd.tool.simulate;

/**
 * Where a target really is, as the station would see it with no air, some seconds into a flight. It
 * flies over a great circle, with the Earth's rotation left out.
 */
public abstract class Trajectory {
  static final double EARTH_GM_M3_PER_S2 = 3.986004418e14;

  final double stationRadiusM;
  final double offTrackRad;
  private final double headingDeg;

  /** The track passes {@code offTrackRad} to the right of the station, at the Earth's centre. */
  Trajectory(double stationRadiusM, double offTrackRad, double headingDeg) {
    this.stationRadiusM = stationRadiusM;
    this.offTrackRad = offTrackRad;
    this.headingDeg = headingDeg;
  }

  public abstract double durationS();

  /** The height above the station. */
  public abstract double heightM(double timeS);

  /** How far the target is along its track, past the point that is nearest to the station. */
  abstract double arcRad(double timeS);

  public double elevationDeg(double timeS) {
    double arcRad = arcRad(timeS);
    double radiusM = stationRadiusM + heightM(timeS);
    double cos = Math.cos(arcRad) * Math.cos(offTrackRad);
    double sin = Math.hypot(Math.sin(arcRad), Math.cos(arcRad) * Math.sin(offTrackRad));
    return Math.toDegrees(Math.atan2(radiusM * cos - stationRadiusM, radiusM * sin));
  }

  public double azimuthDeg(double timeS) {
    double arcRad = arcRad(timeS);
    double fromHeadingRad = Math.atan2(Math.sin(offTrackRad) * Math.cos(arcRad), Math.sin(arcRad));
    return (headingDeg + Math.toDegrees(fromHeadingRad)) % 360;
  }
}
