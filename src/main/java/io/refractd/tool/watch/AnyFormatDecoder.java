package io.refractd.tool.watch;

import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Decoder;
import io.refractd.format.wire.LineDecoder;
import io.refractd.format.wire.SubscriberSink;
import io.refractd.format.wire.sbe.NativeFormat;
import io.refractd.sample.Sample;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes an output of any format. Native frames always hold a zero byte, and text never does. */
public final class AnyFormatDecoder implements Decoder, SubscriberSink {
  /** Takes what an output sends. A frame is valid only during the call. */
  public interface Listener {
    void frame(Sample frame);

    void line(String line);

    /** The layout of the records to expect; null if the output has another format. */
    default @Nullable RecordLayout layout() {
      return null;
    }

    /** Takes the record of that layout that starts at {@code at}. */
    default void record(byte[] bytes, int at) {}
  }

  private final Listener listener;
  private final Consumer<String> warnings;
  private @Nullable Decoder decoder;

  public AnyFormatDecoder(Listener listener, Consumer<String> warnings) {
    this.listener = listener;
    this.warnings = warnings;
    RecordLayout layout = listener.layout();
    decoder = layout == null ? null : new WatchedRecords(layout, listener, warnings);
  }

  static boolean isText(byte[] bytes, int offset, int length) {
    return IntStream.range(offset, offset + length).allMatch(i -> bytes[i] != 0);
  }

  @Override
  public void decode(byte[] bytes, int offset, int length) {
    if (decoder == null) {
      decoder =
          isText(bytes, offset, length)
              ? new LineDecoder(this) {
                @Override
                protected void line(String line) {
                  listener.line(line);
                }
              }
              : new NativeFormat().newDecoder(this);
    }
    decoder.decode(bytes, offset, length);
  }

  @Override
  public boolean end() {
    return decoder != null && decoder.end();
  }

  @Override
  public void corrected(Sample frame) {
    listener.frame(frame);
  }

  @Override
  public void warn(String message) {
    warnings.accept(message);
  }
}
