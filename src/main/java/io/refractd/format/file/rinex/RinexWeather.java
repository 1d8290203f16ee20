package io.refractd.format.file.rinex;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.air.Weather;
import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.ZenithDelayParts;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a meteorological file. Its epochs are in GPS time. */
public final class RinexWeather {
  private static final int LABEL_COLUMN = 60;
  private static final int VALUE_CHARS = 7;
  private static final Map<String, Quantity> CODES =
      Map.of(
          "PR",
          Quantity.PRESSURE,
          "TD",
          Quantity.TEMPERATURE,
          "HR",
          Quantity.HUMIDITY,
          "ZT",
          Quantity.ZENITH_DELAY);
  private static final Pattern EPOCH = Pattern.compile(" (\\d{4}|[ \\d]\\d)( [ \\d]\\d){5}");

  private final AsciiLines text;
  private final WeatherSeries series;
  private final FileRemarks remarks;
  private final BarometerHeight barometer;
  private final ZenithDelayParts parts = new ZenithDelayParts(ScratchFile.NONE);
  private final List<String> codes = new ArrayList<>();
  private long timeNs;
  private int nextCode;
  private boolean hasTotalDelay;
  private double riseM;

  // A pressure waits for the end of its record, since bringing it to another height needs the
  // temperature.
  private double pressureHpa = NaN;
  private long pressureLine;
  private double temperatureC = Weather.standard(0).temperatureC();

  private RinexWeather(
      AsciiLines text, WeatherSeries series, BarometerHeight barometer, FileRemarks remarks) {
    this.barometer = barometer;
    this.text = text;
    this.series = series;
    this.remarks = remarks;
  }

  /** Adds a file's readings to a series. A header of another kind of RINEX file is an error. */
  public static void read(
      AsciiLines text, WeatherSeries series, BarometerHeight barometer, FileRemarks remarks)
      throws IOException {
    RinexWeather reader = new RinexWeather(text, series, barometer, remarks);
    for (String line = text.next(); line != null; line = text.next()) {
      if (line.contains("RINEX VERSION / TYPE")) {
        reader.header(line);
      } else if (!line.isBlank()) {
        reader.record(line);
      }
    }
    reader.endRecord();
    if (!reader.hasTotalDelay) {
      reader.parts.addTotalsTo(series, remarks);
    }
  }

  /** Files that were joined have a header each, and the order of their columns may differ. */
  private void header(String first) throws IOException {
    if (first.charAt(first.length() > 20 ? 20 : 0) != 'M') {
      throw new IllegalArgumentException("this RINEX file is not a meteorological one");
    }
    endRecord();
    riseM = 0;
    codes.clear();
    double count = NaN;
    for (String line = text.next(); line != null; line = text.next()) {
      if (line.indexOf("# / TYPES OF OBSERV") >= LABEL_COLUMN) {
        count = codes.isEmpty() ? Decimals.parse(line.substring(0, 6).strip()) : count;
        RecordTokens cells = new RecordTokens(line.substring(6, LABEL_COLUMN));
        IntStream.range(0, cells.size()).mapToObj(cells::text).forEach(codes::add);
      } else if (line.startsWith("PR SENSOR POS XYZ/H", 57)) {
        position(line);
      } else if (line.contains("END OF HEADER") && !codes.isEmpty()) {
        if (count != codes.size() || !codes.stream().allMatch(code -> code.length() == 2)) {
          throw new IllegalArgumentException(
              "'# / TYPES OF OBSERV' does not list as many types as it says, or is out of its"
                  + " columns");
        }
        nextCode = codes.size();
        return;
      }
    }
    throw new IllegalArgumentException("the header lacks '# / TYPES OF OBSERV' or 'END OF HEADER'");
  }

  private void position(String line) {
    double[] metres =
        IntStream.range(0, 4)
            .mapToDouble(i -> Decimals.parse(line.substring(14 * i, 14 * i + 14).strip()))
            .toArray();
    riseM =
        barometer.riseM(
            metres[0],
            metres[1],
            metres[2],
            metres[3],
            warning -> remarks.warn(text.number(), warning));
  }

  private void record(String line) {
    try {
      Matcher epoch = EPOCH.matcher(line);
      if (epoch.lookingAt()) {
        endRecord();
        RecordTokens fields = new RecordTokens(epoch.group());
        int[] parts = IntStream.range(0, 6).map(fields::integer).toArray();
        parts[0] += parts[0] > 99 ? 0 : parts[0] >= 80 ? 1900 : 2000;
        timeNs = TimeScale.GPS.toPosixNs(DayTime.timeNs(parts));
        nextCode = 0;
        values(line.substring(epoch.end()), 8);
      } else if (line.startsWith("    ") && nextCode < codes.size()) {
        values(line.substring(4), 10);
      } else {
        throw new IllegalArgumentException("not a record: " + quote(line));
      }
    } catch (IllegalArgumentException e) {
      nextCode = codes.size();
      remarks.complain(text.number(), MessageWording.cause(e));
    }
  }

  private void values(String cells, int most) {
    int count = Math.min(most, codes.size() - nextCode);
    int length = cells.stripTrailing().length();
    // Numbers end at the right of their columns, so anything else is cut off or shifted.
    if (length < count * VALUE_CHARS && (length % VALUE_CHARS != 0 || text.isCut())) {
      throw new IllegalArgumentException("the record is cut off, or out of its columns");
    }
    for (int i = 0; i < count; i++) {
      String code = codes.get(nextCode++);
      RecordTokens cell =
          new RecordTokens(
              i * VALUE_CHARS < length
                  ? cells.substring(i * VALUE_CHARS, (i + 1) * VALUE_CHARS)
                  : "");
      if ((CODES.containsKey(code) || code.equals("ZD") || code.equals("ZW")) && cell.size() > 0) {
        if (cell.size() > 1 || cell.line().endsWith(" ")) {
          throw new IllegalArgumentException("the record is out of its columns");
        }
        double value = cell.number(0);
        if (value > -999) {
          add(code, value);
        }
      }
    }
  }

  /** Delays are in millimetres, and zero where there is none. */
  private void add(String code, double value) {
    Quantity quantity = CODES.get(code);
    if (code.equals("ZD")) {
      parts.addDry(timeNs, value / 1000, text.number(), remarks);
    } else if (quantity == null) {
      parts.addWet(timeNs, value / 1000, text.number(), remarks);
    } else if (quantity == Quantity.PRESSURE) {
      pressureHpa = value;
      pressureLine = text.number();
    } else if (quantity != Quantity.ZENITH_DELAY) {
      temperatureC =
          quantity == Quantity.TEMPERATURE && !quantity.isImpossible(value) ? value : temperatureC;
      series.add(timeNs, quantity, value, text.number(), remarks);
    } else if (value != 0) {
      hasTotalDelay = true;
      series.add(timeNs, quantity, value / 1000, text.number(), remarks);
    }
  }

  private void endRecord() {
    boolean moves = riseM != 0 && !Quantity.PRESSURE.isImpossible(pressureHpa);
    series.add(
        timeNs,
        Quantity.PRESSURE,
        moves ? PressureReduction.aboveHpa(riseM, pressureHpa, temperatureC, 0) : pressureHpa,
        pressureLine,
        remarks);
    pressureHpa = NaN;
  }
}
