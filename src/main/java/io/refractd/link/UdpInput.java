package io.refractd.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.refractd.format.Decoder;
import io.refractd.format.Poll;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Listens on a UDP port, or joins a multicast group. */
final class UdpInput extends SimpleChannelInboundHandler<DatagramPacket> {
  /** Netty would cut a longer datagram short without a word. */
  private static final int LARGEST_DATAGRAM_BYTES = 65_536;

  /** Rides out a pause of the daemon; the kernel grants at most {@code net.core.rmem_max}. */
  private static final int SOCKET_BUFFER_BYTES = 8 << 20;

  private static final int MOST_SENDERS = 256;
  private static final long SILENCE_S = 5;

  private static final class Sender {
    final Decoder decoder;
    boolean heard;

    Sender(Decoder decoder) {
      this.decoder = decoder;
    }
  }

  private final Link link;
  private final Supplier<Decoder> decoders;
  private final @Nullable Decoder shared;
  private final Map<InetSocketAddress, Sender> senders = new LinkedHashMap<>(16, 0.75f, true);
  private final byte[] bytes = new byte[LARGEST_DATAGRAM_BYTES];

  private UdpInput(Link link, Supplier<Decoder> decoders, boolean spansDatagrams) {
    super(DatagramPacket.class);
    this.link = link;
    this.decoders = decoders;
    shared = spansDatagrams ? null : decoders.get();
  }

  static Source open(
      Link link, Loop loop, Supplier<Decoder> decoders, boolean spansDatagrams, @Nullable Poll poll)
      throws IOException {
    InetSocketAddress address = link.resolve();
    InetSocketAddress polled =
        poll == null
            ? null
            : new InetSocketAddress(InetAddress.getByName(poll.host()), poll.port());
    boolean multicast = address.getAddress().isMulticastAddress();
    NetworkInterface through = multicast ? link.multicastInterface() : null;
    UdpInput input = new UdpInput(link, decoders, spansDatagrams);
    Channel channel =
        link.bound(
            loop.datagrams(address.getAddress())
                .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
                .option(ChannelOption.SO_REUSEADDR, multicast)
                .option(
                    ChannelOption.RECVBUF_ALLOCATOR,
                    new FixedRecvByteBufAllocator(LARGEST_DATAGRAM_BYTES).maxMessagesPerRead(16))
                .handler(input)
                .bind(address));
    if (through != null) {
      link.await(((DatagramChannel) channel).joinGroup(address, through));
    }
    if (spansDatagrams) {
      var sweeping =
          loop.thread()
              .scheduleAtFixedRate(input::endSilent, SILENCE_S, SILENCE_S, TimeUnit.SECONDS);
      channel.closeFuture().addListener(closed -> sweeping.cancel(false));
    }
    if (poll != null) {
      channel.pipeline().addLast(new Poller(link, poll, polled));
    }
    return () -> channel.close().awaitUninterruptibly();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
    if (!link.admits(packet.sender())) {
      return;
    }
    int length = packet.content().readableBytes();
    packet.content().readBytes(bytes, 0, length);
    if (shared != null) {
      shared.decode(bytes, 0, length);
      shared.end();
    } else {
      decoderOf(packet.sender()).decode(bytes, 0, length);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    link.say(Link.cause(error));
  }

  private Decoder decoderOf(InetSocketAddress address) {
    Sender sender = senders.get(address);
    if (sender == null) {
      if (senders.size() == MOST_SENDERS) {
        Iterator<Sender> longestSilent = senders.values().iterator();
        longestSilent.next().decoder.end();
        longestSilent.remove();
      }
      sender = new Sender(decoders.get());
      senders.put(address, sender);
    }
    sender.heard = true;
    return sender.decoder;
  }

  private void endSilent() {
    for (Sender sender : senders.values()) {
      if (!sender.heard && sender.decoder.end()) {
        // The rest of its line may yet come, and must not pass for a whole one.
        sender.decoder.joinedLate();
      }
      sender.heard = false;
    }
  }
}
