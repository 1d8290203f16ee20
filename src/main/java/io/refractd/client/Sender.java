package io.refractd.client;

import io.refractd.sample.QuantityValues;
import io.refractd.sample.frame.WeatherFrame;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * An instrument's end of one of a daemon's inputs. It is for one thread at a time, and allocates
 * nothing for a sample unless it uses TLS.
 *
 * <p>Nothing is queued, because an old sample must not pass for a fresh one. If the link is broken,
 * sending throws, and a later call connects again. TCP blocks while the daemon does not read, so
 * feed a redundant pair by UDP or multicast.
 */
public final class Sender implements Closeable {
  private static final int ACCEPT_MS = 15_000;
  private static final int LONGEST_DATAGRAM_BYTES = 65_507;
  private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(100);

  private interface Writer {
    void write(byte[] bytes, int offset, int length) throws IOException;
  }

  private final Address address;
  private final @Nullable SSLContext tls;
  private final WeatherFrame weather = new WeatherFrame();
  private final QuantityValues reading = new QuantityValues();
  private volatile @Nullable Closeable socket;
  private volatile boolean closed;
  private @Nullable Writer writer;
  private @Nullable IOException failure;
  private long failedNs;

  private Sender(Address address, @Nullable SSLContext tls) {
    this.address = address;
    this.tls = tls;
  }

  /**
   * Opens an input by the URL that the station file gives it. It sends to {@code udp://}, dials
   * {@code tcp://}, and waits up to 15 s for the daemon to dial {@code tcp-connect://}.
   *
   * @throws IllegalArgumentException if the URL is none of those
   */
  public static Sender to(String url) throws IOException {
    return to(url, null);
  }

  /** Opens an input, with TLS unless the context is null. Both ends must show a certificate. */
  public static Sender to(String url, @Nullable SSLContext tls) throws IOException {
    Sender sender = new Sender(Address.parse(url), tls);
    if (tls != null && sender.address.isUdp()) {
      throw new IllegalArgumentException(url + ": TLS is for TCP");
    }
    sender.connected();
    return sender;
  }

  /** Sends a measurement to a {@code native} input. */
  public void send(Sample sample) throws IOException {
    byte[] frame = sample.seal();
    send(frame, 0, frame.length);
  }

  /** Sends bytes as they are, to an input of any format. Over UDP they make one datagram. */
  public void send(byte[] bytes, int offset, int length) throws IOException {
    Writer to = connected();
    try {
      to.write(bytes, offset, length);
    } catch (IOException e) {
      throw fail(e);
    }
  }

  /**
   * Sends a weather reading to a {@code native} input. A value that was not measured is NaN.
   *
   * @param timeNs when it was measured, in POSIX nanoseconds, or 0 if that is unknown
   */
  public void sendWeather(
      long timeNs, double pressureHpa, double temperatureC, double humidityPct, double zenithDelayM)
      throws IOException {
    reading
        .set(Quantity.PRESSURE, pressureHpa)
        .set(Quantity.TEMPERATURE, temperatureC)
        .set(Quantity.HUMIDITY, humidityPct)
        .set(Quantity.ZENITH_DELAY, zenithDelayM);
    byte[] frame = weather.reading(timeNs, reading).seal();
    send(frame, 0, frame.length);
  }

  /** Closes the link. Another thread may call this, to end a send that is blocked. */
  @Override
  public void close() {
    closed = true;
    Receiver.closeQuietly(socket);
  }

  private Writer connected() throws IOException {
    if (closed) {
      throw new IOException(address.url() + ": the sender is closed");
    }
    if (writer == null) {
      if (failure != null && System.nanoTime() - failedNs < RETRY_NS) {
        throw new IOException(failure.getMessage(), failure);
      }
      try {
        writer = address.isUdp() ? openUdp() : openTcp().getOutputStream()::write;
      } catch (IOException e) {
        throw fail(e);
      }
    }
    return writer;
  }

  private IOException fail(IOException cause) {
    Receiver.closeQuietly(socket);
    writer = null;
    failedNs = System.nanoTime();
    failure = new IOException(address.url() + ": " + MessageWording.cause(cause), cause);
    return failure;
  }

  /** The socket is not connected, so that a daemon's restart causes no error here. */
  private Writer openUdp() throws IOException {
    InetSocketAddress destination = address.destination();
    DatagramChannel channel = address.udpTo(destination);
    socket = channel;
    ByteBuffer datagram = ByteBuffer.allocateDirect(LONGEST_DATAGRAM_BYTES);
    return (bytes, offset, length) -> {
      if (length > datagram.capacity()) {
        throw new IOException(length + " bytes are too many for a datagram");
      }
      channel.send(datagram.clear().put(bytes, offset, length).flip(), destination);
    };
  }

  private Socket openTcp() throws IOException {
    if (!address.isDialledByDaemon()) {
      Socket plain = new Socket();
      socket = plain;
      return address.dial(plain, tls);
    }
    try (ServerSocket server =
        new ServerSocket(address.port(), 1, address.destination().getAddress())) {
      socket = server;
      server.setSoTimeout(ACCEPT_MS);
      Socket plain = server.accept();
      socket = plain;
      Address.tune(plain);
      if (tls == null) {
        return plain;
      }
      SSLSocket secure = (SSLSocket) tls.getSocketFactory().createSocket(plain, null, true);
      secure.setNeedClientAuth(true);
      return Address.handshake(secure);
    }
  }
}
