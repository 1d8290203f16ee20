package io.refractd.client;

import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.SubscriberSink;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import io.refractd.sample.frame.Heartbeat;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Decodes one link's bytes for its side, under the subscriber's lock. */
final class OutputLink implements SubscriberSink {
  private final Side side;
  private final boolean datagrams;
  private final @Nullable Receiver receiver;
  private final Decoder decoder;
  private @Nullable OutputStream otherFormat;
  private boolean formatKnown;
  private boolean connected;
  private boolean stopped;

  /** The address is null if the caller feeds the bytes. */
  OutputLink(Side side, @Nullable Address address, @Nullable SSLContext tls) {
    this.side = side;
    datagrams = address != null && address.isUdp();
    receiver = address == null ? null : new Receiver(address, tls, this);
    decoder = new NativeFormat().newDecoder(this);
  }

  void bind() throws IOException {
    if (receiver != null) {
      receiver.bind();
    }
  }

  void start() {
    if (receiver != null) {
      receiver.start();
    }
  }

  void stop() {
    stopped = true;
    connected = false;
    if (receiver != null) {
      receiver.stop();
    }
  }

  boolean isConnected() {
    return connected;
  }

  boolean isFed() {
    return receiver == null;
  }

  /** Returns the bytes to send first. */
  byte[] connected() {
    synchronized (side.lock) {
      connected = !stopped;
      warn("connected");
      return side.resumeRequest();
    }
  }

  void read(byte[] bytes, int offset, int length) {
    synchronized (side.lock) {
      if (stopped || length == 0) {
        return;
      }
      try {
        if (!formatKnown) {
          otherFormat = side.otherFormat.apply(Arrays.copyOfRange(bytes, offset, offset + length));
          side.silence.expectHeartbeats(otherFormat == null);
          formatKnown = true;
        }
        if (otherFormat != null) {
          side.silence.heard(true);
          otherFormat.write(bytes, offset, length);
          return;
        }
      } catch (IOException | RuntimeException e) {
        warn(MessageWording.cause(e));
        return;
      }
      decoder.decode(bytes, offset, length);
      if (datagrams) {
        decoder.end();
      }
    }
  }

  void disconnected(String cause) {
    synchronized (side.lock) {
      connected = false;
      formatKnown = false;
      decoder.end();
      Receiver.closeQuietly(otherFormat);
      otherFormat = null;
      if (!stopped) {
        warn("disconnected: " + cause);
        side.disconnected(this, cause);
      }
    }
  }

  void failed(String cause) {
    synchronized (side.lock) {
      warn(cause);
    }
  }

  @Override
  public void corrected(Sample frame) {
    if (!stopped) {
      side.frame(frame, this);
    }
  }

  @Override
  public void heartbeat(Heartbeat heartbeat) {
    if (!stopped) {
      side.heartbeat(heartbeat, this);
    }
  }

  @Override
  public void warn(String message) {
    if (!stopped) {
      side.say(message);
    }
  }
}
