package io.refractd.daemon.link;

import io.refractd.daemon.engine.FrameHistory;
import io.refractd.station.Station;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** An open output. Only the correcting thread writes to it, and it never makes that thread wait. */
public interface OutputTransport extends AutoCloseable {
  /** Stands for the age of a heartbeat. */
  long NO_SAMPLE = -1;

  /**
   * The two threads that write to sockets: the correcting one, and one for the other subscribers.
   *
   * @param onRoom the second runs this whenever {@link #isBehind} may have changed
   */
  record Threads(SocketLoop correcting, SocketLoop subscribers, Runnable onRoom) {}

  /**
   * Opens any output but NATS, or throws with a message for the user.
   *
   * @param first whether it is the station's first, which is taken to be the navigation computer's
   */
  static OutputTransport open(
      LinkState link, Threads threads, Station.Output output, boolean first, FrameHistory history)
      throws IOException {
    return switch (link.endpoint().scheme()) {
      case UDP -> new UdpOutput(link, threads.correcting(), output);
      case TCP -> new TcpOutput(link, threads, output, first, history);
      case TCP_CONNECT -> new DialledOutput(link, threads.correcting(), output);
      case SERIAL -> new SerialOutput(link, output);
      case NATS -> throw new IllegalArgumentException("NATS is fed from the journal");
    };
  }

  /** Waits half a second at most, while there is still something to send. */
  static void linger(BooleanSupplier busy) {
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(500);
    while (busy.getAsBoolean() && System.nanoTime() - deadlineNs < 0) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  /** Whether anyone would receive a frame. If not, it need not be encoded. */
  default boolean hasReceivers() {
    return true;
  }

  /**
   * Takes one whole frame.
   *
   * @param ageNs since its sample reached this machine, or {@link #NO_SAMPLE}
   */
  void write(byte[] frame, int length, long ageNs);

  /** Sends what has been written. */
  void flush();

  /** Whether our own thread for it, and not a subscriber, lags so far that senders should wait. */
  default boolean isBehind() {
    return false;
  }

  /** Gives what is queued a moment to leave, and closes. Do not call this on the loop's thread. */
  @Override
  void close();
}
