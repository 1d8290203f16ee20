package io.refractd.tool.watch;

import io.refractd.format.record.RecordFramer;
import io.refractd.format.record.RecordLayout;
import io.refractd.format.wire.Decoder;
import java.util.function.Consumer;

/** Finds the records that an output sends on one connection. */
final class WatchedRecords implements Decoder, RecordFramer.Listener {
  private final RecordFramer framer;
  private final AnyFormatDecoder.Listener listener;
  private final Consumer<String> warnings;

  WatchedRecords(
      RecordLayout layout, AnyFormatDecoder.Listener listener, Consumer<String> warnings) {
    this.listener = listener;
    this.warnings = warnings;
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
    listener.record(bytes, at);
  }

  @Override
  public void stray(byte[] bytes, int at, long before) {
    if (before % NOISE_BYTES_PER_COUNT == 0) {
      warnings.accept("no record fits: " + framer.objection(at));
    }
  }
}
