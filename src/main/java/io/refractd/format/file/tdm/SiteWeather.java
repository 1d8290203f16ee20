package io.refractd.format.file.tdm;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.ZenithDelayParts;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A message's weather and zenith delays, by participant. They are kept apart, since a site's mast
 * and its GNSS receiver may each go under a name of their own.
 */
final class SiteWeather {
  private static final String DRY = "TROPO_DRY";
  private static final String WET = "TROPO_WET";
  private static final Map<String, Quantity> SURFACE =
      Map.of(
          "PRESSURE",
          Quantity.PRESSURE,
          "TEMPERATURE",
          Quantity.TEMPERATURE,
          "RHUMIDITY",
          Quantity.HUMIDITY);

  private final Map<String, WeatherSeries> surface = new TreeMap<>();
  private final Map<String, WeatherSeries> zenith = new TreeMap<>();
  private final Map<String, ZenithDelayParts> parts = new TreeMap<>();
  private final Function<ScratchFile, WeatherSeries> newSeries;

  private final ScratchFile scratch;

  /** {@code newSeries} gives the series that a participant's readings go into. */
  SiteWeather(Function<ScratchFile, WeatherSeries> newSeries, ScratchFile scratch) {
    this.scratch = scratch;
    this.newSeries = newSeries;
  }

  static boolean takes(String key) {
    return SURFACE.containsKey(key) || key.equals(DRY) || key.equals(WET);
  }

  /** Adds a record's value, in the standard's unit. */
  void add(String participant, TdmEntry entry, long timeNs, double value, FileRemarks remarks) {
    Quantity quantity = SURFACE.get(entry.key());
    if (quantity != null) {
      double standard = quantity == Quantity.TEMPERATURE ? Unit.K.toStandard(value) : value;
      surface
          .computeIfAbsent(participant, unused -> newSeries.apply(scratch))
          .add(timeNs, quantity, standard, entry.line(), remarks);
      return;
    }
    ZenithDelayParts delays =
        parts.computeIfAbsent(participant, unused -> new ZenithDelayParts(scratch));
    if (entry.key().equals(DRY)) {
      delays.addDry(timeNs, value, entry.line(), remarks);
    } else {
      delays.addWet(timeNs, value, entry.line(), remarks);
    }
  }

  /** To be called after the last record. */
  void finish(FileRemarks remarks) {
    surface.values().forEach(series -> series.screen(remarks));
    parts.forEach(
        (participant, delays) ->
            delays.addTotalsTo(
                zenith.computeIfAbsent(participant, unused -> newSeries.apply(scratch)), remarks));
    zenith.values().forEach(series -> series.screen(remarks));
  }

  /** The participants with surface weather, or those with zenith delays if these are more. */
  Set<String> places() {
    return (zenith.size() > surface.size() ? zenith : surface).keySet();
  }

  /**
   * Gives a row its station's weather, as {@link WeatherSeries#fill} does.
   *
   * @param alone whether it is the only station, so that a lone mast must be its own
   */
  long fill(QuantityValues row, String station, boolean alone) {
    return Math.max(fill(row, surface, station, alone), fill(row, zenith, station, alone));
  }

  private static long fill(
      QuantityValues row, Map<String, WeatherSeries> byName, String station, boolean alone) {
    WeatherSeries series =
        alone && byName.size() == 1 ? byName.values().iterator().next() : byName.get(station);
    return series == null ? 0 : series.fill(row, row.timeNs());
  }
}
