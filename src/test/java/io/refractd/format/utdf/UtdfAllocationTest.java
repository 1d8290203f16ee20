package io.refractd.format.utdf;

import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.Encoder;
import io.refractd.format.wire.RejectReason;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.text.TextBuffer;
import io.refractd.testing.Utdf;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class UtdfAllocationTest implements DecoderSink {
  private final UnsafeBuffer ring = new UnsafeBuffer(new byte[Sample.MOST_PACKED_BYTES]);
  private final Sample frame = new Sample();
  private final Encoder encoder = new UtdfEncoder();
  private final TextBuffer out = new TextBuffer(128);

  @Test
  void aRecordCostsNoAllocationOnItsWayThrough() {
    Decoder decoder = new UtdfFormat(1, 250, false).newDecoder(this);
    ByteBuffer record = Utdf.example().put(Utdf.VALIDITY, (byte) 7);
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = 0;
    for (int second = 1; second <= 40_000; second++) {
      // The first half loads the classes.
      before = second == 20_000 ? threads.getCurrentThreadAllocatedBytes() : before;
      decoder.decode(Utdf.u48(record.putInt(10, second), 32, 240_000_000L * second).array(), 0, 75);
    }
    assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 20_000).isZero();
    assertThat(out.bytes()[Utdf.VALIDITY]).isEqualTo((byte) 0x37);
  }

  @Override
  public void measurement(Sample measurement) {
    measurement.pack(ring, 0, measurement.packedBytes());
    frame.unpack(ring, 0, measurement.packedBytes());
    frame.trueRangeRateMps(frame.rangeRateMps());
    encoder.encode(frame.trueRangeM(frame.rangeM() - 23).trueElevationDeg(4.8), out.clear());
  }

  @Override
  public void weather(QuantityValues reading) {}

  @Override
  public void corrected(Sample unused) {}

  @Override
  public void heartbeat(Heartbeat heartbeat) {}

  @Override
  public void reject(RejectReason reason, String detail) {
    throw new AssertionError(detail);
  }

  @Override
  public void warn(String message) {
    throw new AssertionError(message);
  }
}
