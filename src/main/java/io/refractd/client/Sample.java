package io.refractd.client;

import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.SampleFrame;

/**
 * A measurement to be sent. It may be filled again for each one, and keeps whatever is not set
 * again. Measured values start as NaN, which means absent, and the other fields as 0.
 */
public final class Sample {
  private final io.refractd.sample.Sample fields = new io.refractd.sample.Sample();
  private final SampleFrame frame = new SampleFrame(FrameType.MEASUREMENT);

  /** Makes an empty sample. */
  public Sample() {}

  /** Sets the instrument's time tag, in POSIX nanoseconds, or 0 if it has none. */
  public Sample timeNs(long timeNs) {
    fields.timeNs(timeNs);
    return this;
  }

  /** Sets the sensor's id in the station file. */
  public Sample sensor(int sensor) {
    fields.sensor((int) within("sensor", sensor, 0xFFFF));
    return this;
  }

  /** Sets the sender's number for the target. */
  public Sample target(long target) {
    fields.target(within("target", target, 0xFFFF_FFFFL));
    return this;
  }

  /** Sets the sender's count of this sensor's samples. Only its low 32 bits are sent. */
  public Sample sample(long sample) {
    fields.sample(sample);
    return this;
  }

  /**
   * Sets the state. Bit 0 says that the range came corrected, bit 1 that the angles came true, and
   * bit 2 that the instrument doubts the sample.
   */
  public Sample state(int state) {
    fields.state((int) within("state", state, 0xFFFF));
    return this;
  }

  /** Sets the measured range, one way. */
  public Sample rangeM(double rangeM) {
    fields.rangeM(rangeM);
    return this;
  }

  /** Sets the measured azimuth. */
  public Sample azimuthDeg(double azimuthDeg) {
    fields.azimuthDeg(azimuthDeg);
    return this;
  }

  /** Sets the measured elevation. */
  public Sample elevationDeg(double elevationDeg) {
    fields.elevationDeg(elevationDeg);
    return this;
  }

  /** Sets the measured range rate. */
  public Sample rangeRateMps(double rangeRateMps) {
    fields.rangeRateMps(rangeRateMps);
    return this;
  }

  /** Sets the measured elevation rate. */
  public Sample elevationRateDps(double elevationRateDps) {
    fields.elevationRateDps(elevationRateDps);
    return this;
  }

  byte[] seal() {
    return frame.encode(fields);
  }

  private static long within(String name, long value, long most) {
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(name + " must be from 0 to " + most + ", not " + value);
    }
    return value;
  }
}
