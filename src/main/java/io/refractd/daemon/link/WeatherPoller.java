package io.refractd.daemon.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.refractd.format.wire.PollCommand;
import java.util.concurrent.TimeUnit;

/** Asks a sensor for readings for as long as its connection is open, the first time at once. */
final class WeatherPoller extends ChannelInboundHandlerAdapter {
  private final LinkState link;
  private final PollCommand poll;

  private boolean started;

  WeatherPoller(LinkState link, PollCommand poll) {
    this.link = link;
    this.poll = poll;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    start(context.channel());
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    start(context.channel());
  }

  private void start(Channel channel) {
    if (channel.isActive() && !started) {
      started = true;
      var polling =
          channel
              .eventLoop()
              .scheduleWithFixedDelay(
                  () -> send(channel), 0, poll.intervalNs(), TimeUnit.NANOSECONDS);
      channel.closeFuture().addListener(closed -> polling.cancel(false));
    }
  }

  private void send(Channel channel) {
    // Polls must not pile up for a peer that never reads.
    if (channel.isWritable()) {
      ByteBuf command = Unpooled.wrappedBuffer(poll.bytes());
      channel
          .writeAndFlush(command)
          .addListener(
              sent -> {
                if (!sent.isSuccess()) {
                  link.say("the poll could not be sent: " + LinkState.cause(sent.cause()));
                }
              });
    }
  }
}
