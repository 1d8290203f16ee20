package io.refractd.sample;

import static java.lang.Double.NaN;

import io.refractd.sample.track.AntennaMount;
import io.refractd.support.unit.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * One sample from a radar or a laser: what was measured, its true values, and all that was found
 * out on the way from the one to the other. NaN means absent.
 *
 * <p>It is reused, so that no sample allocates.
 */
@SuppressWarnings("EnumOrdinal") // each axis has its place in the bytes
public final class Sample extends SampleBytes {
  /** A bit of {@link #state}: the air is out of the range and its rate. */
  public static final int RANGE_IS_CORRECTED = 1;

  /** A bit of {@link #state}: the air is out of the angles. */
  public static final int ANGLES_ARE_TRUE = 2;

  /** A bit of {@link #state}: the instrument doubts the sample. */
  public static final int DOUBTED = 4;

  /** A bit of {@link #state}: the instrument's own errors are out of the range and its rate. */
  public static final int RANGE_IS_CALIBRATED = 8;

  /** A bit of {@link #state}: they are out of the angles, or no encoder gave those. */
  public static final int ANGLES_ARE_CALIBRATED = 16;

  /** A bit of {@link #state}: its mount was over the top, though the angles are given upright. */
  public static final int WAS_PLUNGED = 32;

  /** A bit of {@link #state}: its file's own constant stands in for the sensor's range bias. */
  public static final int HAS_OWN_RANGE_BIAS = 64;

  /** A bit of {@link #state}: the same for the biases of both angles. */
  public static final int HAS_OWN_ANGLE_BIASES = 128;

  /** The bits of {@link #state} that matter only to a sensor with a calibration. */
  public static final int CALIBRATION_STATE = 0xF8;

  /** The {@link #trackRateDps} of a sample that its track contradicts. It gets no true rate. */
  public static final double NO_RATE = Double.POSITIVE_INFINITY;

  /** A range that is as good as infinite, to every model. */
  public static final double FAR_M = 1e15;

  private static final long[] BLANK = blank();

  /** Starts with every value absent. */
  public Sample() {
    this(BLANK);
  }

  private Sample(long[] blank) {
    super(blank);
  }

  private static long[] blank() {
    Sample blank = new Sample(new long[WORDS]).values(new QuantityValues());
    blank.trueRangeM(NaN).trueElevationDeg(NaN).trueRangeRateMps(NaN);
    blank.instrumentM(NaN).instrumentDeg(NaN);
    blank.trueAzimuthDeg(NaN).withoutSigmas().trackRateDps(NaN).ionosphereM(NaN);

    PositionField.ALL.forEach(field -> blank.position(field, NaN));
    return blank.withoutDrifts().assumeRange(NaN, 0, 0).fields;
  }

  /** Makes every value absent. */
  public Sample clear() {
    clearBytes();
    return this;
  }

  /** Takes all that another holds. */
  public Sample copy(Sample other) {
    copyBytes(other);
    return this;
  }

  /** Sets what an instrument gives. */
  public Sample values(QuantityValues values) {
    rangeM(values.get(Quantity.RANGE));
    azimuthDeg(values.get(Quantity.AZIMUTH));
    elevationDeg(values.get(Quantity.ELEVATION));
    rangeRateMps(values.get(Quantity.RANGE_RATE));
    elevationRateDps(values.get(Quantity.ELEVATION_RATE));
    nominalFrequencyMhz(values.get(Quantity.NOMINAL_FREQUENCY));
    return wavelengthNm(values.get(Quantity.WAVELENGTH))
        .frequencyMhz(values.get(Quantity.FREQUENCY));
  }

  public QuantityValues values() {
    return new QuantityValues()
        .set(Quantity.RANGE, rangeM())
        .set(Quantity.AZIMUTH, azimuthDeg())
        .set(Quantity.ELEVATION, elevationDeg())
        .set(Quantity.RANGE_RATE, rangeRateMps())
        .set(Quantity.ELEVATION_RATE, elevationRateDps())
        .set(Quantity.WAVELENGTH, wavelengthNm())
        .set(Quantity.FREQUENCY, frequencyMhz())
        .set(Quantity.NOMINAL_FREQUENCY, nominalFrequencyMhz());
  }

  /** Why this cannot be a real measurement, or null if it can. */
  public @Nullable String impossibility() {
    boolean impossible =
        Quantity.RANGE.isImpossible(rangeM())
            || Quantity.AZIMUTH.isImpossible(azimuthDeg())
            || Quantity.ELEVATION.isImpossible(elevationDeg())
            || Quantity.RANGE_RATE.isImpossible(rangeRateMps())
            || Quantity.ELEVATION_RATE.isImpossible(elevationRateDps())
            || Quantity.WAVELENGTH.isImpossible(wavelengthNm())
            || Quantity.FREQUENCY.isImpossible(frequencyMhz())
            || Quantity.NOMINAL_FREQUENCY.isImpossible(nominalFrequencyMhz());
    return impossible ? values().impossibility() : null;
  }

