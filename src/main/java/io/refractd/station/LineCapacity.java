package io.refractd.station;

import io.refractd.format.record.RecordLayout;
import io.refractd.sample.PositionField;
import io.refractd.sample.Sample;
import io.refractd.sample.Sensor;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** How many frames a serial output can carry, and whether that is enough. */
public record LineCapacity(Station.Output output) {
  /** The line's limit, in words. */
  public String describe() {
    return "carries at most %s frames of %d bytes a second"
        .formatted(Decimals.fixed(framesPerS(), 1), frameBytes());
  }

  /** Why the line cannot work, if that is certain. */
  Optional<String> mistake() {
    RecordLayout layout = output.layout();
    boolean text =
        layout != null
            ? layout.isText()
            : output.format() == OutputFormat.JSON || output.format() == OutputFormat.CSV;
    if (!output.endpoint().framing().startsWith("8") && !text) {
      return Optional.of("this format is binary, so it needs 8 data bits, as in framing=8N1");
    }
    return output.rateHz() > framesPerS()
        ? Optional.of(tooSlow("its sensors send", output.rateHz()))
        : Optional.empty();
  }

  /** Says if the serial inputs could bring more than it carries, unless the rates are stated. */
  public Optional<String> warning(List<Station.Input> inputs, List<Sensor> sensors) {
    double mostHz = 0;
    for (Station.Input input : inputs) {
      Optional<Sensor> sender =
          sensors.stream()
              .filter(s -> output.takes(s.id()) && input.format().carriesMeasurementsOf(s.id()))
              .findFirst();
      if (sender.isPresent() && input.endpoint().scheme() == Endpoint.Scheme.SERIAL) {
        RecordLayout layout = input.layout();
        int bytes =
            layout != null
                ? layout.bytes()
                : input.format().write(typical(new Sample()).sensor(sender.get().id())).length;
        mostHz += input.endpoint().bytesPerS() / Math.max(1, bytes);
      }
    }
    boolean stated =
        sensors.stream()
            .allMatch(s -> !output.takes(s.id()) || output.ratesHz().containsKey(s.id()));
    return !stated && mostHz > framesPerS()
        ? Optional.of(
            output.endpoint()
                + ": "
                + tooSlow("the serial inputs can bring", mostHz)
                + ", or give each [[sensor]] its rate_hz")
        : Optional.empty();
  }

  private String tooSlow(String who, double rateHz) {
    double baud = Math.ceil(output.endpoint().baud() * rateHz / framesPerS() - 1e-6);
    return "the line is too slow: it %s, and %s %s; use a baud of %d or more"
        .formatted(describe(), who, Decimals.fixed(rateHz, 1), (long) baud);
  }

  private double framesPerS() {
    return output.endpoint().bytesPerS() / Math.max(1, frameBytes());
  }

  private int frameBytes() {
    RecordLayout layout = output.layout();
    if (layout != null) {
      return layout.bytes();
    }
    TextBuffer out = new TextBuffer(1024);
    output.frameEncoder().encode(typicalCorrected(), out);
    return out.length();
  }

  /** A sample in mid-pass. Only in text does a frame's length depend on its values. */
  private static Sample typical(Sample sample) {
    sample.timeNs(TimeUnit.SECONDS.toNanos(Instant.parse("2026-01-01T12:00:00Z").getEpochSecond()));
    sample.sensor(1).sample(10_000).rangeM(987_654.3).azimuthDeg(234.5).elevationDeg(23.4);
    return sample.rangeRateMps(-5432.1);
  }

  private static Sample typicalCorrected() {
    Sample frame = new Sample();
    typical(frame);
    frame.trueRangeM(987_648.2).trueElevationDeg(23.36).trueRangeRateMps(-5432).sequence(1_000_000);
    frame.trueAzimuthDeg(234.5).azimuthSigmaDeg(1e-5).rangeRateSigmaMps(0.001);
    for (PositionField field : PositionField.ALL) {
      frame.position(
          field,
          field.isCovariance() ? -12_345.6 : field.key().endsWith("_deg") ? -76.5 : -4_567_890.1);
    }
    return frame.rangeSigmaM(0.1).elevationSigmaDeg(1e-4).latencyNs(20_000).run(1_800_000_000);
  }
}
