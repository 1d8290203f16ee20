package io.refractd.format.wire;

import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.text.Timestamps;
import java.util.BitSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Encodes only some sensors' frames. Where the format has heartbeats, one says how many sequence
 * numbers were left out, so that a subscriber can tell them from frames that it has lost.
 */
public final class SensorFilter implements Encoder {
  private static final long HEARTBEAT_NS = TimeUnit.SECONDS.toNanos(1);

  private final Encoder encoder;
  private final BitSet sensors = new BitSet();
  private final LongSupplier clockNs;
  private final Heartbeat notice = new Heartbeat();
  private long run;
  private long nextSequence;
  private long leftOut;
  private long sentNs;

  public SensorFilter(Encoder encoder, Set<Integer> sensorIds, LongSupplier clockNs) {
    this.encoder = encoder;
    this.clockNs = clockNs;
    sensorIds.forEach(sensors::set);
    sentNs = clockNs.getAsLong();
  }

  @Override
  public void reportLossesTo(Consumer<String> listener) {
    encoder.reportLossesTo(listener);
  }

  @Override
  public void preamble(TextBuffer out) {
    encoder.preamble(out);
  }

  @Override
  public void encode(Sample frame, TextBuffer out) {
    moveTo(frame.run(), frame.sequence());
    if (sensors.get(frame.sensor())) {
      finish(out);
      encoder.encode(frame, out);
      nextSequence++;
      sentNs = clockNs.getAsLong();
      return;
    }
    nextSequence++;
    leftOut++;
    // The daemon is not silent while other sensors are busy, so it sends no heartbeats of its own.
    if (clockNs.getAsLong() - sentNs >= HEARTBEAT_NS) {
      finish(out);
    }
  }

  @Override
  public void heartbeat(Heartbeat heartbeat, TextBuffer out) {
    moveTo(heartbeat.run(), heartbeat.nextSequence());
    tell(heartbeat.timeNs(), out);
  }

  @Override
  public void finish(TextBuffer out) {
    if (leftOut > 0) {
      tell(Timestamps.nowNs(), out);
    }
  }

  /** Frames that this filter never saw may have been anybody's, so the count starts again. */
  private void moveTo(long toRun, long sequence) {
    leftOut = toRun == run && sequence == nextSequence ? leftOut : 0;
    run = toRun;
    nextSequence = sequence;
  }

  private void tell(long timeNs, TextBuffer out) {
    encoder.heartbeat(
        notice.timeNs(timeNs).run(run).nextSequence(nextSequence).leftOut(leftOut), out);
    leftOut = 0;
    sentNs = clockNs.getAsLong();
  }
}
