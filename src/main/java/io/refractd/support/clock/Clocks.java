package io.refractd.support.clock;

/** The two clocks that the engine reads. A test passes its own, and so runs on simulated time. */
public interface Clocks {
  /** This machine's own clocks. */
  Clocks SYSTEM = new SystemClocks();

  /** A clock that never steps, on which latency budgets and ages are counted. */
  long monotonicNs();

  /** The time of day, since 1970. It can step either way. */
  long wallNs();
}
