package io.refractd.daemon.engine.simulation;

import java.util.List;
import java.util.SplittableRandom;

/** Starts and ends faults at random, one at a time, with a healthy spell between two. */
final class FaultSchedule {
  private final SplittableRandom random;
  private final List<Fault> kinds;
  private final double quietS;
  private final Tally tally;
  private Fault fault;
  private double changesAtS;
  private double size;
  private int victim;
  private boolean counted;

  FaultSchedule(SplittableRandom random, List<Fault> kinds, double quietS, Tally tally) {
    this.random = random;
    this.kinds = kinds;
    this.quietS = quietS;
    this.tally = tally;
    changesAtS = quietS;
  }

  /** Moves on to a time. A fault strikes one of so many victims. */
  void advance(double timeS, int victims) {
    if (timeS < changesAtS) {
      return;
    }
    fault = fault == null ? kinds.get(random.nextInt(kinds.size())) : null;
    size = (random.nextBoolean() ? 1 : -1) * random.nextDouble();
    victim = random.nextInt(victims);
    counted = false;
    // From a moment to several quiet spells, with short faults as likely as long ones.
    double spells =
        fault == null ? random.nextDouble(1, 2) : Math.pow(10, random.nextDouble(-2, 1));
    changesAtS = timeS + quietS * spells;
  }

  /** Whether this fault is upon this victim now. It is counted when it is first asked after. */
  boolean strikes(Fault kind, int who) {
    boolean strikes = fault == kind && victim == who;
    if (strikes && !counted) {
      counted = true;
      tally.injected(kind);
    }
    return strikes;
  }

  /** Ends a fault that lasts only a reading or two. */
  void endSoon() {
    changesAtS = 0;
  }

  /** From −1 to 1, and the same for as long as the fault lasts. */
  double size() {
    return size;
  }

  @Override
  public String toString() {
    return fault == null ? "none" : fault + " of " + victim + ", size " + (float) size;
  }
}
