package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads from an instrument that listens for us. */
final class DialledInput implements InputTransport {
  private final TcpDialler dialler;
  private final @Nullable PollCommand poll;

  /** Whether the last connection ended in mid-line. A terminal server then sends the rest. */
  private boolean wasCut;

  DialledInput(
      LinkState link, SocketLoop loop, Supplier<Decoder> decoders, @Nullable PollCommand poll) {
    this.poll = poll;
    dialler = new TcpDialler(link, loop, true, channel -> read(channel, link, decoders.get()));
  }

  @Override
  public void close() {
    dialler.close();
  }

  private void read(Channel channel, LinkState link, Decoder decoder) {
    if (wasCut) {
      decoder.joinedLate();
    }
    channel
        .pipeline()
        .addLast(new TcpStreamReader(channel, link, decoder, poll, cut -> wasCut = cut));
  }
}
