package io.refractd.format.wire;

import io.refractd.sample.frame.QuantityValues;
import java.util.Optional;

/** A weather format, with the command that makes the sensor send a reading. */
public record PolledFormat(WeatherFormat answers, PollCommand question) implements WeatherFormat {
  @Override
  public Optional<PollCommand> poll() {
    return Optional.of(question);
  }

  @Override
  public InputFormat unpolled() {
    return answers;
  }

  @Override
  public Decoder newDecoder(DecoderSink sink) {
    return answers.newDecoder(sink);
  }

  @Override
  public byte[] write(long timeNs, QuantityValues reading) {
    return answers.write(timeNs, reading);
  }
}