  /** Whether all of these bits are set, in its state or its {@link #formatState}. */
  public boolean is(int stateBits) {
    return ((state() | formatState()) & stateBits) == stateBits;
  }

  /** The true azimuth less the measured one, by the shorter way; 0 if there is none. */
  public double turnDeg() {
    return Double.isNaN(azimuthDeg()) ? 0 : AntennaMount.signed(trueAzimuthDeg() - azimuthDeg());
  }

  /** Whether it has the true range and angles that a position needs. */
  public boolean isLocatable() {
    return !Double.isNaN(trueRangeM() + trueAzimuthDeg() + trueElevationDeg());
  }

  public boolean isLight() {
    return !Double.isNaN(wavelengthNm());
  }

  public Sample withoutSigmas() {
    return rangeSigmaM(NaN).elevationSigmaDeg(NaN).azimuthSigmaDeg(NaN).rangeRateSigmaMps(NaN);
  }

  public Sample withoutDrifts() {
    for (Axis axis : Axis.values()) {
      drift(axis, NaN, NaN);
    }
    return this;
  }

  /** Raises flags, and keeps those that it has. */
  public Sample flag(int more) {
    return flags(flags() | more);
  }

  public long timeNs() {
    return i64(TIME);
  }

  public Sample timeNs(long value) {
    return i64(TIME, value);
  }

  public long sample() {
    return u32(SAMPLE);
  }

  public Sample sample(long value) {
    return u32(SAMPLE, value);
  }

  public long target() {
    return u32(TARGET);
  }

  public Sample target(long value) {
    return u32(TARGET, value);
  }

  public double rangeM() {
    return f64(RANGE);
  }

  public Sample rangeM(double value) {
    return f64(RANGE, value);
  }

  public double azimuthDeg() {
    return f64(AZIMUTH);
  }

  public Sample azimuthDeg(double value) {
    return f64(AZIMUTH, value);
  }

  public double elevationDeg() {
    return f64(ELEVATION);
  }

  public Sample elevationDeg(double value) {
    return f64(ELEVATION, value);
  }

  public double rangeRateMps() {
    return f64(RANGE_RATE);
  }

  public Sample rangeRateMps(double value) {
    return f64(RANGE_RATE, value);
  }

  public double elevationRateDps() {
    return f64(ELEVATION_RATE);
  }

  public Sample elevationRateDps(double value) {
    return f64(ELEVATION_RATE, value);
  }

  public int sensor() {
    return u16(SENSOR);
  }

  public Sample sensor(int value) {
    return u16(SENSOR, value);
  }

  public int state() {
    return u16(STATE);
  }

  public Sample state(int value) {
    return u16(STATE, value);
  }

  /**
   * More bits that its format implies. They join its state only if its sensor has a calibration.
   */
  public int formatState() {
    return u8(FORMAT_STATE);
  }

  public Sample formatState(int value) {
    return u8(FORMAT_STATE, value);
  }

  public long sequence() {
    return i64(SEQUENCE);
  }

  public Sample sequence(long value) {
    return i64(SEQUENCE, value);
  }

  public double trueRangeM() {
    return f64(TRUE_RANGE);
  }

  public Sample trueRangeM(double value) {
    return f64(TRUE_RANGE, value);
  }

  public double trueElevationDeg() {
    return f64(TRUE_ELEVATION);
  }

  public Sample trueElevationDeg(double value) {
    return f64(TRUE_ELEVATION, value);
  }

  public double trueRangeRateMps() {
    return f64(TRUE_RANGE_RATE);
  }

  public Sample trueRangeRateMps(double value) {
    return f64(TRUE_RANGE_RATE, value);
  }

  public double rangeSigmaM() {
    return f32(RANGE_SIGMA);
  }

  public Sample rangeSigmaM(double value) {
    return f32(RANGE_SIGMA, value);
  }

  public double elevationSigmaDeg() {
    return f32(ELEVATION_SIGMA);
  }

  public Sample elevationSigmaDeg(double value) {
    return f32(ELEVATION_SIGMA, value);
  }

  public double trueAzimuthDeg() {
    return f64(TRUE_AZIMUTH);
  }

  public Sample trueAzimuthDeg(double value) {
    return f64(TRUE_AZIMUTH, value);
  }

  public double azimuthSigmaDeg() {
    return f32(AZIMUTH_SIGMA);
  }

  public Sample azimuthSigmaDeg(double value) {
    return f32(AZIMUTH_SIGMA, value);
  }

  public double rangeRateSigmaMps() {
    return f32(RANGE_RATE_SIGMA);
  }

