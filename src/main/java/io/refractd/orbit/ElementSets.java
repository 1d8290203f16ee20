package io.refractd.orbit;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.OrekitTime;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.orekit.errors.OrekitException;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.propagation.analytical.tle.TLEPropagator;
import org.orekit.time.AbsoluteDate;

/** One satellite's mean elements, run through SGP4 from the nearest epoch. */
public final class ElementSets implements Ephemeris {
  private static final double AT_EPOCH_M = 1000;
  private static final double GROWTH_M_PER_DAY = 2000;
  private static final int FRESH_DAYS = 5;
  private static final long REACH_NS = 30 * DayTime.NS_PER_DAY;

  /** SGP4 carries on below the ground once an orbit has decayed. */
  private static final double LOWEST_M = 6.38e6;

  private final TreeMap<Long, TLEPropagator> byEpochNs = new TreeMap<>();

  /** Takes at least one set. Of two with one epoch, the later counts. */
  public ElementSets(List<TLE> sets) {
    for (TLE set : sets) {
      if (set.getEphemerisType() == 4) {
        throw new IllegalArgumentException("the elements are for SGP4-XP, and only SGP4 is run");
      }
      byEpochNs.put(
          OrekitTime.posixNs(set.getDate()),
          TLEPropagator.selectExtrapolator(set, OrekitFrames.frames().getTEME()));
    }
  }

  @Override
  public long startNs() {
    return byEpochNs.firstKey() - REACH_NS;
  }

  @Override
  public long endNs() {
    return byEpochNs.lastKey() + REACH_NS;
  }

  /** It locks, since a propagator keeps its working in fields. */
  @Override
  public synchronized @Nullable EarthFixed at(long posixNs, long laterNs) {
    long epochNs = nearestNs(posixNs);
    if (Math.abs(posixNs - epochNs) > REACH_NS) {
      return null;
    }
    TLEPropagator sgp4 = Objects.requireNonNull(byEpochNs.get(epochNs));
    AbsoluteDate date = OrekitTime.date(posixNs).shiftedBy(laterNs, TimeUnit.NANOSECONDS);
    try {
      EarthFixed position =
          OrekitFrames.earthFixed(sgp4.getPVCoordinates(date).getPosition(), sgp4.getFrame(), date);
      return position.lengthM() > LOWEST_M ? position : null;
    } catch (OrekitException decayed) {
      return null;
    }
  }

  @Override
  public double sigmaM(long posixNs) {
    return AT_EPOCH_M + GROWTH_M_PER_DAY * ageDays(posixNs);
  }

  @Override
  public @Nullable String doubt(long posixNs) {
    return ageDays(posixNs) > FRESH_DAYS
        ? "the elements are over "
            + FRESH_DAYS
            + " days from their epoch, and may be 10 km off or more"
        : null;
  }

  private double ageDays(long posixNs) {
    return Math.abs((double) posixNs - nearestNs(posixNs)) / DayTime.NS_PER_DAY;
  }

  private long nearestNs(long posixNs) {
    long beforeNs = Objects.requireNonNullElse(byEpochNs.floorKey(posixNs), byEpochNs.firstKey());
    long afterNs = Objects.requireNonNullElse(byEpochNs.ceilingKey(posixNs), beforeNs);
    return posixNs - beforeNs < afterNs - posixNs ? beforeNs : afterNs;
  }
}
