package io.refractd.sample.frame;

import io.refractd.sample.Sample;

/** A place in the stream of frames. */
public record StreamPosition(long run, long sequence) {
  public static StreamPosition of(Sample frame) {
    return new StreamPosition(frame.run(), frame.sequence());
  }

  /** Whether this comes before a position in the present run. Any other run counts as earlier. */
  public boolean isBefore(StreamPosition present) {
    return run != present.run || sequence < present.sequence;
  }
}
