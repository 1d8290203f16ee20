package io.refractd.format.utdf;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.InputFormat;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import java.util.Arrays;

/**
 * Live UTDF from one antenna.
 *
 * @param dopplerFactor the turnaround ratio times the multiplier; NaN to go by each record's band
 * @param isLaser whether the sensor is one
 */
public record UtdfFormat(int sensor, double dopplerFactor, boolean isLaser) implements InputFormat {
  public static final double LEAST_DOPPLER_FACTOR = 0.1;
  public static final double MOST_DOPPLER_FACTOR = 10_000;

  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return new UtdfDecoder(sink, this);
  }

  @Override
  public boolean hasSendersCount() {
    return false;
  }

  @Override
  public boolean carriesWeather() {
    return false;
  }

  @Override
  public boolean carriesMeasurementsOf(int id) {
    return id == sensor;
  }

  @Override
  public byte[] write(Sample measurement) {
    UtdfRecord record = new UtdfRecord();
    record.compose(measurement, isLaser);
    return Arrays.copyOf(record.bytes, UtdfRecord.BYTES);
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    throw new UnsupportedOperationException("UTDF carries no weather");
  }
}
