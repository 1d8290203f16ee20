package io.refractd.daemon.link;

import org.jspecify.annotations.Nullable;

/** The two threads that write to sockets: the correcting one, and one for the other subscribers. */
public final class OutputThreads implements AutoCloseable {
  private final SocketLoop correcting;
  private @Nullable SocketLoop subscribers;
  private volatile Runnable onRoom = () -> {};

  public OutputThreads(SocketLoop correcting) {
    this.correcting = correcting;
  }

  /**
   * Sets what the second thread runs whenever {@link OutputTransport#isBehind} may have changed.
   */
  public void onRoom(Runnable action) {
    onRoom = action;
  }

  @Override
  public void close() {
    if (subscribers != null) {
      subscribers.close();
    }
  }

  SocketLoop correcting() {
    return correcting;
  }

  /** It is started by the first output that needs it. */
  SocketLoop subscribers() {
    if (subscribers == null) {
      subscribers = new SocketLoop("refractd-subscribers");
    }
    return subscribers;
  }

  void madeRoom() {
    onRoom.run();
  }
}
