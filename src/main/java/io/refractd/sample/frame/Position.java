package io.refractd.sample.frame;

/** A place in the stream of frames. */
public record Position(long run, long sequence) {
  public static Position of(Corrected frame) {
    return new Position(frame.run(), frame.sequence());
  }

  /** For a place in the present run, before which every other run is. */
  public boolean isBefore(Position present) {
    return run != present.run || sequence < present.sequence;
  }
}
