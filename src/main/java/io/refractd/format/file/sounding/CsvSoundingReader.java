package io.refractd.format.file.sounding;

import static java.lang.Double.NaN;

import io.refractd.air.Sounding;
import io.refractd.air.Vapour;
import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads soundings in our CSV or Wyoming's. A change of station or time starts a new one. */
final class CsvSoundingReader {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(?=.*pressure)(?=.*temperature).*[,;\t].*");

  private final ColumnLayout columns;
  private final SoundingBuilder builder;

  /** Wyoming's rows may each have a time, so there a new sounding also needs a pressure rise. */
  private final boolean wyoming;

  private String key = "";
  private long start;
  private Sounding.Origin origin = new Sounding.Origin("", NaN, NaN, NaN);
  private @Nullable Instant time;
  private double lastHpa;
  private double firstHpa;

  // If the row at the ground is unreadable, the next level must not be taken for the ground.
  private boolean lastRowLost;
  private boolean firstRowLost;

  private CsvSoundingReader(CsvFile file, SoundingBuilder builder) {
    this.builder = builder;
    columns = file.columns();
    wyoming = columns.indexOf("geopotential_height_m") >= 0;
  }

  static boolean isHeader(String line) {
    return line.length() < 1000 && HEADER.matcher(line).matches();
  }

  static void read(CsvFile file, SoundingBuilder builder) throws IOException {
    if (!file.columns().has(Quantity.PRESSURE) || !file.columns().has(Quantity.TEMPERATURE)) {
      throw new IllegalArgumentException("a sounding needs pressure_hpa and temperature_c");
    }
    CsvSoundingReader reader = new CsvSoundingReader(file, builder);
    for (CsvFile.Row row = file.next(); row != null; row = file.next()) {
      try {
        reader.take(row, file.read(row));
      } catch (IllegalArgumentException e) {
        reader.lastRowLost = true;
        builder.note(row.line(), "a level is left out: " + MessageWording.cause(e));
      }
    }
    reader.finish();
  }

  private void take(CsvFile.Row row, QuantityValues values) {
    List<String> fields = row.fields();
    String station = columns.text(fields, "station");
    String rowKey = station + columns.text(fields, "time");
    double pressureHpa = values.get(Quantity.PRESSURE);
    boolean isNew =
        !rowKey.isEmpty() && !rowKey.equals(key) && (!wyoming || pressureHpa > lastHpa + 50);
    if (start == 0 || isNew) {
      OptionalLong timeNs = columns.timeNs(fields);
      finish();
      key = rowKey;
      start = row.line();
      firstHpa = NaN;
      firstRowLost = lastRowLost || Double.isNaN(pressureHpa + values.get(Quantity.TEMPERATURE));
      time = timeNs.isPresent() ? Instant.EPOCH.plusNanos(timeNs.getAsLong()) : null;
      double latitudeDeg = values.get(Quantity.LATITUDE, number(fields, "latitude"));
      boolean placed = Math.abs(latitudeDeg) <= 90;
      origin =
          new Sounding.Origin(
              station,
              placed ? latitudeDeg : NaN,
              placed ? number(fields, wyoming ? "longitude" : "longitude_deg") : NaN,
              values.get(Quantity.HEIGHT, number(fields, "geopotential_height_m")));
    }
    lastHpa = Double.isNaN(pressureHpa) ? lastHpa : pressureHpa;
    double temperatureC = values.get(Quantity.TEMPERATURE);
    firstHpa = Double.isNaN(firstHpa) ? pressureHpa : firstHpa;
    lastRowLost = Double.isNaN(pressureHpa + temperatureC);
    double humidityPct = values.get(Quantity.HUMIDITY, number(fields, "relative_humidity_pct"));
    if (Double.isNaN(humidityPct) && values.has(Quantity.WET_BULB)) {
      humidityPct =
          Vapour.humidityPctFromWetBulb(pressureHpa, temperatureC, values.get(Quantity.WET_BULB));
    }
    builder.level(
        pressureHpa,
        temperatureC,
        values.get(Quantity.DEW_POINT, number(fields, "dew_point_temperature_c")),
        humidityPct);
  }

  private void finish() {
    if (start > 0) {
      builder.finish(start, origin, time, !(firstHpa < lastHpa ? lastRowLost : firstRowLost));
    }
  }

  private double number(List<String> fields, String name) {
    return Decimals.parse(columns.text(fields, name).replace(',', '.'));
  }
}
