package io.refractd.tool.watch;

import io.refractd.client.Subscriber;
import io.refractd.daemon.link.InputTransport;
import io.refractd.daemon.link.LinkState;
import io.refractd.format.wire.Decoder;
import io.refractd.sample.frame.FrameType;
import io.refractd.station.Endpoint;
import io.refractd.support.log.Log;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Runs the client for {@code watch}, and adds what it lacks: serial ports, text and records. */
final class StreamWatch {
  /** A serial line's first read may be so small a piece of a native frame that it has no zero. */
  private static final int LEAST_TEXT_BYTES = 32;

  private final List<Endpoint> outputs;
  private final FramePrinter printer;
  private final Log log;
  private volatile @Nullable AnyFormatDecoder otherFormat;
  private volatile boolean unmergeable;

  StreamWatch(List<Endpoint> outputs, FramePrinter printer, Log log) {
    this.outputs = outputs;
    this.printer = printer;
    this.log = log;
  }

  /** Prints until the printer or the time is done, and says whether no frame was missed. */
  boolean run(Subscriber.Builder settings, double seconds) throws IOException {
    Log.Topic warnings = log.topic(outputs.get(0).url());
    Subscriber subscriber =
        settings
            .otherFormat(first -> choose(first, warnings))
            .start(new StreamReport(printer, log, outputs.size() > 1));
    List<InputTransport> ports = new ArrayList<>();
    try (subscriber) {
      for (Endpoint output : outputs) {
        if (output.scheme() == Endpoint.Scheme.SERIAL) {
          LinkState link = new LinkState(output, log);
          ports.add(InputTransport.openSerial(link, () -> feeder(subscriber, output.url())));
        }
        log.announce("watching " + output);
      }
      printer.await(seconds);
    } finally {
      ports.forEach(InputTransport::close);
    }
    if (unmergeable) {
      throw new IllegalArgumentException(WatchTarget.ONLY_NATIVE);
    }
    return subscriber.missed() == 0;
  }

  private @Nullable OutputStream choose(byte[] first, Log.Topic warnings) {
    boolean isText = AnyFormatDecoder.isText(first, 0, first.length);
    if (outputs.size() > 1) {
      if (isText && first.length >= LEAST_TEXT_BYTES) {
        unmergeable = true;
        printer.finish();
      }
      return null;
    }
    if (!isText && printer.layout() == null) {
      return null;
    }
    otherFormat = new AnyFormatDecoder(printer, warnings::say);
    return otherFormat;
  }

  private Decoder feeder(Subscriber subscriber, String url) {
    return new Decoder() {
      /** A port gives a few bytes at a time, and it takes more to tell frames from text. */
      private @Nullable ByteArrayOutputStream start =
          printer.layout() == null ? new ByteArrayOutputStream() : null;

      @Override
      public void decode(byte[] bytes, int offset, int length) {
        if (start == null) {
          subscriber.feed(url, bytes, offset, length);
          return;
        }
        start.write(bytes, offset, length);
        byte[] all = start.toByteArray();
        if (all.length >= FrameType.CORRECTED.frameBytes()
            || !AnyFormatDecoder.isText(all, 0, all.length)) {
          start = null;
          subscriber.feed(url, all, 0, all.length);
        }
      }

      @Override
      public boolean end() {
        CloseHelper.quietClose(otherFormat);
        return false;
      }
    };
  }
}
