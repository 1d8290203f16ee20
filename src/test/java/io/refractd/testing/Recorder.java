package io.refractd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.InputFormat;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps all that a decoder finds. */
public final class Recorder implements DecoderSink {
  public final List<Sample> measurements = new ArrayList<>();
  public final List<Sample> corrected = new ArrayList<>();
  public final List<QuantityValues> readings = new ArrayList<>();
  public final List<RejectReason> reasons = new ArrayList<>();
  public final List<String> unused = new ArrayList<>();
  public final List<String> messages = new ArrayList<>();

  /** Everything, in order, to compare one decoding with another. */
  public final List<String> events = new ArrayList<>();

  /** Decodes pieces as separate reads of one connection, which stays open. */
  public static Recorder decode(InputFormat format, byte[]... reads) {
    Recorder recorder = new Recorder();
    Decoder decoder = format.newDecoder(recorder);
    Arrays.stream(reads).forEach(read -> decoder.decode(read, 0, read.length));
    return recorder;
  }

  public static Recorder decode(InputFormat format, String... reads) {
    return decode(format, Arrays.stream(reads).map(r -> r.getBytes(UTF_8)).toArray(byte[][]::new));
  }

  public List<Long> samples() {
    return measurements.stream().map(Sample::sample).toList();
  }

  @Override
  public int sensorId(String name) {
    return name.equals("ruby") ? 2 : -1;
  }

  @Override
  public void measurement(Sample measurement) {
    Sample copy = new Sample().copy(measurement);
    measurements.add(copy);
    events.add(copy.sample() + " " + copy.rangeM() + " " + copy.elevationDeg());
  }

  @Override
  public void weather(QuantityValues reading) {
    QuantityValues copy = new QuantityValues();
    copy.copy(reading);
    readings.add(copy);
    events.add(Quantity.WEATHER.stream().map(reading::get).toList().toString());
  }

  @Override
  public void corrected(Sample frame) {
    corrected.add(new Sample().copy(frame));
    events.add("corrected " + frame.sequence());
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    events.add("heartbeat " + heartbeat.nextSequence());
  }

  @Override
  public void reject(RejectReason reason, String detail) {
    reasons.add(reason);
    messages.add(detail);
    events.add(reason.name());
  }

  @Override
  public void unused(String name) {
    unused.add(name);
  }

  @Override
  public void warn(String message) {
    messages.add(message);
  }
}
