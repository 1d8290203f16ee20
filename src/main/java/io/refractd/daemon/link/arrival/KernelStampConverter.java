package io.refractd.daemon.link.arrival;

import io.refractd.support.clock.Clocks;

/**
 * Puts the kernel's time stamps, which are on the wall clock, on the monotonic one. Linux slews the
 * two together, so they differ by a constant until the wall clock is stepped.
 */
final class KernelStampConverter {
  /** A smaller change in the offset is not a step, but the time taken to read both clocks. */
  private static final long LEAST_STEP_NS = 20_000;

  private static final int MOST_TRIES = 10;

  private final Clocks clocks;
  private long offsetNs;
  private long offsetBeforeStepNs;
  private long stepSeenNs;

  KernelStampConverter(Clocks clocks) {
    this.clocks = clocks;
    offsetNs = measureOffsetNs();
    offsetBeforeStepNs = offsetNs;
    stepSeenNs = clocks.monotonicNs();
  }

  /**
   * Converts a packet's stamp to its arrival time on the monotonic clock.
   *
   * @param earliestNs the packet is known not to have arrived before this
   */
  long monotonicNs(long stampNs, long earliestNs) {
    // A stamp that is this fresh shows that there was no step, and spares reading the wall clock.
    long waitedNs = clocks.monotonicNs() - (stampNs - offsetNs);
    if (waitedNs >= 0 && waitedNs <= LEAST_STEP_NS) {
      return stampNs - offsetNs;
    }
    long wallNs = clocks.wallNs();
    long nowNs = clocks.monotonicNs();
    if (Math.abs(wallNs - nowNs - offsetNs) > LEAST_STEP_NS) {
      // The thread may only have lost its core between those two readings.
      long measuredNs = measureOffsetNs();
      if (Math.abs(measuredNs - offsetNs) > LEAST_STEP_NS) {
        offsetBeforeStepNs = offsetNs;
        offsetNs = measuredNs;
        stepSeenNs = nowNs;
      }
    }
    if (offsetNs == offsetBeforeStepNs || stepSeenNs - earliestNs < 0) {
      return Math.min(stampNs - offsetNs, nowNs);
    }
    // It may have been stamped before the step or after. Take the earlier time that is possible.
    long firstNs = stampNs - Math.max(offsetNs, offsetBeforeStepNs);
    long secondNs = stampNs - Math.min(offsetNs, offsetBeforeStepNs);
    long cameNs = firstNs - earliestNs >= -LEAST_STEP_NS ? firstNs : secondNs;
    return cameNs - earliestNs >= 0 && cameNs - nowNs <= 0 ? cameNs : earliestNs;
  }

  private long measureOffsetNs() {
    for (int tries = 1; ; tries++) {
      long beforeNs = clocks.monotonicNs();
      long wallNs = clocks.wallNs();
      if (clocks.monotonicNs() - beforeNs < LEAST_STEP_NS / 20 || tries == MOST_TRIES) {
        return wallNs - beforeNs;
      }
    }
  }
}
