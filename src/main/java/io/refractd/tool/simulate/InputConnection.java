package io.refractd.tool.simulate;

import io.refractd.station.Endpoint;
import io.refractd.station.Station;
import io.refractd.support.text.MessageWording;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardSocketOptions;

/** The instrument's end of one of the daemon's inputs. */
record InputConnection(Station.Input input, Closeable socket, Sender sender) implements Closeable {
  private static final int PATIENCE_MS = 15_000;

  interface Sender {
    void send(byte[] bytes) throws IOException;
  }

  /** Connects to an input that listens, or waits for an input that dials out. */
  static InputConnection open(Station.Input input) throws IOException {
    Endpoint endpoint = input.endpoint();
    try {
      InetSocketAddress address =
          endpoint.isWildcard()
              ? new InetSocketAddress(InetAddress.getLoopbackAddress(), endpoint.port())
              : endpoint.resolve();
      if (endpoint.scheme() == Endpoint.Scheme.UDP) {
        DatagramSocket socket = new DatagramSocket();
        String through = endpoint.options().get("interface");
        if (through != null) {
          NetworkInterface found = NetworkInterface.getByName(through);
          if (found == null) {
            socket.close();
            throw new IOException("no such network interface");
          }
          socket.setOption(StandardSocketOptions.IP_MULTICAST_IF, found);
        }
        return new InputConnection(
            input, socket, bytes -> socket.send(new DatagramPacket(bytes, bytes.length, address)));
      }
      Socket socket =
          endpoint.scheme() == Endpoint.Scheme.TCP
              ? new Socket(address.getAddress(), address.getPort())
              : accept(address);
      socket.setTcpNoDelay(true);
      socket.getOutputStream().write(input.format().preamble());
      return new InputConnection(input, socket, socket.getOutputStream()::write);
    } catch (IOException e) {
      throw new IOException(
          endpoint + ": " + MessageWording.cause(e) + "; is the daemon running?", e);
    }
  }

  void send(byte[] bytes) throws IOException {
    try {
      sender.send(bytes);
    } catch (IOException e) {
      throw new IOException(input.endpoint() + ": " + MessageWording.cause(e), e);
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private static Socket accept(InetSocketAddress address) throws IOException {
    try (ServerSocket server = new ServerSocket(address.getPort(), 1, address.getAddress())) {
      server.setSoTimeout(PATIENCE_MS);
      return server.accept();
    }
  }
}
