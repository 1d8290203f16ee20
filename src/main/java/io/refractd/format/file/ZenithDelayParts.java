package io.refractd.format.file;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;

/** Adds up the dry and wet zenith delays that a file gives apart, and maybe at different times. */
public final class ZenithDelayParts {
  /** The dry part follows the pressure, which seldom moves it by 5 mm in this time. */
  private static final double FARTHEST_DRY_S = 3600;

  /** The limit is longer between two dry readings, since a weather model has six-hour steps. */
  private static final double FARTHEST_INTERPOLATED_DRY_S = 3 * 3600;

  /** In very dry air, a receiver's estimate may fall a little below zero. */
  private static final double LEAST_WET_M = -0.05;

  private static final double MOST_WET_M = 0.8;

  private record Wet(long timeNs, double delayM, long line) {}

  private final TimeSeries dryM = new TimeSeries();
  private final List<Wet> wet = new ArrayList<>();
  private long firstDryLine;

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
      wet.add(new Wet(timeNs, delayM, line));
    }
  }

  /** Adds a total at the time of each wet part, since that is the one which changes quickly. */
  public void addTotalsTo(WeatherSeries series, FileRemarks remarks) {
    long unpairedLine = wet.isEmpty() ? firstDryLine : 0;
    for (Wet part : wet) {
      TimeSeries.Span dry = dryM.around(part.timeNs());
      if (dry != null
          && dry.distanceS() <= (dry.isInside() ? FARTHEST_INTERPOLATED_DRY_S : FARTHEST_DRY_S)) {
        double totalM = dry.value() + part.delayM();
        series.add(part.timeNs(), Quantity.ZENITH_DELAY, totalM, part.line(), remarks);
      } else if (unpairedLine == 0) {
        unpairedLine = part.line();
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
