package io.refractd.daemon.link;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.daemon.link.arrival.SerialArrivals;
import io.refractd.station.Endpoint;
import io.refractd.support.os.Libc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Keeps one serial port open, on a thread of its own, and opens it again after an unplug. */
final class SerialLine {
  private static final long LONGEST_WAIT_MS = 200;

  /** Uses an open port, and returns when it has gone or the line is closed. */
  interface Session {
    void run(SerialPort port, Path device) throws IOException;
  }

  private final LinkState link;
  private final Path path;
  private final Reconnector reconnector;
  private final CompletableFuture<Boolean> tried = new CompletableFuture<>();

  SerialLine(LinkState link) {
    this.link = link;
    path = Path.of(link.endpoint().host());
    reconnector = new Reconnector(link, LONGEST_WAIT_MS);
  }

  /** A port that is there is open by the time this returns, and so before the daemon is ready. */
  void start(Session session) {
    reconnector.start("refractd-serial", () -> attempt(session));
    tried.completeOnTimeout(false, 3, TimeUnit.SECONDS).join();
  }

  /** The session calls this once it is ready for data. */
  void markUp() {
    link.connections.set(1);
    link.say(
        Libc.MISSING == null ? "open" : "open; from now on SIGHUP is ignored, as " + Libc.MISSING);
    tried.complete(true);
  }

  /** An unplugged port still claims to be open. Only a failed call or a missing path shows it. */
  boolean isPluggedIn() {
    return Files.exists(path);
  }

  boolean isClosed() {
    return reconnector.isStopped();
  }

  void close() {
    reconnector.stop();
  }

  private void attempt(Session session) throws IOException {
    try {
      // Given a missing path, the library would try another port of the same name under /dev.
      if (!isPluggedIn()) {
        throw new IOException(path + " is missing");
      }
      Path device = path.toRealPath();
      SerialPort port = open(device);
      try {
        session.run(port, device);
      } finally {
        link.connections.set(0);
        port.closePort();
      }
      if (!isClosed()) {
        link.say("the port has gone");
      }
    } catch (LinkageError e) {
      throw new IOException("the serial library cannot load; is java.io.tmpdir noexec?", e);
    } finally {
      tried.complete(false);
    }
  }

  static SerialPort configured(Path device, Endpoint endpoint) {
    // As it loads, the library has the process ignore SIGHUP, which would put an end to reloading.
    Libc.keepingHangUpHandler(SerialPort::getVersion);
    SerialPort port = SerialPort.getCommPort(device.toString());
    String framing = endpoint.framing();
    port.setComPortParameters(
        endpoint.baud(),
        framing.charAt(0) - '0',
        framing.charAt(2) == '1' ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
        switch (framing.charAt(1)) {
          case 'E' -> SerialPort.EVEN_PARITY;
          case 'O' -> SerialPort.ODD_PARITY;
          default -> SerialPort.NO_PARITY;
        });
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, SerialArrivals.TIMEOUT_MS, 0);
    // The library would switch off the RS-485 mode that a device tree or a udev rule has set.
    port.disableRs485ModeControl();
    return port;
  }

  private SerialPort open(Path device) throws IOException {
    SerialPort port = configured(device, link.endpoint());
    if (!port.openPort()) {
      throw new IOException(
          Files.isReadable(device) && Files.isWritable(device)
              ? "cannot open " + device + " (error " + port.getLastErrorCode() + "); is it in use?"
              : "no permission to open " + device + "; is this user in the dialout group?");
    }
    return port;
  }
}
