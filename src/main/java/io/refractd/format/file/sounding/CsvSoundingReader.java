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
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads soundings in our CSV or Wyoming's. */
final class CsvSoundingReader {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(?=.*pressure)(?=.*temperature).*[,;\t].*");

  private static final long LONGEST_PAUSE_NS = Duration.ofHours(2).toNanos();

  private final ColumnLayout columns;
  private final SoundingBuilder builder;

  private final boolean wyoming;

  private String key = "";
  private long start;
  private Sounding.Origin origin = new Sounding.Origin("", NaN, NaN, NaN);
  private @Nullable Instant time;
  private OptionalLong lastNs = OptionalLong.empty();
  private double lastLatitudeDeg;
  private double lastHpa;
  private double beforeLastHpa;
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
    double latitudeDeg = values.get(Quantity.LATITUDE, number(fields, "latitude"));
    OptionalLong timeNs = start > 0 && rowKey.equals(key) ? lastNs : columns.timeNs(fields);
    boolean isNew =
        start == 0
            || (!rowKey.isEmpty()
                && !rowKey.equals(key)
                && isAnotherFlight(pressureHpa, timeNs, latitudeDeg));
    key = rowKey.isEmpty() ? key : rowKey;
    lastNs = timeNs.isPresent() ? timeNs : lastNs;
    lastLatitudeDeg = Double.isNaN(latitudeDeg) && !isNew ? lastLatitudeDeg : latitudeDeg;
    if (isNew) {
      finish();
      lastHpa = pressureHpa;
      start = row.line();
      firstHpa = NaN;
      firstRowLost = lastRowLost || Double.isNaN(pressureHpa + values.get(Quantity.TEMPERATURE));
      time = timeNs.isPresent() ? Instant.EPOCH.plusNanos(timeNs.getAsLong()) : null;
      origin =
          new Sounding.Origin(
              station,
              NaN,
              NaN,
              values.get(Quantity.HEIGHT, number(fields, "geopotential_height_m")));
    }
    // The first row that has a place gives it.
    if (Double.isNaN(origin.latitudeDeg()) && Math.abs(latitudeDeg) <= 90) {
      double longitudeDeg = number(fields, wyoming ? "longitude" : "longitude_deg");
      origin = new Sounding.Origin(origin.station(), latitudeDeg, longitudeDeg, origin.heightM());
    }
    beforeLastHpa = lastHpa;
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
        number(fields, "geopotential_height_m"),
        temperatureC,
        values.get(Quantity.DEW_POINT, number(fields, "dew_point_temperature_c")),
        humidityPct);
  }

  /**
   * Each row may have its own time, and a name may be spelt in two ways. So a row with another is
   * of a new flight only if it is far off, or if its pressure goes back to where the last flight
   * began.
   */
  private boolean isAnotherFlight(double pressureHpa, OptionalLong timeNs, double latitudeDeg) {
    // Two rows are looked back on, since one may be wild.
    double stepHpa =
        Math.min(Math.abs(pressureHpa - lastHpa), Math.abs(pressureHpa - beforeLastHpa));
    return Math.abs(pressureHpa - firstHpa) < stepHpa - 50
        || (pressureHpa >= firstHpa && lastHpa < firstHpa - 50)
        || Math.abs(latitudeDeg - lastLatitudeDeg) > 0.3
        || (timeNs.isPresent()
            && lastNs.isPresent()
            && Math.abs(timeNs.getAsLong() - lastNs.getAsLong()) > LONGEST_PAUSE_NS);
  }

  private void finish() {
    if (start > 0) {
      builder.finish(start, origin, time, !(builder.isTopFirst() ? lastRowLost : firstRowLost));
    }
  }

  private double number(List<String> fields, String name) {
    return Decimals.parse(columns.text(fields, name).replace(',', '.'));
  }
}
