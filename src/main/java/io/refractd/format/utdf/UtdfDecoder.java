package io.refractd.format.utdf;

import io.refractd.format.Decoder;
import io.refractd.format.Reason;
import io.refractd.format.Sink;
import io.refractd.frame.Measurement;
import org.jspecify.annotations.Nullable;

/** Reads one sender's live records. */
final class UtdfDecoder implements Decoder, UtdfReader.Listener {
  /** Endless noise is counted again after this much, so that the counter keeps moving. */
  private static final int NOISE_BYTES_PER_COUNT = 4096;

  private final Sink sink;
  private final int sensor;
  private final UtdfReader reader;
  private long samples;
  private String warned = "";

  UtdfDecoder(Sink sink, UtdfFormat format) {
    this.sink = sink;
    sensor = format.sensor();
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
      sink.reject(Reason.TRUNCATED, "a UTDF record ends after " + held + " bytes");
    }
    return held > 0;
  }

  @Override
  public void record(UtdfRecord record, @Nullable Measurement measurement) {
    if (measurement == null) {
      sink.reject(Reason.MALFORMED, UtdfReader.NO_TIME);
      return;
    }
    String warning = UtdfReader.obstacle(record);
    warning = warning == null ? UtdfReader.dopplerObstacle(record) : warning;
    if (warning != null && !warning.equals(warned)) {
      warned = warning;
      sink.warn(warning);
    }
    sink.measurement(measurement.sensor(sensor).sample(samples++));
  }

  @Override
  public void stray(byte value, long before) {
    if (before % NOISE_BYTES_PER_COUNT == 0) {
      sink.reject(Reason.DAMAGED, "bytes that are in no whole UTDF record");
    }
  }
}
