package io.refractd.tool.correct;

import io.refractd.air.Conditions;
import io.refractd.atmosphere.Knowledge;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes rows in their order, from a file of any format or from a journal, and finds the air again
 * only when their conditions change.
 */
public final class RowPreparer {
  /** A ray table costs as much as tracing this many rows, so it is built only after as many. */
  static final int ROWS_FOR_A_TABLE = 200;

  /** Working out the air to trace through costs as much as this many. */
  private static final int ROWS_FOR_THE_AIR = 25;

  /** Weather that changes no more often than this gets a model for each of its states. */
  private static final int FEW_CHANGES = 32;

  private static final int MOST_BOXES = 2048;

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
    int changes;
    final Long2ObjectHashMap<WeatherBox> boxes = new Long2ObjectHashMap<>();
  }

  private record Key(String sensor, String station, double wavelengthNm) {}

  private final CorrectionSettings settings;

  /** Sources are asked once a second, and the season once a day. */
  private final long tickNs;

  /** A box must not reach across a step of the lattice. */
  private final double boxHpa;

  private final Map<Key, Instrument> instruments = new HashMap<>();
  private final WeatherLattice lattice = new WeatherLattice(this::forgetBoxes);
  private int boxCount;
  private Key lastKey = new Key("", "", -1);
  private Instrument last = new Instrument();

  public RowPreparer(CorrectionSettings settings) {
    this.settings = settings;
    tickNs = settings.resolver().followsTime() ? DayTime.NS_PER_S : DayTime.NS_PER_DAY;
    boxHpa =
        settings.resolver().followsTime() ? WeatherLattice.FINE_STEP_HPA : WeatherBox.WIDTH_HPA;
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
    boolean same =
        before != null
            && isOfOneTime(row, last.row)
            && recorded == last.recorded
            && row.agrees(last.row, CONDITIONS);
    PreparedRow prepared =
        before != null && same
            ? again(before)
            : before != null && before.isOnLattice() ? boxed(row, recorded) : null;
    if (prepared == null) {
      // The daemon had a table, so only a table can repeat its results.
      boolean asRecorded = recorded != null && !settings.givesAir();
      prepared =
          changed(RowConditions.of(row, sensor, station, settings, recorded), before, asRecorded);
    }
    if (!same) {
      last.row.copy(row);
      last.recorded = recorded;
    }
    if (prepared != before) {
      last.prepared = prepared;
    }
    return prepared;
  }

  /** For a row with the same air as the last. */
  private PreparedRow again(PreparedRow before) {
    if (before.isOnLattice() || last.uses >= ROWS_FOR_A_TABLE) {
      return before;
    }
    lattice.earn(1);
    return ++last.uses < ROWS_FOR_A_TABLE ? before : exact(before.setup(), Model::prepare);
  }

  private PreparedRow changed(
      RowConditions setup, @Nullable PreparedRow before, boolean asRecorded) {
    Conditions conditions = setup.air().conditions();
    if (before != null
        && !before.isOnLattice()
        && conditions.equals(before.setup().air().conditions())) {
      return again(new PreparedRow(setup, before.model()));
    }
    last.changes = Math.min(FEW_CHANGES, last.changes + 1);
    LatticeCell cell =
        asRecorded || last.changes < FEW_CHANGES ? null : lattice.cell(lastKey, setup.air());
    lattice.earn(ROWS_FOR_THE_AIR);
    if (cell != null) {
      return new PreparedRow(setup, conditions.weather(), cell);
    }
    last.uses = asRecorded ? ROWS_FOR_A_TABLE : 0;
    // A journal may have new weather each second, and then samples in just one piece of each table.
    return exact(setup, asRecorded ? Model::prepareLazily : Model::prepareForFew);
  }

  private static PreparedRow exact(
      RowConditions setup, BiFunction<Model, Conditions, PreparedModel> preparation) {
    Model model = setup.air().sensor().model();
    return new PreparedRow(
        setup, new SharedModel(air -> preparation.apply(model, air), setup.air().conditions()));
  }

  /** The quick way, for weather that has hardly changed; null if this row cannot take it. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable PreparedRow boxed(QuantityValues row, @Nullable Knowledge recorded) {
    long number = WeatherBox.number(row, boxHpa);
    WeatherBox box = number < 0 ? null : last.boxes.get(number);
    boolean isFirst = box == null || !box.suits(row, CONDITIONS);
    if (number >= 0
        && (box == null
            || isFirst
            || box.recorded() != recorded
            || !isOfOneTime(row, box.middle()))) {
      box = newBox(number, WeatherBox.middleOf(number, row, boxHpa), recorded, isFirst);
    }
    lattice.earn(box == null ? 0 : ROWS_FOR_THE_AIR);
    return box == null ? null : new PreparedRow(box.setup(), box.weatherOf(row), box.cell());
  }

  private @Nullable WeatherBox newBox(
      long number, QuantityValues middle, @Nullable Knowledge recorded, boolean isFirst) {
    if (middle.impossibility() != null) {
      return null;
    }
    RowConditions setup =
        RowConditions.of(middle, lastKey.sensor(), lastKey.station(), settings, recorded);
    LatticeCell cell =
        WeatherBox.canShare(middle, setup) ? lattice.cell(lastKey, setup.air()) : null;
    if (cell == null
        || (isFirst && (isDoubted(middle, recorded, -1) || isDoubted(middle, recorded, 1)))) {
      return null;
    }
    if (++boxCount > MOST_BOXES) {
      forgetBoxes();
    }
    WeatherBox box = new WeatherBox(middle, recorded, setup, cell);
    last.boxes.put(number, box);
    return box;
  }

  private boolean isDoubted(QuantityValues middle, @Nullable Knowledge recorded, int side) {
    QuantityValues edge = WeatherBox.edgeOf(middle, side, boxHpa);
    return edge.impossibility() != null
        || RowConditions.of(edge, lastKey.sensor(), lastKey.station(), settings, recorded)
                .air()
                .surface()
                .flags()
            != 0;
  }

  private void forgetBoxes() {
    boxCount = 0;
    instruments.values().forEach(one -> one.boxes.clear());
  }

  private boolean isOfOneTime(QuantityValues row, QuantityValues other) {
    return row.timeNs() / tickNs == other.timeNs() / tickNs;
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
