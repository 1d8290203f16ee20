package io.refractd.daemon.link;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.PollCommand;
import io.refractd.support.os.UdpSockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Listens on a UDP port or a multicast group. It uses the JDK's socket, as Netty's allocates. */
final class UdpInput {

  private static final int DATAGRAMS_PER_TURN = 16;
  private static final int MOST_SENDERS = 256;
  private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(5);

  private static final class Sender {
    final Decoder decoder;
    boolean heard;

    Sender(Decoder decoder) {
      this.decoder = decoder;
    }
  }

  private final LinkState link;
  private final Supplier<Decoder> decoders;
  private final @Nullable Decoder shared;
  private final Map<InetSocketAddress, Sender> senders = new LinkedHashMap<>(16, 0.75f, true);
  private final DatagramReceiver datagrams;
  private final DatagramChannel socket;

  /** Asking the allow list allocates, so it is asked only when the sender changes. */
  private @Nullable InetSocketAddress admitted;

  private UdpInput(
      LinkState link,
      DatagramChannel socket,
      DatagramReceiver datagrams,
      Supplier<Decoder> decoders,
      boolean spansDatagrams) {
    this.socket = socket;
    this.datagrams = datagrams;
    this.link = link;
    this.decoders = decoders;
    shared = spansDatagrams ? null : decoders.get();
  }

  static InputTransport open(
      LinkState link,
      SocketLoop loop,
      Supplier<Decoder> decoders,
      boolean spansDatagrams,
      @Nullable PollCommand poll,
      @Nullable InetSocketAddress onlySender)
      throws IOException {
    InetSocketAddress address = link.resolve();
    InetSocketAddress polled =
        poll == null
            ? null
            : new InetSocketAddress(InetAddress.getByName(poll.host()), poll.port());
    DatagramChannel socket;
    try {
      socket = UdpSockets.listen(address, link.endpoint().options().get("interface"));
    } catch (IOException e) {
      throw new IOException(link.endpoint() + ": " + Sockets.cause(e), e);
    }
    if (onlySender != null) {
      socket.connect(onlySender);
    }
    socket.configureBlocking(false);
    link.bound((InetSocketAddress) socket.getLocalAddress());
    DatagramReceiver datagrams = loop.get(() -> new DatagramReceiver(socket, loop));
    UdpInput input = new UdpInput(link, socket, datagrams, decoders, spansDatagrams);
    Runnable unwatch = loop.watch(socket, input::read);
    List<Future<?>> chores = new ArrayList<>();
    if (spansDatagrams) {
      chores.add(loop.every(SILENCE_NS, SILENCE_NS, input::endSilent));
    }
    if (poll != null && polled != null) {
      chores.add(loop.every(0, poll.intervalNs(), () -> input.poll(poll, polled)));
    }
    InputTransport transport =
        () ->
            loop.call(
                () -> {
                  chores.forEach(chore -> chore.cancel(false));
                  unwatch.run();
                  CloseHelper.quietClose(socket);
                });
    return datagrams.areStamped() ? transport : loop.measuringWaitsFor(transport);
  }

  private void read() {
    try {
      for (int i = 0; i < DATAGRAMS_PER_TURN; i++) {
        InetSocketAddress sender = datagrams.next();
        if (sender == null) {
          return;
        }
        if (sender.equals(admitted) || link.admits(sender)) {
          admitted = sender;
          datagrams.giveTo(shared != null ? shared : decoderOf(sender));
          if (shared != null) {
            shared.end();
          }
        }
      }
    } catch (IOException | RuntimeException e) {
      link.say(Sockets.cause(e));
    }
    datagrams.leftUnread();
  }

  private void poll(PollCommand poll, InetSocketAddress sensor) {
    try {
      socket.send(ByteBuffer.wrap(poll.bytes()), sensor);
    } catch (IOException | RuntimeException e) {
      link.say("the poll could not be sent: " + Sockets.cause(e));
    }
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