  public Sample rangeRateSigmaMps(double value) {
    return f32(RANGE_RATE_SIGMA, value);
  }

  public long atmosphere() {
    return u32(ATMOSPHERE);
  }

  public Sample atmosphere(long value) {
    return u32(ATMOSPHERE, value);
  }

  public long latencyNs() {
    return u32(LATENCY);
  }

  public Sample latencyNs(long value) {
    return u32(LATENCY, value);
  }

  public int model() {
    return u16(MODEL);
  }

  public Sample model(int value) {
    return u16(MODEL, value);
  }

  public int flags() {
    return u16(FLAGS);
  }

  public Sample flags(int value) {
    return u16(FLAGS, value);
  }

  public long run() {
    return u32(RUN);
  }

  public Sample run(long value) {
    return u32(RUN, value);
  }

  /** When it came, on the clock of its weather's readings. */
  public long arrivedNs() {
    return i64(ARRIVED);
  }

  public Sample arrivedNs(long value) {
    return i64(ARRIVED, value);
  }

  /**
   * How fast its track says that it climbs, or {@link #NO_RATE}; NaN leaves that to its own rate.
   */
  public double trackRateDps() {
    return f64(TRACK_RATE);
  }

  public Sample trackRateDps(double value) {
    return f64(TRACK_RATE, value);
  }

  /** The sigma of {@link #trackRateDps}; 0 if the track gave no rate. */
  public double trackRateSigmaDps() {
    return f32(TRACK_RATE_SIGMA);
  }

  public Sample trackRateSigmaDps(double value) {
    return f32(TRACK_RATE_SIGMA, value);
  }

  /** A laser's wavelength. Until it is corrected, this is NaN unless the sample gave its own. */
  public double wavelengthNm() {
    return f64(WAVELENGTH);
  }

  public Sample wavelengthNm(double value) {
    return f64(WAVELENGTH, value);
  }

  /** The radar's frequency, if the sample gave one. */
  public double frequencyMhz() {
    return f64(FREQUENCY);
  }

  public Sample frequencyMhz(double value) {
    return f64(FREQUENCY, value);
  }

  /** The usual frequency of its band, if it gave no more than that. */
  public double nominalFrequencyMhz() {
    return f64(NOMINAL_FREQUENCY);
  }

  public Sample nominalFrequencyMhz(double value) {
    return f64(NOMINAL_FREQUENCY, value);
  }

  /** The ionosphere's share of the range's correction. */
  public double ionosphereM() {
    return f64(IONOSPHERE);
  }

  public Sample ionosphereM(double value) {
    return f64(IONOSPHERE, value);
  }

  /** Whether all its rays were traced, as a table was not ready. A replay must do the same. */
  public boolean isTraced() {
    return u8(TRACED) != 0;
  }

  public Sample traced(boolean traced) {
    return u8(TRACED, traced ? 1 : 0);
  }

  public IonosphereOrigin ionosphereOrigin() {
    return IonosphereOrigin.ofCode(u16(IONOSPHERE_ORIGIN));
  }

  /** The ionosphere's delay straight up, where the line of sight pierces its shell. */
  public double verticalDelayM() {
    return f64(VERTICAL_DELAY);
  }

  public double verticalSigmaM() {
    return f64(VERTICAL_SIGMA);
  }

  public double shellHeightM() {
    return f64(SHELL_HEIGHT);
  }

  public Sample ionosphere(
      IonosphereOrigin origin, double verticalM, double sigmaM, double shellM) {
    u16(IONOSPHERE_ORIGIN, origin.code());
    return f64(VERTICAL_DELAY, verticalM).f64(VERTICAL_SIGMA, sigmaM).f64(SHELL_HEIGHT, shellM);
  }

  /**
   * The length of the Doppler count that the range rate is averaged over. It is 0 for an
   * instantaneous rate, and NaN for the first count of a pass, which gives no rate yet.
   */
  public double countS() {
    return f64(COUNT);
  }

  /** How much of that count lies after the time tag. It is 0 except in files. */
  public double countAfterS() {
    return f64(COUNT_AFTER);
  }

  public Sample count(double countS, double countAfterS) {
    return f64(COUNT, countS).f64(COUNT_AFTER, countAfterS);
  }

  /** The range that its angles are corrected for, if it has none of its own. */
  public double assumedRangeM() {
    return f64(ASSUMED_RANGE);
  }

  /** With {@link #farthestRangeM}, the limits between which the real range then lies. */
  public double nearestRangeM() {
    return f64(NEAREST_RANGE);
  }

  public double farthestRangeM() {
    return f64(FARTHEST_RANGE);
  }

  public Sample assumeRange(double rangeM, double nearestM, double farthestM) {
    return f64(ASSUMED_RANGE, rangeM).f64(NEAREST_RANGE, nearestM).f64(FARTHEST_RANGE, farthestM);
  }
}
