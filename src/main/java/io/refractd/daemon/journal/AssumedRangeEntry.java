package io.refractd.daemon.journal;

import io.refractd.sample.frame.AssumedRange;
import io.refractd.sample.frame.CorrectedFrame;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The range that one frame's angles were corrected for, as it had none of its own. */
record AssumedRangeEntry(long sequence, double rangeM, double nearestM, double farthestM) {
  static final int BYTES = Long.BYTES + 3 * Double.BYTES;

  /** This does not allocate. */
  static void write(ByteBuffer out, CorrectedFrame frame) {
    AssumedRange assumed = frame.assumedRange();
    out.putLong(frame.sequence()).putDouble(assumed.rangeM());
    out.putDouble(assumed.nearestM()).putDouble(assumed.farthestM());
  }

  static AssumedRangeEntry read(ByteBuffer in) {
    return new AssumedRangeEntry(in.getLong(), in.getDouble(), in.getDouble(), in.getDouble());
  }

  /** Gives a frame that was read back its assumed range, or none if this entry is another's. */
  static void restore(@Nullable AssumedRangeEntry entry, CorrectedFrame frame) {
    if (entry == null || entry.sequence != frame.sequence()) {
      frame.assumedRange().clear();
    } else {
      frame.assumedRange().set(entry.rangeM, entry.nearestM, entry.farthestM);
    }
  }
}
