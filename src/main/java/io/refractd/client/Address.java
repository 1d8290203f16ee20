package io.refractd.client;

import io.refractd.support.os.UdpSockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketOption;
import java.net.UnknownHostException;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** A URL as a station file has it, and the sockets with which a client takes its other end. */
record Address(String url, String scheme, String host, int port, Map<String, String> options) {
  private static final Pattern URL =
      Pattern.compile(
          "(?i)(udp|tcp|tcp[-_]connect)://(?:\\[([0-9a-f:.]+)]|([\\w.-]+)):(\\d{1,5})/?(?:\\?(.*))?");
  private static final int CONNECT_MS = 3000;
  private static final int HANDSHAKE_MS = 10_000;

  /** A frozen daemon's kernel answers these probes, and a machine that has lost power does not. */
  private static final Map<String, Integer> KEEP_ALIVE =
      Map.of("TCP_KEEPIDLE", 2, "TCP_KEEPINTERVAL", 1, "TCP_KEEPCOUNT", 5);

  static Address parse(String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches() || Integer.parseInt(parts.group(4)) > 65_535) {
      throw new IllegalArgumentException(
          "'" + url + "' is not a URL such as udp://127.0.0.1:7400 or tcp://127.0.0.1:7501");
    }
    String scheme = parts.group(1).toLowerCase(Locale.ROOT);
    Map<String, String> options = new HashMap<>();
    for (String option : parts.group(5) == null ? new String[0] : parts.group(5).split("&", -1)) {
      String[] pair = option.split("=", 2);
      if (!scheme.equals("udp")
          || !option.matches("interface=.+|ttl=\\d{1,9}")
          || options.put(pair[0], pair[1]) != null) {
        throw new IllegalArgumentException(
            url + ": the only options are interface=NAME and ttl=N, for multicast");
      }
    }
    String host = parts.group(2) != null ? parts.group(2) : parts.group(3);
    return new Address(url, scheme, host, Integer.parseInt(parts.group(4)), options);
  }

  boolean isUdp() {
    return scheme.equals("udp");
  }

  boolean isDialledByDaemon() {
    return !isUdp() && !scheme.equals("tcp");
  }

  InetSocketAddress resolve() throws IOException {
    try {
      return new InetSocketAddress(InetAddress.getByName(host), port);
    } catch (UnknownHostException e) {
      throw new IOException("unknown host");
    }
  }

  /** A daemon that listens on every address is reached on this machine's loopback. */
  InetSocketAddress destination() throws IOException {
    InetSocketAddress address = resolve();
    return address.getAddress().isAnyLocalAddress()
        ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port)
        : address;
  }

  DatagramChannel listenUdp() throws IOException {
    return UdpSockets.listen(resolve(), options.get("interface"));
  }

  DatagramChannel udpTo(InetSocketAddress destination) throws IOException {
    int ttl = Math.min(255, Integer.parseInt(options.getOrDefault("ttl", "1")));
    return UdpSockets.sendingTo(destination, options.get("interface"), ttl);
  }

  /** Connects a new socket, and returns it or the TLS socket that is layered on it. */
  Socket dial(Socket socket, @Nullable SSLContext tls) throws IOException {
    socket.connect(destination(), CONNECT_MS);
    // With nothing listening on a local port, the kernel can connect a socket to itself.
    if (socket.getLocalSocketAddress().equals(socket.getRemoteSocketAddress())) {
      throw new IOException("Connection refused");
    }
    tune(socket);
    if (tls == null) {
      return socket;
    }
    String name = resolve().getAddress().isAnyLocalAddress() ? "localhost" : host;
    SSLSocket secure = (SSLSocket) tls.getSocketFactory().createSocket(socket, name, port, true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    return handshake(secure);
  }

  static Socket handshake(SSLSocket secure) throws IOException {
    secure.setSoTimeout(HANDSHAKE_MS);
    secure.startHandshake();
    secure.setSoTimeout(0);
    return secure;
  }

  /** The options are found by name, because a small runtime may lack the module that has them. */
  @SuppressWarnings("unchecked")
  static void tune(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    socket.setKeepAlive(true);
    for (SocketOption<?> option : socket.supportedOptions()) {
      Integer value = KEEP_ALIVE.get(option.name());
      if (value != null) {
        socket.setOption((SocketOption<Integer>) option, value);
      }
    }
  }
}
