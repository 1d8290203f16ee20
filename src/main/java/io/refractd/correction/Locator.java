package io.refractd.correction;

import static io.refractd.support.math.Earth.ECCENTRICITY_SQUARED;
import static io.refractd.support.math.Earth.EQUATORIAL_RADIUS_M;

import io.refractd.air.Site;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.GroundStation;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.sample.Survey;
import io.refractd.support.math.Degrees;
import io.refractd.support.math.Earth;

/**
 * Turns one sensor's true range and angles into a position on WGS 84, with its covariance. It is
 * immutable, and allocates nothing.
 */
public final class Locator {
  private static final double POLAR_SHARE = Math.sqrt(1 - ECCENTRICITY_SQUARED);

  // Every direction gets (0.1 mm)², and this share of the whole variance, so that no rounding can
  // make the thinnest ellipsoid's variance negative.
  private static final double LEAST_VARIANCE_M2 = 1e-8;
  private static final double LEAST_SHARE = 1e-14;

  private final EarthFixed origin;
  private final EarthFixed east;
  private final EarthFixed north;
  private final EarthFixed up;
  private final Survey.Noise noise;

  /** Takes a survey that is not {@link Survey#lacking} anything. */
  public Locator(Site site, Survey survey) {
    origin =
        EarthFixed.of(
            new Earth.Geodetic(site.latitudeDeg(), site.longitudeDeg(), survey.ellipsoidHeightM()));
    GroundStation station =
        new GroundStation(origin)
            .deflected(survey.deflectionNorthArcsec(), survey.deflectionEastArcsec());
    east = station.east();
    north = station.north();
    up = station.up();
    noise = survey.noise();
  }

  /** Gives a corrected sample its position, or none if it lacks a true range or angle. */
  public void locate(Sample sample) {
    if (!sample.isLocatable()) {
      sample.clearPosition();
      return;
    }
    double sinA = Degrees.sin(sample.trueAzimuthDeg());
    double cosA = Degrees.cos(sample.trueAzimuthDeg());
    double sinE = Degrees.sin(sample.trueElevationDeg());
    double cosE = Degrees.cos(sample.trueElevationDeg());
    // Unit vectors: level under the line of sight, along that line, and level across it.
    double levelX = sinA * east.xM() + cosA * north.xM();
    double levelY = sinA * east.yM() + cosA * north.yM();
    double levelZ = sinA * east.zM() + cosA * north.zM();
    double alongX = cosE * levelX + sinE * up.xM();
    double alongY = cosE * levelY + sinE * up.yM();
    double alongZ = cosE * levelZ + sinE * up.zM();
    double acrossX = cosA * east.xM() - sinA * north.xM();
    double acrossY = cosA * east.yM() - sinA * north.yM();
    double acrossZ = cosA * east.zM() - sinA * north.zM();
    double rangeM = sample.trueRangeM();
    place(
        sample,
        origin.xM() + rangeM * alongX,
        origin.yM() + rangeM * alongY,
        origin.zM() + rangeM * alongZ);

    double squareRad = Math.toRadians(1) * Math.toRadians(1);
    double riseRad2 = squareRad * variance(noise.elevationDeg(), sample.elevationSigmaDeg());
    // At the zenith an azimuth's error still moves a target that the elevation's has put aside.
    double acrossRad2 =
        squareRad
            * variance(noise.azimuthDeg(), sample.azimuthSigmaDeg())
            * (cosE * cosE + riseRad2);
    // An angle's error moves the target along an arc, which falls short by half the angle's square.
    double arcRad4 =
        0.75 * (riseRad2 * riseRad2 + acrossRad2 * acrossRad2) + 0.5 * riseRad2 * acrossRad2;
    double rangeM2 = rangeM * rangeM;
    double alongM2 = variance(noise.rangeM(), sample.rangeSigmaM()) + rangeM2 * arcRad4;
    double riseM2 = rangeM2 * riseRad2;
    double acrossM2 = rangeM2 * acrossRad2;

    // This is a sphere of the elevation's variance, with what the other two axes have beyond it.
    double sphereM2 = riseM2 + LEAST_VARIANCE_M2 + LEAST_SHARE * (alongM2 + riseM2 + acrossM2);
    double along = alongM2 - riseM2;
    double across = acrossM2 - riseM2;
    sample
        .position(
            PositionField.COV_XX_M2,
            along * alongX * alongX + across * acrossX * acrossX + sphereM2)
        .position(PositionField.COV_XY_M2, along * alongX * alongY + across * acrossX * acrossY)
        .position(PositionField.COV_XZ_M2, along * alongX * alongZ + across * acrossX * acrossZ)
        .position(
            PositionField.COV_YY_M2,
            along * alongY * alongY + across * acrossY * acrossY + sphereM2)
        .position(PositionField.COV_YZ_M2, along * alongY * alongZ + across * acrossY * acrossZ)
        .position(
            PositionField.COV_ZZ_M2,
            along * alongZ * alongZ + across * acrossZ * acrossZ + sphereM2);
  }

  /** A value that came corrected has no sigma. */
  private static double variance(double noise, double sigma) {
    return noise * noise + (Double.isNaN(sigma) ? 0 : sigma * sigma);
  }

  /** Two rounds of Bowring's formula, on multiples of the reduced latitude's sine and cosine. */
  private static void place(Sample sample, double xM, double yM, double zM) {
    double fromAxisM = Math.sqrt(xM * xM + yM * yM);
    double p = fromAxisM * (1 / EQUATORIAL_RADIUS_M);
    double z = zM * (1 / EQUATORIAL_RADIUS_M);
    double sin = z;
    double cos = POLAR_SHARE * p;
    for (int round = 0; round < 2; round++) {
      double square = sin * sin + cos * cos;
      double cube = square * Math.sqrt(square);
      sin = POLAR_SHARE * z * cube + ECCENTRICITY_SQUARED * sin * sin * sin;
      cos = p * cube - ECCENTRICITY_SQUARED * cos * cos * cos;
    }
    double normalCos = POLAR_SHARE * cos;
    double normal = Math.sqrt(sin * sin + normalCos * normalCos);
    double height =
        (p * normalCos + z * sin - POLAR_SHARE * Math.sqrt(sin * sin + cos * cos)) / normal;
    // The quick arctangent serves the half of the world that faces x.
    double eastDeg = Degrees.atan2(yM, Math.abs(xM), fromAxisM);
    sample
        .position(PositionField.X_M, xM)
        .position(PositionField.Y_M, yM)
        .position(PositionField.Z_M, zM)
        .position(PositionField.TARGET_LATITUDE_DEG, Degrees.atan2(sin, normalCos, normal))
        .position(
            PositionField.TARGET_LONGITUDE_DEG, xM < 0 ? Math.copySign(180, yM) - eastDeg : eastDeg)
        .position(PositionField.TARGET_HEIGHT_M, EQUATORIAL_RADIUS_M * height);
  }
}
