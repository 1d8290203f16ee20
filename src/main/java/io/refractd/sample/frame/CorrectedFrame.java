package io.refractd.sample.frame;

import static java.lang.Double.NaN;

/** A measurement as it came, followed by its true values. NaN means absent. */
public final class CorrectedFrame extends Measurement {
  private static final int SEQUENCE = 64;
  private static final int TRUE_RANGE = 72;
  private static final int TRUE_ELEVATION = 80;
  private static final int TRUE_RANGE_RATE = 88;
  private static final int RANGE_SIGMA = 96;
  private static final int ELEVATION_SIGMA = 100;
  private static final int ATMOSPHERE = 104;
  private static final int LATENCY = 108;
  private static final int MODEL = 112;
  private static final int FLAGS = 114;
  private static final int RUN = 116;

  private final SampleIonosphere ionosphere = new SampleIonosphere();
  private final AssumedRange assumedRange = new AssumedRange();

  public CorrectedFrame() {
    super(FrameType.CORRECTED);
    trueRangeM(NaN).trueElevationDeg(NaN).trueRangeRateMps(NaN);
    rangeSigmaM(NaN).elevationSigmaDeg(NaN);
  }

  /** Takes all the fields of another. */
  public void copy(CorrectedFrame other) {
    copyBlockFrom(other.bytes(), FrameType.HEADER_BYTES);
    count(other.countS(), other.countAfterS()).light(other.isLight());
    ionosphere.copy(other.ionosphere);
    assumedRange.copy(other.assumedRange);
  }

  public AssumedRange assumedRange() {
    return assumedRange;
  }

  public SampleIonosphere ionosphere() {
    return ionosphere;
  }

  public long sequence() {
    return i64(SEQUENCE);
  }

  public CorrectedFrame sequence(long sequence) {
    i64(SEQUENCE, sequence);
    return this;
  }

  public double trueRangeM() {
    return f64(TRUE_RANGE);
  }

  public CorrectedFrame trueRangeM(double trueRangeM) {
    f64(TRUE_RANGE, trueRangeM);
    return this;
  }

  public double trueElevationDeg() {
    return f64(TRUE_ELEVATION);
  }

  public CorrectedFrame trueElevationDeg(double trueElevationDeg) {
    f64(TRUE_ELEVATION, trueElevationDeg);
    return this;
  }

  public double trueRangeRateMps() {
    return f64(TRUE_RANGE_RATE);
  }

  public CorrectedFrame trueRangeRateMps(double trueRangeRateMps) {
    f64(TRUE_RANGE_RATE, trueRangeRateMps);
    return this;
  }

  public double rangeSigmaM() {
    return f32(RANGE_SIGMA);
  }

  public CorrectedFrame rangeSigmaM(double rangeSigmaM) {
    f32(RANGE_SIGMA, rangeSigmaM);
    return this;
  }

  public double elevationSigmaDeg() {
    return f32(ELEVATION_SIGMA);
  }

  public CorrectedFrame elevationSigmaDeg(double elevationSigmaDeg) {
    f32(ELEVATION_SIGMA, elevationSigmaDeg);
    return this;
  }

  public long atmosphere() {
    return u32(ATMOSPHERE);
  }

  public CorrectedFrame atmosphere(long atmosphere) {
    u32(ATMOSPHERE, atmosphere);
    return this;
  }

  public long latencyNs() {
    return u32(LATENCY);
  }

  public CorrectedFrame latencyNs(long latencyNs) {
    u32(LATENCY, latencyNs);
    return this;
  }

  public int model() {
    return u16(MODEL);
  }

  public CorrectedFrame model(int model) {
    u16(MODEL, model);
    return this;
  }

  public int flags() {
    return u16(FLAGS);
  }

  public CorrectedFrame flags(int flags) {
    u16(FLAGS, flags);
    return this;
  }

  public long run() {
    return u32(RUN);
  }

  public CorrectedFrame run(long run) {
    u32(RUN, run);
    return this;
  }
}
