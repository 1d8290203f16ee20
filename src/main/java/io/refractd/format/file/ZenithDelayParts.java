package io.refractd.format.file;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;

/** Adds up the dry and wet zenith delays that a file gives apart, and maybe at different times. */
public final class ZenithDelayParts {
  /** The dry part follows the pressure, which seldom moves it by 5 mm in this time. */
  private static final double FARTHEST_DRY_S = 3600;

  /** The limit is longer between two dry readings, since a weather model has six-hour steps. */
  private static final double FARTHEST_INTERPOLATED_DRY_S = 3 * 3600;

  /** In very dry air, a receiver's estimate may fall a little below zero. */
  private static final double LEAST_WET_M = -0.05;

  private static final double MOST_WET_M = 0.8;

  private final TimeSeries dryM;

  /** The time, the delay and the line of each. */
  private final PagedLongs wet;

  private long firstDryLine;

  public ZenithDelayParts(ScratchFile scratch) {
    dryM = new TimeSeries(scratch);
    wet = new PagedLongs(scratch);
  }

  /** Takes the hydrostatic part. Zero is how a file says that it has none. */
  public void addDry(long timeNs, double delayM, long line, FileRemarks remarks) {
    if (delayM != 0 && Quantity.ZENITH_DELAY.isImpossible(delayM)) {
      remarks.complain(line, Decimals.plain(delayM) + " m cannot be a dry zenith delay");
    } else if (delayM != 0) {
      dryM.add(timeNs, delayM);
      firstDryLine = firstDryLine == 0 ? line : firstDryLine;
    }
  }

  /** As {@link #addDry}, for the part that water vapour causes. */
  public void addWet(long timeNs, double delayM, long line, FileRemarks remarks) {
    if (delayM < LEAST_WET_M || delayM > MOST_WET_M) {
      remarks.complain(line, Decimals.plain(delayM) + " m cannot be a wet zenith delay");
    } else if (delayM != 0) {
      wet.add(timeNs).addDouble(delayM).add(line);
    }
  }

  /** Adds a total at the time of each wet part, since that is the one which changes quickly. */
  public void addTotalsTo(WeatherSeries series, FileRemarks remarks) {
    long unpairedLine = wet.size() == 0 ? firstDryLine : 0;
    for (long at = 0; at < wet.size(); at += 3) {
      long timeNs = wet.get(at);
      long line = wet.get(at + 2);
      TimeSeries.Span dry = dryM.around(timeNs);
      if (dry != null
          && dry.distanceS() <= (dry.isInside() ? FARTHEST_INTERPOLATED_DRY_S : FARTHEST_DRY_S)) {
        double totalM = dry.value() + wet.getDouble(at + 1);
        series.add(timeNs, Quantity.ZENITH_DELAY, totalM, line, remarks);
      } else if (unpairedLine == 0) {
        unpairedLine = line;
      }
    }
    if (unpairedLine > 0) {
      remarks.warn(
          unpairedLine,
          "a zenith delay is not used: it needs a dry and a wet part, within an hour of each"
              + " other");
    }
  }
}
