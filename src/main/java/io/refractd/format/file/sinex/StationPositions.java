package io.refractd.format.file.sinex;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.FileKind;
import io.refractd.format.file.RereadableInput;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.GroundStation;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextDecoding;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where instruments stand, by pad: from SINEX files, or from tables of {@code pad,x_m,y_m,z_m}. */
public final class StationPositions {
  private static final List<String> AXES = List.of("x_m", "y_m", "z_m");
  private static final int MOST_ROWS = 100_000;

  /** A row of a table; its time is 0 if it has none. */
  private record Listed(long timeNs, GroundStation station) {}

  private final SinexFile sinex = new SinexFile();
  private final Map<String, List<Listed>> listed = new HashMap<>();
  private int rowCount;

  /** Adds a SINEX file or a table. An error's message is meant for the user. */
  public void read(RereadableInput input) throws IOException {
    if (FileKind.of(input.bytes()) == FileKind.SINEX) {
      sinex.read(input.text());
      return;
    }
    Reader text = TextDecoding.reader(input.bytes());
    CsvFile file = CsvFile.open(text, AXES::contains, "the columns pad, x_m, y_m and z_m");
    if (Stream.of("pad", "x_m", "y_m", "z_m").anyMatch(key -> file.columns().indexOf(key) < 0)) {
      throw new IllegalArgumentException(
          "station positions are SINEX, or CSV with pad, x_m, y_m and z_m");
    }
    file.readAll(
        fields -> {
          if (++rowCount > MOST_ROWS) {
            throw new IllegalArgumentException("there are over " + MOST_ROWS + " positions");
          }
          add(file.columns(), fields);
        });
  }

  /** The position at a time, or null if no file has the pad. A table is preferred to SINEX. */
  public @Nullable GroundStation at(String pad, long timeNs, Consumer<String> warnings) {
    return listed.getOrDefault(name(pad), List.of()).stream()
        .min(Comparator.comparingDouble(one -> Math.abs((double) one.timeNs() - timeNs)))
        .map(Listed::station)
        .orElseGet(() -> sinex.at(name(pad), timeNs, warnings));
  }

  private void add(ColumnLayout columns, List<String> fields) {
    long timeNs =
        columns.text(fields, "mjd").isEmpty() ? 0 : DayTime.ofMjdNs(columns.number(fields, "mjd"));
    GroundStation station =
        new GroundStation(
            new EarthFixed(
                columns.number(fields, "x_m"),
                columns.number(fields, "y_m"),
                columns.number(fields, "z_m")));
    listed
        .computeIfAbsent(name(columns.text(fields, "pad")), unused -> new ArrayList<>())
        .add(new Listed(timeNs, station));
  }

  /** Restores a pad's four digits where a spreadsheet has dropped zeros or added a point. */
  private static String name(String pad) {
    return pad.matches("\\d{1,4}(\\.0+)?")
        ? String.format(Locale.ROOT, "%04d", (int) Decimals.parse(pad))
        : pad.toUpperCase(Locale.ROOT);
  }
}
