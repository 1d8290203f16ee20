package io.refractd.correction;

import static io.refractd.correction.MotionErrors.square;
import static java.lang.Double.NaN;

import io.refractd.atmosphere.Air;
import io.refractd.sample.Axis;
import io.refractd.sample.Calibration;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.math.Degrees;

/**
 * The instrument's own errors: its clock's, its range's and its mount's. What cannot be worked out
 * is left in, covered by the sigmas, and flagged.
 */
final class InstrumentStage implements Stage {
  private static final double RAD_PER_DEG = Math.PI / 180;

  /** The keyhole's radius, in sideways errors. Inside it the formulas have no single solution. */
  private static final double KEYHOLE = 2;

  private static final double TOLERANCE_DEG = 5e-8;
  private static final int MOST_STEPS = 12;

  private Calibration terms = Calibration.NONE;
  private boolean isPerfect = true;
  private boolean isCrooked;
  private double tiltDeg;

  /** The most that the mount can be off sideways, at the zenith. */
  private double sidewaysDeg;

  @Override
  public void correct(Sample sample, Air air, Sight sight) {
    take(air);
    sample.instrumentM(NaN).instrumentDeg(NaN);
    if (isPerfect) {
      return;
    }
    sample.state(sample.state() | sample.formatState());

    // Values that are free of both the air and the instrument are final, as our own are.
    boolean isTimed = terms.timeBiasS() != 0;
    boolean movesAngles =
        isTimed && !sample.is(Sample.ANGLES_ARE_TRUE | Sample.ANGLES_ARE_CALIBRATED);
    boolean movesRange =
        isTimed && !sample.is(Sample.RANGE_IS_CORRECTED | Sample.RANGE_IS_CALIBRATED);
    boolean turns = isCrooked && !sample.is(Sample.ANGLES_ARE_CALIBRATED);
    boolean shortens = terms.rangeErrorM() != 0 && !sample.is(Sample.RANGE_IS_CALIBRATED);
    if (movesAngles) {
      TimeBias.moveAngles(sample, sight, terms.timeBiasS());
    }
    if (movesRange) {
      TimeBias.moveRange(sample, sight, terms.timeBiasS());
    }
    if (shortens) {
      sight.rangeM -=
          terms.rangeErrorM() - (sample.is(Sample.HAS_OWN_RANGE_BIAS) ? terms.rangeBiasM() : 0);
      sight.flags |= sight.rangeM <= 0 ? FrameFlag.UNCORRECTED.mask() : 0;
    }
    if (turns) {
      straighten(sample, sight);
    }
    sample
        .instrumentM(movesRange || shortens ? sample.rangeM() - sight.rangeM : NaN)
        .instrumentDeg(movesAngles || turns ? sample.elevationDeg() - sight.elevationDeg() : NaN);
  }

  /** Takes the mount's errors out of the angles, as its own encoders read them. */
  private void straighten(Sample sample, Sight sight) {
    if (sample.is(Sample.WAS_PLUNGED)) {
      sight.plunge();
    }
    if (sample.is(Sample.HAS_OWN_ANGLE_BIASES)) {
      sight.aim(
          sight.azimuthDeg() + terms.azimuthBiasDeg(),
          sight.elevationDeg() + terms.elevationBiasDeg());
    }
    if (!findRay(sample, sight)) {
      turnRoughly(sample, sight, -1);
    }
    if (sample.is(Sample.WAS_PLUNGED)) {
      sight.plunge();
    }
  }

  /**
   * What comes before the air on the way out. The target's own rates move it to where it is when
   * the instrument reads it; but an encoder's rate becomes the ray's, and its turn comes last.
   */
  void beginPointing(Sample sample, Air air, Sight sight) {
    take(air);
    if (Double.isNaN(sample.elevationRateDps())) {
      moveBack(sample, sight);
    } else if (isCrooked && Double.isNaN(sample.trackRateDps())) {
      double azimuthDeg = sight.azimuthDeg();
      straightenClimb(sample, sight, Degrees.sin(azimuthDeg), Degrees.cos(azimuthDeg), sight.sine);
    }
  }

  @Override
  public void point(Sample sample, Air air, Sight sight) {
    sight.rangeM += terms.rangeErrorM();
    if (isCrooked) {
      double azimuthDeg = sight.azimuthDeg();
      double elevationDeg = sight.elevationDeg();
      if (Double.isNaN(azimuthDeg) || isInKeyhole(elevationDeg)) {
        turnRoughly(sample, sight, 1);
      } else {
        sight.aim(
            azimuthDeg + terms.azimuthErrorDeg(azimuthDeg, elevationDeg),
            elevationDeg + terms.elevationErrorDeg(azimuthDeg, elevationDeg));
      }
    }
    if (!Double.isNaN(sample.elevationRateDps())) {
      moveBack(sample, sight);
    }
  }

  private void moveBack(Sample sample, Sight sight) {
    if (terms.timeBiasS() != 0) {
      TimeBias.moveAngles(sample, sight, -terms.timeBiasS());
      TimeBias.moveRange(sample, sight, -terms.timeBiasS());
    }
  }

