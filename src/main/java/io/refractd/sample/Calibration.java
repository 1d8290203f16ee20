package io.refractd.sample;

import io.refractd.support.math.Degrees;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Unit;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an instrument adds to its own measurements. The mount's seven terms are those of the VLBI
 * Field System, with its signs. Their angles are where the ray arrives from, and may be over the
 * top.
 */
public record Calibration(
    double rangeBiasM,
    double beaconDelayUs,
    double timeBiasS,
    double azimuthBiasDeg,
    double elevationBiasDeg,
    double nonorthogonalityDeg,
    double collimationDeg,
    double tiltNorthDeg,
    double tiltEastDeg,
    double droopDeg) {

  public static final Calibration NONE = of(term -> 0);

  private static final double ONE_WAY_M_PER_US = Unit.LIGHT_MPS / 2e6;

  /** The terms, in order. Beyond its limit, a value is more likely to be in another unit. */
  public enum Term {
    /** Measured less true. */
    RANGE_BIAS_M(100_000, Calibration::rangeBiasM),
    BEACON_DELAY_US(1000, Calibration::beaconDelayUs),

    /** The tag less the true time. */
    TIME_BIAS_S(1, Calibration::timeBiasS),
    AZIMUTH_BIAS_DEG(360, Calibration::azimuthBiasDeg),
    ELEVATION_BIAS_DEG(10, Calibration::elevationBiasDeg),
    NONORTHOGONALITY_DEG(2, Calibration::nonorthogonalityDeg),
    COLLIMATION_DEG(2, Calibration::collimationDeg),
    TILT_NORTH_DEG(5, Calibration::tiltNorthDeg),
    TILT_EAST_DEG(5, Calibration::tiltEastDeg),
    DROOP_DEG(2, Calibration::droopDeg);

    private final double limit;

    @SuppressWarnings("ImmutableEnumChecker") // an accessor has no state
    private final ToDoubleFunction<Calibration> accessor;

    Term(double limit, ToDoubleFunction<Calibration> accessor) {
      this.limit = limit;
      this.accessor = accessor;
    }

    /** Its name in the station file. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    public double limit() {
      return limit;
    }
  }

  /** Asks for each term once, in their order. */
  public static Calibration of(ToDoubleFunction<Term> value) {
    double[] v = Stream.of(Term.values()).mapToDouble(value).toArray();
    return new Calibration(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]);
  }

  public double get(Term term) {
    return term.accessor.applyAsDouble(this);
  }

  /** The terms that are set, each as a name and a value. */
  public String describe() {
    return Stream.of(Term.values())
        .filter(term -> get(term) != 0)
        .map(term -> term.key() + " " + Decimals.plain(get(term)))
        .collect(Collectors.joining(", "));
  }

  /** The measured range less the ray's. */
  public double rangeErrorM() {
    return rangeBiasM + ONE_WAY_M_PER_US * beaconDelayUs;
  }

  /** Whether it changes a range. */
  public boolean movesRange() {
    return rangeErrorM() != 0 || timeBiasS != 0;
  }

  /** Whether it changes an angle. */
  public boolean movesAngles() {
    return isCrooked() || timeBiasS != 0;
  }

  /** Whether any of the mount's terms is set. */
  public boolean isCrooked() {
    return azimuthBiasDeg != 0
        || elevationBiasDeg != 0
        || nonorthogonalityDeg != 0
        || collimationDeg != 0
        || droopDeg != 0
        || isTilted();
  }

  public boolean isTilted() {
    return tiltNorthDeg != 0 || tiltEastDeg != 0;
  }

  /** The encoder's azimuth less the ray's. */
  public double azimuthErrorDeg(double azimuthDeg, double elevationDeg) {
    return azimuthErrorDeg(
        Degrees.sin(azimuthDeg),
        Degrees.cos(azimuthDeg),
        Degrees.sin(elevationDeg),
        1 / Degrees.cos(elevationDeg));
  }

  public double azimuthErrorDeg(double sinA, double cosA, double sinE, double secE) {
    double leanDeg = nonorthogonalityDeg + tiltNorthDeg * sinA - tiltEastDeg * cosA;
    return azimuthBiasDeg + (leanDeg * sinE - collimationDeg) * secE;
  }

  /** The encoder's elevation less the ray's. */
  public double elevationErrorDeg(double azimuthDeg, double elevationDeg) {
    return elevationErrorDeg(
        Degrees.sin(azimuthDeg), Degrees.cos(azimuthDeg), Degrees.cos(elevationDeg));
  }

  public double elevationErrorDeg(double sinA, double cosA, double cosE) {
    return elevationBiasDeg + droopDeg * cosE + tiltNorthDeg * cosA + tiltEastDeg * sinA;
  }
}
