package io.refractd.daemon.link;

import io.netty.channel.Channel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Listens for instruments that connect. */
final class TcpInput implements InputTransport {
  private final ChannelGroup channels;

  TcpInput(LinkState link, SocketLoop loop, Supplier<Decoder> decoders, @Nullable PollCommand poll)
      throws IOException {
    ChannelGroup open = new DefaultChannelGroup(loop.thread(), true);
    Consumer<Channel> accept =
        channel -> {
          Decoder decoder = decoders.get();
          channel.pipeline().addLast(new TcpStreamReader(channel, link, decoder, poll, cut -> {}));
          open.add(channel);
        };
    open.add(TcpSockets.listen(loop, link, true, channel -> loop, accept));
    channels = open;
  }

  @Override
  public void close() {
    channels.close().awaitUninterruptibly();
  }
}
