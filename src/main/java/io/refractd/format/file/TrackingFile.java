package io.refractd.format.file;

import java.io.IOException;
import java.io.OutputStream;

/**
 * A file of ranges in a station's own format. Both methods throw {@link IllegalArgumentException}
 * if nothing in it could be corrected.
 */
public interface TrackingFile {
  /** Passes each range to the corrector, in the file's order. */
  default void read(RangeCorrector corrector) throws IOException {
    rewrite(corrector, OutputStream.nullOutputStream());
  }

  /** Passes each range to the corrector, and writes a copy of the file with the results in it. */
  void rewrite(RangeCorrector corrector, OutputStream out) throws IOException;

  /** Whether it has any weather at all. Asked only while its ranges are being corrected. */
  boolean hasWeather();
}
