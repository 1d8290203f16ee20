package io.refractd.daemon.engine;

import io.refractd.format.file.WeatherSeries;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.weather.ReadingFaultListener;
import io.refractd.sample.weather.WeatherSelector;
import io.refractd.sample.weather.WeatherSource;
import io.refractd.support.log.Log;
import io.refractd.support.unit.Quantity;

/** Plays the GNSS files' values for the present time into the weather, as one more source. */
final class GnssFileSource implements ReadingFaultListener {
  /** It comes after every input, so a live receiver outranks it. */
  private static final int RANK = Integer.MAX_VALUE;

  private final WeatherSource source = new WeatherSource("the gnss folder", false);
  private final Log.Topic log;
  private volatile WeatherSeries offered = new WeatherSeries();
  private WeatherSeries played = offered;
  private boolean covered = true;

  GnssFileSource(Log.Topic log) {
    this.log = log;
  }

  /** From any thread. The series must have been screened, and must not change after this. */
  void offer(WeatherSeries series) {
    offered = series;
  }

  @SuppressWarnings("ReferenceEquality") // each offer is a new object
  boolean hasNews() {
    return offered != played;
  }

  /** Returns whether the files have values for the time. */
  boolean play(WeatherSelector weather, long timeNs, long nowNs) {
    played = offered;
    if (played.count() == 0) {
      return false;
    }
    QuantityValues reading = new QuantityValues();
    played.fill(reading, timeNs);
    if (covered != reading.hasAny(Quantity.GNSS)) {
      covered = !covered;
      log.say(covered ? "the GNSS files are in use" : "the GNSS files have nothing within an hour");
    }
    if (covered) {
      weather.accept(RANK, source, reading, nowNs, this);
    }
    return covered;
  }

  @Override
  public void refused(Quantity quantity, String cause) {
    log.say(source.name() + ": " + cause);
  }

  @Override
  public void doubted(String cause) {
    log.say(source.name() + ": " + cause);
  }
}
