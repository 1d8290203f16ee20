package io.refractd.sample.frame;

/** A place in the stream of frames. */
public record StreamPosition(long run, long sequence) {
  public static StreamPosition of(CorrectedFrame frame) {
    return new StreamPosition(frame.run(), frame.sequence());
  }

  /** For a place in the present run, before which every other run is. */
  public boolean isBefore(StreamPosition present) {
    return run != present.run || sequence < present.sequence;
  }
}
