package io.refractd.daemon.journal;

import io.refractd.model.IonosphericPath;
import io.refractd.sample.frame.CorrectedFrame;
import io.refractd.sample.frame.SampleIonosphere.Origin;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One frame's ionosphere, as it was used. The maps that it came from are not recorded. */
record IonosphereEntry(
    long sequence, Origin origin, double verticalM, double verticalSigmaM, double shellHeightM) {
  static final int BYTES = Long.BYTES + 1 + 3 * Double.BYTES;

  /** This does not allocate. */
  @SuppressWarnings("EnumOrdinal") // the order is part of the format
  static void write(ByteBuffer out, CorrectedFrame frame) {
    IonosphericPath path = frame.ionosphere().path();
    out.putLong(frame.sequence()).put((byte) frame.ionosphere().origin().ordinal());
    out.putDouble(path.verticalM()).putDouble(path.verticalSigmaM()).putDouble(path.shellHeightM());
  }

  @SuppressWarnings("EnumOrdinal") // as above
  static IonosphereEntry read(ByteBuffer in) {
    return new IonosphereEntry(
        in.getLong(), Origin.values()[in.get()], in.getDouble(), in.getDouble(), in.getDouble());
  }

  /** Gives a frame that was read back its ionosphere, or none if this entry is another frame's. */
  static void restore(@Nullable IonosphereEntry entry, CorrectedFrame frame) {
    if (entry == null || entry.sequence != frame.sequence()) {
      frame.ionosphere().origin(Origin.NOT_ASKED);
    } else {
      IonosphericPath path = frame.ionosphere().origin(entry.origin);
      path.restore(entry.verticalM, entry.verticalSigmaM, entry.shellHeightM);
    }
  }
}
