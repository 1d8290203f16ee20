package io.refractd.sample;

import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextBuffer;

/** What a user of a corrected frame should know about it. */
public enum FrameFlag {
  OUTSIDE_MODEL(0),
  STALE_WEATHER(1),
  NO_WEATHER(2),
  LATE(3),
  UNCORRECTED(4),
  ALREADY_CORRECTED(5),
  DUCTED(6),
  PARTIAL_WEATHER(7),
  DOUBTFUL_WEATHER(8),
  NO_IONOSPHERE(9),
  LAST_RANGE(10),
  FAR_TARGET(11),
  DOUBTED(12),
  BLOCKED(13),
  PARTIAL_CALIBRATION(14);

  /** The flags for which a format that has only one bit for doubt sets it. */
  public static final int DOUBTFUL_CORRECTION =
      STALE_WEATHER.mask
          | NO_WEATHER.mask
          | PARTIAL_WEATHER.mask
          | DOUBTFUL_WEATHER.mask
          | DUCTED.mask
          | PARTIAL_CALIBRATION.mask;

  private static final FrameFlag[] ALL = values();

  private final int mask;
  private final String label = MessageWording.label(this);

  FrameFlag(int bit) {
    mask = 1 << bit;
  }

  public int mask() {
    return mask;
  }

  public boolean isIn(int flags) {
    return (flags & mask) != 0;
  }

  /** Adds the names of the flags that are set, each between quotes, with a separator. */
  public static TextBuffer addNames(int flags, String quote, char separator, TextBuffer out) {
    if (flags == 0) {
      return out;
    }
    int start = out.length();
    for (FrameFlag flag : ALL) {
      if (flag.isIn(flags)) {
        if (out.length() > start) {
          out.add(separator);
        }
        out.add(quote).add(flag.label).add(quote);
      }
    }
    return out;
  }
}
