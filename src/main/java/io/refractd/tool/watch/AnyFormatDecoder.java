package io.refractd.tool.watch;

import io.refractd.format.record.RecordFramer;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.SubscriberSink;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import java.io.OutputStream;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prints one connection's bytes, in any format. Native frames always hold a zero byte, and text
 * never does.
 */
final class AnyFormatDecoder extends OutputStream implements SubscriberSink {
  private final FramePrinter printer;
  private final Consumer<String> warnings;
  private @Nullable Decoder decoder;

  AnyFormatDecoder(FramePrinter printer, Consumer<String> warnings) {
    this.printer = printer;
    this.warnings = warnings;
    RecordLayout layout = printer.layout();
    decoder = layout == null ? null : new Records(layout);
  }

  static boolean isText(byte[] bytes, int offset, int length) {
    return IntStream.range(offset, offset + length).allMatch(i -> bytes[i] != 0);
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (decoder == null) {
      decoder =
          isText(bytes, offset, length)
              ? new LineDecoder(this) {
                @Override
                protected void line(String line) {
                  printer.line(line);
                }
              }
              : new NativeFormat().newDecoder(this);
    }
    decoder.decode(bytes, offset, length);
  }

  /** Ends the connection. More may be written, as when a serial port comes back. */
  @Override
  public void close() {
    if (decoder != null) {
      decoder.end();
    }
  }

  @Override
  public void corrected(Sample frame) {
    printer.frame(frame);
  }

  @Override
  public void warn(String message) {
    warnings.accept(message);
  }

  private final class Records implements Decoder, RecordFramer.Listener {
    private final RecordFramer framer;

    Records(RecordLayout layout) {
      framer = new RecordFramer(layout, this);
    }

    @Override
    public void decode(byte[] bytes, int offset, int length) {
      framer.read(bytes, offset, length, 0);
    }

    @Override
    public boolean end() {
      return framer.end().length > 0;
    }

    @Override
    public void record(byte[] bytes, int at, long arrivedNs) {
      printer.record(bytes, at);
    }

    @Override
    public void stray(byte[] bytes, int at, long before) {
      if (before % NOISE_BYTES_PER_COUNT == 0) {
        warn("no record fits: " + framer.objection(at));
      }
    }
  }
}