  @SuppressWarnings("ReferenceEquality") // an equal one is only taken again
  private void take(Air air) {
    Calibration now = air.sensor().instrument().calibration();
    if (now != terms) {
      terms = now;
      tiltDeg = Math.sqrt(square(now.tiltNorthDeg()) + square(now.tiltEastDeg()));
      sidewaysDeg = tiltDeg + Math.abs(now.nonorthogonalityDeg()) + Math.abs(now.collimationDeg());
      isCrooked = now.isCrooked();
      isPerfect = !now.movesRange() && !isCrooked;
    }
  }

  /** Solves the formulas for the ray's angles, by Newton's method. False if that cannot be done. */
  private boolean findRay(Sample sample, Sight sight) {
    double encoderAzimuthDeg = sight.azimuthDeg();
    double encoderDeg = sight.elevationDeg();
    double azimuthDeg = encoderAzimuthDeg - terms.azimuthBiasDeg();
    double elevationDeg = encoderDeg - terms.elevationBiasDeg();
    for (int i = 0; i < MOST_STEPS && !Double.isNaN(azimuthDeg + elevationDeg); i++) {
      double sinA = Degrees.sin(azimuthDeg);
      double cosA = Degrees.cos(azimuthDeg);
      double sinE = Degrees.sin(elevationDeg);
      double cosE = Degrees.cos(elevationDeg);
      double secE = sidewaysDeg == 0 ? 0 : 1 / cosE;
      double missA = encoderAzimuthDeg - azimuthDeg - terms.azimuthErrorDeg(sinA, cosA, sinE, secE);
      double missE = encoderDeg - elevationDeg - terms.elevationErrorDeg(sinA, cosA, cosE);

      // How each encoder's angle changes with each of the ray's.
      double ahead = RAD_PER_DEG * (terms.tiltNorthDeg() * cosA + terms.tiltEastDeg() * sinA);
      double ea = elevationPerAzimuth(sinA, cosA);
      double ee = elevationPerElevation(sinE);
      double aa = 1 + ahead * sinE * secE;
      double ae =
          (RAD_PER_DEG * (terms.nonorthogonalityDeg() - terms.collimationDeg() * sinE) - ea)
              * secE
              * secE;
      double perDeterminant = 1 / (aa * ee - ae * ea);
      double stepA = (missA * ee - missE * ae) * perDeterminant;
      double stepE = (missE * aa - missA * ea) * perDeterminant;
      azimuthDeg += stepA;
      elevationDeg += stepE;

      // A step leaves an error of its square, times the curvature of the formulas.
      double curveDeg = sidewaysDeg * Math.abs(secE) + Math.abs(terms.droopDeg());
      double reach = Math.abs(stepA) + Math.abs(stepE) * (1 + Math.abs(secE));
      if (curveDeg * square(RAD_PER_DEG * reach) < TOLERANCE_DEG) {
        if (isInKeyhole(elevationDeg)) {
          return false;
        }
        straightenClimb(sample, sight, sinA, cosA, sinE);
        sight.aim(azimuthDeg, elevationDeg);
        return true;
      }
    }
    return false;
  }

  private boolean isInKeyhole(double elevationDeg) {
    return 90 - Math.abs(AntennaMount.upright(elevationDeg)) < KEYHOLE * sidewaysDeg;
  }

  /**
   * With no azimuth, or in the keyhole, only the biases and the droop are known. It puts those in,
   * or with a sign of −1 takes them out.
   */
  private void turnRoughly(Sample sample, Sight sight, int sign) {
    double fromDeg = sight.elevationDeg();
    double toDeg = fromDeg;
    for (int i = 0; i < MOST_STEPS / 2; i++) {
      toDeg =
          fromDeg + sign * terms.elevationErrorDeg(0, 0, Degrees.cos(sign > 0 ? fromDeg : toDeg));
    }
    if (sign < 0) {
      straightenClimb(sample, sight, NaN, NaN, sight.sine);
    }
    sight.aim(sight.azimuthDeg() + sign * terms.azimuthBiasDeg(), toDeg);
    double leftDeg = isInKeyhole(toDeg) ? sidewaysDeg : tiltDeg / Math.sqrt(2);
    if (leftDeg > 0) {
      sight.doubt(Axis.ELEVATION, leftDeg);
      sight.doubt(Axis.AZIMUTH, leftDeg);
      sight.flags |= FrameFlag.PARTIAL_CALIBRATION.mask();
    }
  }

  /** Turns the encoder's climb into the ray's. A tilted mount climbs as it turns. */
  private void straightenClimb(Sample sample, Sight sight, double sinA, double cosA, double sinE) {
    if (Double.isNaN(sight.rateMps)) {
      return;
    }
    double turnedDps = elevationPerAzimuth(sinA, cosA) * sample.drift(Axis.AZIMUTH);
    if (!Double.isNaN(turnedDps)) {
      sight.climbDps -= AntennaMount.sense(sight.elevationDeg()) * turnedDps;
    } else if (tiltDeg > 0) {
      double doubtDps = RAD_PER_DEG * tiltDeg * TimeBias.unknownDps(sight.rangeM);
      sight.climbSigmaDps = Math.sqrt(square(sight.climbSigmaDps) + square(doubtDps));
    }
    sight.climbDps /= elevationPerElevation(sinE);
  }

  private double elevationPerAzimuth(double sinA, double cosA) {
    return RAD_PER_DEG * (terms.tiltEastDeg() * cosA - terms.tiltNorthDeg() * sinA);
  }

  private double elevationPerElevation(double sinE) {
    return 1 - RAD_PER_DEG * terms.droopDeg() * sinE;
  }
}
