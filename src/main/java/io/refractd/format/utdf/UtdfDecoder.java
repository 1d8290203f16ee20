package io.refractd.format.utdf;

import static java.lang.Double.NaN;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.Sample;
import org.jspecify.annotations.Nullable;

/** Reads one sender's live records. */
final class UtdfDecoder implements Decoder, UtdfReader.Listener {
  private static final String LIGHT_FOR_RADAR =
      "the record's band is visible light, and its sensor is a radar; give the input a laser's"
          + " sensor, which has a wavelength";

  private final DecoderSink sink;
  private final int sensor;
  private final boolean isLaser;
  private final UtdfReader reader;
  private long samples;
  private String warned = "";

  UtdfDecoder(DecoderSink sink, UtdfFormat format) {
    this.sink = sink;
    sensor = format.sensor();
    isLaser = format.isLaser();
    reader = new UtdfReader(format.dopplerFactor(), this);
  }

  @Override
  public void decode(byte[] bytes, int offset, int length) {
    reader.read(bytes, offset, length);
  }

  @Override
  public boolean end() {
    int held = reader.end().length;
    if (held > 0) {
      sink.reject(RejectReason.TRUNCATED, "a UTDF record ends after " + held + " bytes");
    }
    return held > 0;
  }

  @Override
  public void record(UtdfRecord record, @Nullable Sample measurement) {
    if (measurement == null) {
      sink.reject(RejectReason.MALFORMED, UtdfReader.NO_TIME);
      return;
    }
    String warning = UtdfReader.obstacle(record);
    if (record.isLight() && !isLaser) {
      // Removing the angles leaves the sample uncorrected, as it does for a relayed record.
      measurement.azimuthDeg(NaN).elevationDeg(NaN);
      warning = LIGHT_FOR_RADAR;
    }
    warning = warning == null ? UtdfReader.warning(record, measurement, isLaser) : warning;
    if (warning != null && !warning.equals(warned)) {
      warned = warning;
      sink.warn(warning);
    }
    sink.measurement(measurement.sensor(sensor).sample(samples++));
  }

  @Override
  public void stray(byte value, long before) {
    if (before % NOISE_BYTES_PER_COUNT == 0) {
      sink.reject(RejectReason.DAMAGED, "bytes that are in no whole UTDF record");
    }
  }
}
