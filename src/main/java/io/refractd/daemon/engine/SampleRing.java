package io.refractd.daemon.engine;

import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.FrameType;
import io.refractd.sample.frame.Measurement;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;

/**
 * The lock-free queue between decoding and correcting. Weather and measurements share it, so they
 * stay in their order of arrival. Any thread may offer entries, and one thread drains them.
 */
final class SampleRing {
  private static final int CAPACITY_BYTES = 1 << 18;
  private static final int MEASUREMENT = 1;
  private static final int WEATHER = 2;

  // An entry starts with its arrival time and its input. A sample's frequency, block and original
  // record follow, or else a weather reading's flags, time tag and values.
  private static final int BODY = Long.BYTES;
  private static final int FREQUENCY = BODY + Long.BYTES;
  private static final int BLOCK = FREQUENCY + Double.BYTES;
  private static final int ORIGINAL = BLOCK + FrameType.MEASUREMENT.blockBytes();
  private static final int STATION_PRESSURE = BODY + Integer.BYTES;
  private static final int UNCHECKED = STATION_PRESSURE + 1;
  private static final int TIME = BODY + Long.BYTES;
  private static final int VALUES = TIME + Long.BYTES;

  /** Takes the entries. */
  interface Reader {
    /** Only the frame's measurement is set; its other fields are left from the last sample. */
    void measurement(CorrectedFrame frame, int input, long arrivedNs);

    void weather(QuantityValues reading, int input, long arrivedNs);
  }

  private final RingBuffer ring =
      new ManyToOneRingBuffer(
          new UnsafeBuffer(
              ByteBuffer.allocateDirect(CAPACITY_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
  private final CorrectedFrame frame = new CorrectedFrame();
  private final MessageHandler handler = this::read;
  private final Reader reader;

  SampleRing(Reader reader) {
    this.reader = reader;
  }

  /** False if the ring is full. */
  boolean offer(Measurement measurement, int input, long arrivedNs) {
    int at = ring.tryClaim(MEASUREMENT, ORIGINAL + measurement.extraBytes());
    if (at < 0) {
      return false;
    }
    ring.buffer().putLong(at, arrivedNs);
    ring.buffer().putInt(at + BODY, input);
    ring.buffer().putDouble(at + FREQUENCY, measurement.frequencyMhz());
    measurement.writeBlock(ring.buffer(), at + BLOCK);
    measurement.writeExtras(ring.buffer(), at + ORIGINAL);
    ring.commit(at);
    return true;
  }

  /** False if the ring is full. */
  boolean offer(QuantityValues reading, int input, long arrivedNs) {
    int at = ring.tryClaim(WEATHER, VALUES + Double.BYTES * Quantity.READINGS.size());
    if (at < 0) {
      return false;
    }
    ring.buffer().putLong(at, arrivedNs);
    ring.buffer().putInt(at + BODY, input);
    ring.buffer().putByte(at + STATION_PRESSURE, (byte) (reading.isStationPressure() ? 1 : 0));
    ring.buffer().putByte(at + UNCHECKED, (byte) (reading.isUnchecked() ? 1 : 0));
    ring.buffer().putLong(at + TIME, reading.timeNs());
    for (int i = 0; i < Quantity.READINGS.size(); i++) {
      ring.buffer()
          .putDouble(at + VALUES + Double.BYTES * i, reading.get(Quantity.READINGS.get(i)));
    }
    ring.commit(at);
    return true;
  }

  /** Reads what is there. */
  void drain() {
    // One read stops at the end of the buffer, so what has wrapped round takes a second.
    ring.read(handler);
    ring.read(handler);
  }

  private void read(int type, DirectBuffer buffer, int at, int length) {
    long arrivedNs = buffer.getLong(at);
    if (type == MEASUREMENT) {
      frame.frequencyMhz(buffer.getDouble(at + FREQUENCY));
      frame.readMeasurement(buffer, at + BLOCK);
      frame.readExtras(buffer, at + ORIGINAL, length - ORIGINAL);
      reader.measurement(frame, buffer.getInt(at + BODY), arrivedNs);
      return;
    }
    QuantityValues reading = new QuantityValues().timeNs(buffer.getLong(at + TIME));
    reading.stationPressure(buffer.getByte(at + STATION_PRESSURE) != 0);
    reading.unchecked(buffer.getByte(at + UNCHECKED) != 0);
    for (int i = 0; i < Quantity.READINGS.size(); i++) {
      reading.set(Quantity.READINGS.get(i), buffer.getDouble(at + VALUES + Double.BYTES * i));
    }
    reader.weather(reading, buffer.getInt(at + BODY), arrivedNs);
  }
}
