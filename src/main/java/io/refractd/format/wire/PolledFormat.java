package io.refractd.format.wire;

import io.refractd.sample.frame.Values;
import java.util.Optional;

/** The lines of a weather sensor that speaks only when it is asked. */
public record PolledFormat(WeatherFormat answers, Poll question) implements WeatherFormat {
  @Override
  public Optional<Poll> poll() {
    return Optional.of(question);
  }

  @Override
  public InputFormat unpolled() {
    return answers;
  }

  @Override
  public Decoder newDecoder(Sink sink) {
    return answers.newDecoder(sink);
  }

  @Override
  public byte[] write(long timeNs, Values reading) {
    return answers.write(timeNs, reading);
  }
}
