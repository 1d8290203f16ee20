package io.refractd.daemon.link;

import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.nio.channels.DatagramChannel;

/** Lets Netty's epoll loop watch one of the JDK's own sockets. */
record EpollSocketHandle(FileDescriptor fd, Runnable reader) implements EpollIoHandle {
  static EpollSocketHandle of(DatagramChannel socket, Runnable reader) throws IOException {
    return new EpollSocketHandle(new FileDescriptor(descriptorOf(socket)), reader);
  }

  /** The JDK does not publish a socket's number, so the jar's manifest opens its package. */
  static int descriptorOf(DatagramChannel socket) throws IOException {
    try {
      return (Integer) Class.forName("sun.nio.ch.SelChImpl").getMethod("getFDVal").invoke(socket);
    } catch (ReflectiveOperationException e) {
      throw new IOException(
          "this JVM hides its sockets; set JAVA_OPTS=-Dio.netty.transport.noNative=true", e);
    }
  }

  @Override
  public void handle(IoRegistration registration, IoEvent event) {
    reader.run();
  }

  @Override
  public void close() {
    // The socket's owner closes it.
  }
}
