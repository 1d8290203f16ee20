package io.refractd.correction;

import io.refractd.air.Site;
import io.refractd.sample.Calibration;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;
import java.util.Arrays;

/**
 * Where a sensor stands and roughly where its samples point, in Earth-fixed coordinates. It takes
 * out the calibration and a standard atmosphere's bending, which is near enough to lend a range.
 */
final class Viewpoint {
  private static final double USUAL_REFRACTIVITY = 315e-6;
  private static final double SCALE_HEIGHT_M = 7350;

  /** Up to here a mount's sideways errors are taken out. Above, they hardly move the target. */
  private static final double KEYHOLE_DEG = 85;

  private final double[] originM = new double[3];
  private final double[] east;
  private final double[] north;
  private final double[] up;
  private final Calibration calibration;
  private final boolean isGeometric;
  private final double refractivity;

  /** What was taken from the last line of sight. */
  private double bendingRad;

  Viewpoint(Sensor sensor, Site station) {
    Site site = sensor.siteAt(station);
    calibration = sensor.instrument().calibration();
    isGeometric = sensor.geometric();
    refractivity = USUAL_REFRACTIVITY * Math.exp(-site.heightM() / SCALE_HEIGHT_M);
    double longitudeDeg = Double.isNaN(site.longitudeDeg()) ? 0 : site.longitudeDeg();
    double sinLatitude = Degrees.sin(site.latitudeDeg());
    double cosLatitude = Degrees.cos(site.latitudeDeg());
    east = new double[] {-Degrees.sin(longitudeDeg), Degrees.cos(longitudeDeg), 0};
    north = new double[] {-sinLatitude * east[1], sinLatitude * east[0], cosLatitude};
    up = new double[] {cosLatitude * east[1], -cosLatitude * east[0], sinLatitude};
    // Only the difference of two heights counts, so sea level serves for the ellipsoid.
    double normalM =
        Earth.EQUATORIAL_RADIUS_M
            / Math.sqrt(1 - Earth.ECCENTRICITY_SQUARED * sinLatitude * sinLatitude);
    Arrays.setAll(originM, i -> (normalM + site.heightM()) * up[i]);
    originM[2] -= Earth.ECCENTRICITY_SQUARED * normalM * sinLatitude;
  }

  double originM(int axis) {
    return originM[axis];
  }

  double timeBiasS() {
    return calibration.timeBiasS();
  }

  double rangeM(Sample sample) {
    return sample.rangeM()
        - (sample.is(Sample.RANGE_IS_CALIBRATED) ? 0 : calibration.rangeErrorM());
  }

  double bendingRad() {
    return bendingRad;
  }

  /** Fills in the unit vector toward a sample's target, if that is at a range. */
  void look(Sample sample, double rangeM, double[] toward) {
    double azimuthDeg = Double.isNaN(sample.azimuthDeg()) ? 0 : sample.azimuthDeg();
    double rayDeg = sample.elevationDeg();
    if (!sample.is(Sample.ANGLES_ARE_CALIBRATED) && calibration.movesAngles()) {
      azimuthDeg -= calibration.azimuthBiasDeg();
      rayDeg -= calibration.elevationErrorDeg(azimuthDeg, rayDeg);
      if (Math.abs(AntennaMount.upright(AntennaMount.unwrapped(rayDeg))) < KEYHOLE_DEG) {
        azimuthDeg -=
            calibration.azimuthErrorDeg(azimuthDeg, rayDeg) - calibration.azimuthBiasDeg();
      }
    }
    rayDeg = AntennaMount.unwrapped(rayDeg);
    bendingRad =
        isGeometric || sample.is(Sample.ANGLES_ARE_TRUE)
            ? 0
            : bendingRad(rangeM, AntennaMount.upright(rayDeg));
    double elevationDeg = rayDeg - AntennaMount.sense(rayDeg) * Math.toDegrees(bendingRad);
    double level = Degrees.cos(elevationDeg);
    double toEast = level * Degrees.sin(azimuthDeg);
    double toNorth = level * Degrees.cos(azimuthDeg);
    double toUp = Degrees.sin(elevationDeg);
    for (int i = 0; i < 3; i++) {
      toward[i] = toEast * east[i] + toNorth * north[i] + toUp * up[i];
    }
  }

  /**
   * How far a point, given from here, is from a sample's line of sight. With no azimuth, any
   * serves.
   */
  double missM(Sample sample, double[] offsetM, double rangeM, double[] scratch) {
    look(sample, rangeM, scratch);
    double squareM2 = 0;
    double riseM = 0;
    for (int i = 0; i < 3; i++) {
      double missM = offsetM[i] - rangeM * scratch[i];
      squareM2 += missM * missM;
      riseM += missM * up[i];
    }
    return Double.isNaN(sample.azimuthDeg()) ? Math.abs(riseM) : Math.sqrt(squareM2);
  }

  /** A near target's bending grows with its range, up to a star's, which is Bennett's (1982). */
  private double bendingRad(double rangeM, double uprightDeg) {
    double deg = Math.max(0, uprightDeg);
    double starDeg = Math.min(89.9, deg + 7.31 / (deg + 4.4));
    double cos = Degrees.cos(starDeg);
    double starRad = refractivity * cos / Degrees.sin(starDeg);
    double layers = refractivity * cos * Math.max(1, rangeM) / SCALE_HEIGHT_M / starRad;
    return starRad * layers / (layers + 1 + 1 / (1 + layers / 3));
  }
}
