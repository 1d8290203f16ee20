package io.refractd.daemon.link;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.station.Station;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a serial port, on its line's own thread. A frame is handed to the driver only as the
 * line becomes free for it, because what waits in the driver can no longer be dropped when stale.
 */
final class SerialOutput implements OutputTransport {
  /** The next frame is handed over this long before the line is free, so that it leaves no gap. */
  private static final long LEAD_NS = TimeUnit.MILLISECONDS.toNanos(2);

  /** A driver that holds more than this much of the line's time is given nothing more. */
  private static final long DRIVER_NS = TimeUnit.MILLISECONDS.toNanos(20);

  private static final long IDLE_NS = TimeUnit.MILLISECONDS.toNanos(100);

  private final LinkState link;
  private final FreshFrameQueue queue;
  private final byte[] preamble;
  private final double nsPerByte;
  private final long maxAgeNs;
  private final SerialLine line;
  private volatile @Nullable Thread writer;
  private boolean unflushed;

  SerialOutput(LinkState link, Station.Output output) {
    this.link = link;
    maxAgeNs = output.maxAgeNs();
    queue = new FreshFrameQueue(maxAgeNs, System::nanoTime, link::dropStale);
    preamble = output.preamble();
    nsPerByte = 1e9 / link.endpoint().bytesPerS();
    line = new SerialLine(link);
    line.start((port, device) -> send(port));
  }

  @Override
  public void write(byte[] frame, int length, long ageNs) {
    queue.add(frame, length, ageNs);
    unflushed = true;
  }

  @Override
  public void flush() {
    if (unflushed) {
      unflushed = false;
      LockSupport.unpark(writer);
    }
  }

  @Override
  public void close() {
    OutputTransport.linger(() -> queue.size() > 0 && link.connections.get() > 0);
    line.close();
  }

  private void send(SerialPort port) {
    writer = Thread.currentThread();
    byte[] frame = new byte[FreshFrameQueue.SLOT_BYTES];
    line.markUp();
    boolean up = put(port, preamble, preamble.length);
    long freeAtNs = System.nanoTime() + (long) (nsPerByte * preamble.length);
    while (up && !line.isClosed()) {
      long busyNs = freeAtNs - System.nanoTime();
      int held = port.bytesAwaitingWrite();
      if (held < 0) {
        return;
      } else if (busyNs > LEAD_NS) {
        LockSupport.parkNanos(busyNs - LEAD_NS);
      } else if (held > 0 && -busyNs > Math.max(maxAgeNs, IDLE_NS)) {
        port.flushIOBuffers();
        link.lose("the port has stopped sending, so the " + held + " bytes in it were dropped");
        freeAtNs = System.nanoTime();
      } else if (held * nsPerByte > DRIVER_NS) {
        LockSupport.parkNanos(LEAD_NS);
      } else {
        int length = queue.take(frame, 0);
        if (length > 0) {
          up = put(port, frame, length);
          freeAtNs += Math.max(0, System.nanoTime() - freeAtNs) + (long) (nsPerByte * length);
        } else {
          LockSupport.parkNanos(held > 0 ? LEAD_NS : IDLE_NS);
          up = queue.size() > 0 || line.isPluggedIn();
        }
      }
    }
    // Closing the port would discard the end of the last frame.
    OutputTransport.linger(() -> port.bytesAwaitingWrite() > 0);
  }

  private boolean put(SerialPort port, byte[] bytes, int length) {
    boolean whole = length == 0 || port.writeBytes(bytes, length) == length;
    if (!whole) {
      link.dropStale();
    }
    return whole;
  }
}
