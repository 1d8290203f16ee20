package io.refractd.format.file.ephemeris;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.PositionTable;
import io.refractd.support.math.Earth;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Reads a table of times and positions on WGS 84, as x, y and z or as latitude and so on. */
final class TrajectoryReader {
  /** A coordinate, by its name without a unit, and the quantity whose units it may have. */
  private record Coordinate(String stem, Quantity like) {
    List<String> keys() {
      return like.units().stream().map(unit -> stem + "_" + unit.suffix()).toList();
    }
  }

  private record Column(String key, Unit unit) {}

  private static final List<Coordinate> AXES =
      Stream.of("x", "y", "z").map(axis -> new Coordinate(axis, Quantity.RANGE)).toList();
  private static final List<Coordinate> GEODETIC =
      List.of(
          new Coordinate("target_latitude", Quantity.LATITUDE),
          new Coordinate("target_longitude", Quantity.LATITUDE),
          new Coordinate("target_height", Quantity.RANGE));
  private static final List<String> KEYS =
      Stream.concat(AXES.stream(), GEODETIC.stream()).flatMap(one -> one.keys().stream()).toList();

  private final ColumnLayout columns;
  private final boolean isGeodetic;
  private final List<Column> coordinates;
  private final PositionRows positions = new PositionRows();

  private TrajectoryReader(ColumnLayout columns) {
    this.columns = columns;
    if (!columns.hasTime()) {
      throw new IllegalArgumentException("there is no column time");
    }
    isGeodetic =
        AXES.stream().flatMap(one -> one.keys().stream()).allMatch(key -> columns.indexOf(key) < 0);
    coordinates = (isGeodetic ? GEODETIC : AXES).stream().map(this::column).toList();
  }

  static Prediction read(RereadableInput input, SatelliteChoice choice) throws IOException {
    CsvFile file =
        CsvFile.open(
            TextDecoding.reader(input.bytes()),
            KEYS::contains,
            "x_m or target_latitude_deg, and this is no CPF, OEM, SP3, TLE or OMM");
    TrajectoryReader reader = new TrajectoryReader(file.columns());
    file.readAll(
        row -> {
          if (choice.takes(file.columns().text(row, "target"))) {
            reader.add(row);
          }
        });
    choice.requireOne();
    return new Prediction(
        Prediction.Kind.CSV,
        "",
        reader.positions.table(PositionTable.Clock.TAI, PositionTable.Motion.POWERED));
  }

  private Column column(Coordinate coordinate) {
    String key = columns.oneOf(coordinate.keys());
    return new Column(key, coordinate.like().units().get(coordinate.keys().indexOf(key)));
  }

  private void add(List<String> row) {
    if (coordinates.stream().allMatch(column -> columns.text(row, column.key()).isEmpty())) {
      return;
    }
    long timeNs =
        columns.timeNs(row).orElseThrow(() -> new IllegalArgumentException("there is no time"));
    double[] values =
        coordinates.stream()
            .mapToDouble(column -> column.unit().toStandard(columns.number(row, column.key())))
            .toArray();
    EarthFixed position =
        isGeodetic
            ? EarthFixed.of(
                new Earth.Geodetic(
                    Quantity.LATITUDE.require(values[0]),
                    Quantity.LONGITUDE.require(values[1]),
                    values[2]))
            : new EarthFixed(values[0], values[1], values[2]);
    EarthFixed earlier = positions.put(PositionTable.Clock.TAI.evenNs(timeNs), position);
    if (earlier != null && !earlier.equals(position)) {
      throw new IllegalArgumentException("there are two positions for " + DayTime.show(timeNs));
    }
  }
}
