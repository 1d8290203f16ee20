package io.refractd.client;

/**
 * Takes what a {@link Subscriber} gets. Calls come from its threads, one at a time, and a slow call
 * holds up the next frame. An exception goes to the thread's handler, and the stream continues.
 */
@FunctionalInterface
public interface Listener {
  /** Takes a sample, as soon as its first copy comes. Always look at its flags. */
  void frame(Frame frame);

  /** Says that frames were published which no side has delivered. */
  default void missed(long count) {}

  /**
   * Says that a side has lost its connection, has sent nothing for 2.5 s, or has gone as long
   * without the samples that another side gives. It is said once, until the side is {@link #back}.
   */
  default void silent(String url, String reason) {}

  /** Says that a side which was silent is heard again. */
  default void back(String url) {}

  /**
   * Says that two copies of a sample differ by more than the sum of their sigmas, in true range or
   * elevation, or that only one has such a value. The first has already been delivered.
   */
  default void disagree(Frame first, Frame second) {}

  /** Offers a later copy with no flags, of a sample that was delivered with some. */
  default void unflaggedCopy(Frame frame) {}

  /** Gives a line for the operator's log, on connections, damaged bytes or gaps. */
  default void notice(String url, String message) {}
}
