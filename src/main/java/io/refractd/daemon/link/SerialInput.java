package io.refractd.daemon.link;

import com.fazecast.jSerialComm.SerialPort;
import io.refractd.daemon.link.arrival.SerialArrivals;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a serial port, on its line's own thread. */
record SerialInput(
    LinkState link, SerialLine line, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
  static InputTransport open(
      LinkState link, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    SerialInput input = new SerialInput(link, new SerialLine(link), decoders, poll);
    input.line.start(
        (port, device) -> {
          try (SerialArrivals arrivals = new SerialArrivals(port, device)) {
            input.read(port, arrivals);
          }
        });
    return input.line::close;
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
