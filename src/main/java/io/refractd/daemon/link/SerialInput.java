package io.refractd.daemon.link;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.daemon.link.arrival.SerialArrivals;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a serial port on a thread of its own, and opens it again after an unplug. */
final class SerialInput implements InputTransport {
  private static final long LONGEST_WAIT_MS = 1000;

  private final LinkState link;
  private final Supplier<Decoder> decoders;
  private final @Nullable PollCommand poll;
  private final Reconnector reconnector;
  private final CompletableFuture<Boolean> tried = new CompletableFuture<>();

  SerialInput(LinkState link, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    this.poll = poll;
    this.link = link;
    this.decoders = decoders;
    reconnector = new Reconnector(link, LONGEST_WAIT_MS);
    reconnector.start("refractd-serial", this::attempt);
    // A port that is there is open by the time the daemon says that it is ready.
    tried.completeOnTimeout(false, 3, TimeUnit.SECONDS).join();
  }

  @Override
  public void close() {
    reconnector.stop();
  }

  private void attempt() throws IOException {
    try {
      // Given a missing path, the library would try another port of the same name under /dev.
      Path path = Path.of(link.endpoint().host());
      if (!Files.exists(path)) {
        throw new IOException(path + " is missing");
      }
      Path device = path.toRealPath();
      SerialPort port = open(device);
      try (SerialArrivals arrivals = new SerialArrivals(port, device)) {
        read(port, arrivals, path);
      } finally {
        link.connections().set(0);
        port.closePort();
      }
    } catch (LinkageError e) {
      throw new IOException("the serial library cannot load; is java.io.tmpdir noexec?", e);
    } finally {
      tried.complete(false);
    }
  }

  private SerialPort open(Path path) throws IOException {
    SerialPort port = SerialPort.getCommPort(path.toString());
    String framing = link.endpoint().framing();
    port.setComPortParameters(
        link.endpoint().baud(),
        framing.charAt(0) - '0',
        framing.charAt(2) == '1' ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
        switch (framing.charAt(1)) {
          case 'E' -> SerialPort.EVEN_PARITY;
          case 'O' -> SerialPort.ODD_PARITY;
          default -> SerialPort.NO_PARITY;
        });
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, SerialArrivals.TIMEOUT_MS, 0);
    if (!port.openPort()) {
      throw new IOException(
          Files.isReadable(path) && Files.isWritable(path)
              ? "cannot open " + path + " (error " + port.getLastErrorCode() + "); is it in use?"
              : "no permission to open " + path + "; is this user in the dialout group?");
    }
    return port;
  }

  private void read(SerialPort port, SerialArrivals arrivals, Path path) {
    Decoder decoder = decoders.get();
    byte[] bytes = new byte[4096];
    int count = arrivals.read(bytes);
    if (count > 0) {
      // Bytes were already flowing, so this may be the end of a line, such as 00000 of 900000.
      decoder.joinedLate();
    }
    link.connections().set(1);
    link.say("open");
    tried.complete(true);
    long pollDueNs = System.nanoTime();
    // An unplugged port still claims to be open. Only a read of −1 or a missing path shows it.
    while (count >= 0 && !reconnector.isStopped() && (count > 0 || Files.exists(path))) {
      decoder.decode(bytes, 0, count, arrivals.arrivedNs());
      if (poll != null && System.nanoTime() - pollDueNs >= 0) {
        pollDueNs = System.nanoTime() + poll.intervalNs();
        byte[] command = poll.bytes();
        if (port.writeBytes(command, command.length) < command.length) {
          link.say("the poll could not be sent");
        }
      }
      count = arrivals.read(bytes);
    }
    if (count > 0) {
      decoder.decode(bytes, 0, count, arrivals.arrivedNs());
    }
    decoder.end();
    if (!reconnector.isStopped()) {
      link.say("the port has gone");
    }
  }
}
