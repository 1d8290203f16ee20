package io.refractd.model;

import io.refractd.air.Conditions;
import io.refractd.air.Profile;
import io.refractd.support.math.Earth;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a range correction that depends on azimuth: the air's {@link Gradients}, and the
 * Earth's curvature along the ray. It is immutable, and its methods do not allocate.
 *
 * <p>The delay is in metres, to be added to {@link Correction#rangeM}. The curvature follows
 * Euler's formula on WGS 84. Its effect on the delay is a formula that is fitted to traced rays,
 * and is within 10 % of them from the horizon up. The elevation is not corrected.
 */
public final class AzimuthTerm {
  /** For a model that has no such term. Only gradients that are given add anything. */
  static final AzimuthTerm NONE = new AzimuthTerm(Gradients.NONE, 0, 0, null, null);

  /** The scale height of a gradient for light, fitted to the heights of those in a GFS field. */
  private static final double LIGHT_SCALE_M = 10_000;

  /** The curvature's effect builds up over about one and a half of the air's scale heights. */
  private static final double CURVATURE_SCALE_M = 11_000;

  private static final ElevationTable GRADIENT_MAPPING = new ElevationTable(Gradients::mapping);
  private static final ElevationTable CURVATURE_MAPPING =
      new ElevationTable(AzimuthTerm::curvatureMapping);

  /**
   * {@link Gradients#shareBelow}, in a table whose degrees stand for quarters of a scale height.
   */
  private static final ElevationTable SHARE_BELOW =
      new ElevationTable(quarters -> Gradients.shareBelow(quarters / 4));

  private static final double TOP_SCALES = 90 / 4.0;

  private static final int STEPS = 256;
  private static final double[] SINES =
      IntStream.range(0, STEPS).mapToDouble(i -> Math.sin(2 * Math.PI * i / STEPS)).toArray();

  private final Gradients usual;
  private final double scalesPerM;
  private final double curvatureM;
  private final @Nullable Sigmas withUsual;
  private final @Nullable Sigmas withGiven;

  private AzimuthTerm(
      Gradients usual,
      double scaleM,
      double curvatureM,
      @Nullable Sigmas withUsual,
      @Nullable Sigmas withGiven) {
    this.usual = usual;
    scalesPerM = 1 / scaleM;
    this.curvatureM = curvatureM;
    this.withUsual = withUsual;
    this.withGiven = withGiven;
  }

  /**
   * Takes the shares of a range's sigma that are left once the climate's gradients, or given ones,
   * are corrected.
   */
  static AzimuthTerm of(Conditions conditions, Profile air, Sigmas withUsual, Sigmas withGiven) {
    double sin2 = Math.pow(Math.sin(Math.toRadians(conditions.site().latitudeDeg())), 2);
    // The radius is smaller than its mean by this share toward the north, and larger to the east.
    double share =
        Earth.ECCENTRICITY_SQUARED * (1 - sin2) / 2 / (1 - Earth.ECCENTRICITY_SQUARED * sin2);
    return new AzimuthTerm(
        ClimateGradients.at(conditions),
        conditions.isLaser() ? LIGHT_SCALE_M : Gradients.SCALE_M,
        share * momentM2(air) / air.radiusM(),
        withUsual,
        withGiven);
  }

  /** The gradients that are used when none are given. They are level without a longitude. */
  public Gradients usualGradients() {
    return usual;
  }

  /**
   * The added delay, or 0 if the azimuth is NaN. A target inside the air gets only the part below
   * it.
   *
   * @param given measured or forecast gradients, which replace the usual ones; or null
   * @param azimuthDeg clockwise from north
   */
  public double delayM(
      @Nullable Gradients given, double rangeM, double azimuthDeg, double trueElevationDeg) {
    if (!Double.isFinite(azimuthDeg)) {
      return 0;
    }
    if (withGiven == null) {
      return given == null || given.isLevel()
          ? 0
          : given.delayM(rangeM, azimuthDeg, trueElevationDeg);
    }
    // The sine and cosine come from the nearest step in a table, and a short series from there.
    double steps = azimuthDeg * (STEPS / 360.0);
    double nearest = Math.rint(steps);
    double rest = (steps - nearest) * (2 * Math.PI / STEPS);
    double stepSin = SINES[(int) nearest & (STEPS - 1)];
    double stepCos = SINES[((int) nearest + STEPS / 4) & (STEPS - 1)];
    double sin = stepSin + rest * (stepCos - rest * stepSin / 2);
    double cos = stepCos - rest * (stepSin + rest * stepCos / 2);

    Gradients gradients = given == null ? usual : given;
    double deg = trueElevationDeg < 0 ? 0 : trueElevationDeg > 90 ? 90 : trueElevationDeg;
    double tiltM = (gradients.northM() * cos + gradients.eastM() * sin) * GRADIENT_MAPPING.at(deg);
    double curveM = curvatureM * (sin * sin - cos * cos) * CURVATURE_MAPPING.at(deg);
    double heightM = rangeM * (ElevationTable.sin(deg) + rangeM * (0.5 / Earth.MEAN_RADIUS_M));
    return tiltM * shareBelow(heightM * scalesPerM)
        + curveM * shareBelow(heightM * (1 / CURVATURE_SCALE_M));
  }

  /**
   * A correction's range sigma once {@link #delayM} has been added to it, which is no wider.
   *
   * @param elevationDeg the apparent elevation
   */
  public double rangeSigmaM(
      @Nullable Gradients given, double azimuthDeg, double elevationDeg, Correction level) {
    Sigmas sigmas = given == null ? withUsual : withGiven;
    double sigmaM = level.rangeSigmaM();
    if (sigmas == null || !Double.isFinite(azimuthDeg)) {
      return sigmaM;
    }
    double narrowM = level.rangeSigmaNarrowedM(sigmas.rangeM(elevationDeg));
    return narrowM < sigmaM ? narrowM : sigmaM;
  }

  private static double shareBelow(double scales) {
    return scales >= 0 && scales < TOP_SCALES ? SHARE_BELOW.at(4 * scales) : 1;
  }

  /**
   * High up this is cos² / sin³, by a series in the curvature; the fit keeps it finite low down.
   */
  private static double curvatureMapping(double elevationDeg) {
    double sin = Math.sin(Math.toRadians(elevationDeg));
    return (1 - sin * sin) / (sin * sin * sin + 0.0045 * sin + 7.4e-5);
  }

  /** The refractivity times the height, summed over the height above the site. */
  private static double momentM2(Profile air) {
    double sum = 0;
    for (int i = 1; i < air.levels(); i++) {
      double fromM = air.heightM(i - 1);
      double toM = air.heightM(i);
      if (fromM >= 0) {
        sum += (air.groupN(i - 1) * fromM + air.groupN(i) * toM) / 2 * (toM - fromM);
      }
    }
    return 1e-6 * sum;
  }
}
