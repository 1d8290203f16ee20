package io.refractd.daemon.link;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.daemon.link.arrival.SerialArrivals;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a serial port, on its line's own thread. */
final class SerialInput implements InputTransport {
  private final LinkState link;
  private final Supplier<Decoder> decoders;
  private final @Nullable PollCommand poll;
  private final SerialLine line;

  SerialInput(LinkState link, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    this.poll = poll;
    this.link = link;
    this.decoders = decoders;
    line = new SerialLine(link);
    line.start(
        (port, device) -> {
          try (SerialArrivals arrivals = new SerialArrivals(port, device)) {
            read(port, arrivals);
          }
        });
  }

  @Override
  public void close() {
    line.close();
  }

  private void read(SerialPort port, SerialArrivals arrivals) {
    Decoder decoder = decoders.get();
    byte[] bytes = new byte[4096];
    int count = arrivals.read(bytes);
    if (count > 0) {
      // Bytes were already flowing, so this may be the end of a line, such as 00000 of 900000.
      decoder.joinedLate();
    }
    line.markUp();
    long pollDueNs = System.nanoTime();
    while (count >= 0 && !line.isClosed() && (count > 0 || line.isPluggedIn())) {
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
  }
}
