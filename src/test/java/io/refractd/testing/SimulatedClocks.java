package io.refractd.testing;

import io.refractd.support.clock.Clocks;
import java.util.function.LongSupplier;

/** Clocks that a test moves. The wall clock keeps pace with the monotonic one, until it is set. */
public final class SimulatedClocks implements Clocks {
  private final LongSupplier monotonicNs;
  private long wallLessMonotonicNs;

  /** The wall clock starts at {@link Frames#TIME_NS}. */
  public SimulatedClocks(LongSupplier monotonicNs) {
    this.monotonicNs = monotonicNs;
    setWallNs(Frames.TIME_NS);
  }

  /** Steps the wall clock alone. */
  public void setWallNs(long wallNs) {
    wallLessMonotonicNs = wallNs - monotonicNs();
  }

  @Override
  public long monotonicNs() {
    return monotonicNs.getAsLong();
  }

  @Override
  public long wallNs() {
    return monotonicNs() + wallLessMonotonicNs;
  }
}
