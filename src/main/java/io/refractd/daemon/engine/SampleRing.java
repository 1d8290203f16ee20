package io.refractd.daemon.engine;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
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
  private static final int CAPACITY_BYTES = 1 << 19;
  private static final int MEASUREMENT = 1;
  private static final int WEATHER = 2;

  // An entry starts with its input. A packed sample follows, or else a weather reading's flags,
  // arrival time, time tag, sensor and values.
  private static final int BODY = Integer.BYTES;
  private static final int STATION_PRESSURE = BODY;
  private static final int UNCHECKED = STATION_PRESSURE + 1;
  private static final int ARRIVED = Long.BYTES;
  private static final int TIME = ARRIVED + Long.BYTES;
  private static final int SENSOR = TIME + Long.BYTES;
  private static final int VALUES = SENSOR + Long.BYTES;

  /** Takes the entries. */
  interface Reader {
    /** The sample is valid only during the call. */
    void measurement(Sample sample, int input);

    void weather(QuantityValues reading, int input, long arrivedNs);
  }

  private final RingBuffer ring =
      new ManyToOneRingBuffer(
          new UnsafeBuffer(
              ByteBuffer.allocateDirect(CAPACITY_BYTES + RingBufferDescriptor.TRAILER_LENGTH)));
  private final Sample sample = new Sample();
  private final MessageHandler handler = this::read;
  private final Reader reader;

  SampleRing(Reader reader) {
    this.reader = reader;
  }

  /** False if the ring is full. */
  boolean offer(Sample measurement, int input) {
    int bytes = measurement.packedBytes();
    int at = ring.tryClaim(MEASUREMENT, BODY + bytes);
    if (at < 0) {
      return false;
    }
    ring.buffer().putInt(at, input);
    measurement.pack(ring.buffer(), at + BODY, bytes);
    ring.commit(at);
    return true;
  }

  /** False if the ring is full. */
  boolean offer(QuantityValues reading, int input, long arrivedNs) {
    int at = ring.tryClaim(WEATHER, VALUES + Double.BYTES * Quantity.READINGS.size());
    if (at < 0) {
      return false;
    }
    ring.buffer().putInt(at, input);
    ring.buffer().putLong(at + ARRIVED, arrivedNs);
    ring.buffer().putByte(at + STATION_PRESSURE, (byte) (reading.isStationPressure() ? 1 : 0));
    ring.buffer().putByte(at + UNCHECKED, (byte) (reading.isUnchecked() ? 1 : 0));
    ring.buffer().putLong(at + TIME, reading.timeNs());
    ring.buffer().putInt(at + SENSOR, reading.sensor());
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
    if (type == MEASUREMENT) {
      sample.unpack(buffer, at + BODY, length - BODY);
      reader.measurement(sample, buffer.getInt(at));
      return;
    }
    QuantityValues reading = new QuantityValues().timeNs(buffer.getLong(at + TIME));
    reading.stationPressure(buffer.getByte(at + STATION_PRESSURE) != 0);
    reading.unchecked(buffer.getByte(at + UNCHECKED) != 0).sensor(buffer.getInt(at + SENSOR));
    for (int i = 0; i < Quantity.READINGS.size(); i++) {
      reading.set(Quantity.READINGS.get(i), buffer.getDouble(at + VALUES + Double.BYTES * i));
    }
    reader.weather(reading, buffer.getInt(at), buffer.getLong(at + ARRIVED));
  }
}
