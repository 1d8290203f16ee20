package io.refractd.sample;

/** What has been found out about a sensor's own hardware. */
public record Instrument(Calibration calibration, Survey survey) {
  public static final Instrument PERFECT = new Instrument(Calibration.NONE, Survey.NONE);

  public Instrument with(Calibration other) {
    return new Instrument(other, survey);
  }
}
