package io.refractd.tool.correct;

import io.refractd.atmosphere.Knowledge;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows in their order, from a file of any format or from a journal, and finds the air again
 * only when their conditions change.
 */
public final class RowPreparer {
  /** A ray table costs as much as tracing this many rows, so it is built only after as many. */
  private static final int ROWS_FOR_A_TABLE = 200;

  private static final int MOST_SENSORS = 64;

  private static final long CONDITIONS =
      QuantityValues.bits(
          Stream.concat(
                  Quantity.READINGS.stream(),
                  Stream.of(
                      Quantity.LATITUDE,
                      Quantity.LONGITUDE,
                      Quantity.HEIGHT,
                      Quantity.GROUND_HEIGHT,
                      Quantity.WAVELENGTH,
                      Quantity.FREQUENCY))
              .toList());

  /** The row at which an instrument's conditions last changed, and what was made for them. */
  private static final class Instrument {
    final QuantityValues row = new QuantityValues();
    @Nullable Knowledge recorded;
    @Nullable PreparedRow prepared;
    int uses;
  }

  private record Key(String sensor, String station, double wavelengthNm) {}

  private final CorrectionSettings settings;
  private final boolean followsTime;
  private final Map<Key, Instrument> instruments = new HashMap<>();
  private Key lastKey = new Key("", "", -1);
  private Instrument last = new Instrument();

  public RowPreparer(CorrectionSettings settings) {
    this.settings = settings;
    followsTime = settings.resolver().followsTime();
  }

  /**
   * Gets ready for a row.
   *
   * @param row its weather, site, wavelength and time, as far as it has them
   * @param recorded what a journal knew; null for a file
   * @throws IllegalArgumentException if it must be rejected
   */
  @SuppressWarnings("ReferenceEquality") // each of a journal's entries is read once
  public PreparedRow prepare(
      QuantityValues row, String sensor, String station, @Nullable Knowledge recorded) {
    select(sensor, station, row.get(Quantity.WAVELENGTH));
    PreparedRow before = last.prepared;
    boolean sameTime =
        followsTime
            ? row.timeNs() == last.row.timeNs()
            : row.timeNs() / DayTime.NS_PER_DAY == last.row.timeNs() / DayTime.NS_PER_DAY;
    boolean same = sameTime && recorded == last.recorded && row.agrees(last.row, CONDITIONS);
    RowConditions setup =
        before != null && same
            ? before.setup()
            : RowConditions.of(row, sensor, station, settings, recorded);
    SharedModel model;
    if (before == null
        || (!same && !setup.air().conditions().equals(before.setup().air().conditions()))) {
      // The daemon had a table, so only a table can repeat its results.
      boolean asRecorded = recorded != null && !settings.givesAir();
      model = new SharedModel(setup.air(), asRecorded);
      last.uses = asRecorded ? ROWS_FOR_A_TABLE : 0;
    } else if (last.uses < ROWS_FOR_A_TABLE && ++last.uses == ROWS_FOR_A_TABLE) {
      model = new SharedModel(setup.air(), true);
    } else if (same) {
      return before;
    } else {
      model = before.model();
    }
    PreparedRow prepared = new PreparedRow(setup, model);
    last.row.copy(row);
    last.recorded = recorded;
    last.prepared = prepared;
    return prepared;
  }

  private void select(String sensor, String station, double wavelengthNm) {
    if (!sensor.equals(lastKey.sensor())
        || !station.equals(lastKey.station())
        || Double.compare(wavelengthNm, lastKey.wavelengthNm()) != 0) {
      Key key = new Key(sensor, station, wavelengthNm);
      if (instruments.size() == MOST_SENSORS && !instruments.containsKey(key)) {
        instruments.clear();
      }
      last = instruments.computeIfAbsent(key, unused -> new Instrument());
      lastKey = key;
    }
  }
}
