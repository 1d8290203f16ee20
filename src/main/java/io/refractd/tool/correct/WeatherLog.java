package io.refractd.tool.correct;

import io.refractd.air.Site;
import io.refractd.air.Vapour;
import io.refractd.air.Weather;
import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.csv.HeadingMap;
import io.refractd.format.file.FileKind;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.WeatherSeries;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.format.file.gnss.TroposphereFile;
import io.refractd.format.file.rinex.BarometerHeight;
import io.refractd.format.file.rinex.RinexWeather;
import io.refractd.format.file.tdm.TdmFile;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.PressureReduction;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The readings of the files given as {@code --weather}.
 *
 * @param riseM how far the instrument is above the barometer
 * @param gnss which station to take from a GNSS file, and where its delays are wanted
 * @param masts the logs of the sensors that have their own weather, which this one does not serve
 */
public record WeatherLog(
    WeatherSeries series,
    double riseM,
    BarometerHeight barometer,
    GnssRequest gnss,
    List<Mast> masts) {
  /**
   * One sensor's own log. If it {@code isChosen}, it gets the readings and the rows that name no
   * sensor.
   */
  record Mast(Sensor sensor, boolean isChosen, WeatherLog log) {}

  /**
   * A log that no file has been added to yet.
   *
   * @param heightM the instrument's height, or NaN. It is never one from {@code --stations}, which
   *     is above the ellipsoid and may be 100 m off.
   * @param barometerHeightM if null, the station file says where the barometer is
   */
  public static WeatherLog empty(
      WeatherPolicy policy, double heightM, @Nullable Double barometerHeightM, GnssRequest gnss) {
    if (barometerHeightM != null && Double.isNaN(heightM)) {
      throw new IllegalArgumentException(
          "--barometer-height-m needs the instrument's height: give --height-m or --config");
    }
    double riseM =
        barometerHeightM != null
            ? -PressureReduction.requireAboveM(barometerHeightM, heightM)
            : -policy.barometerAboveM();
    boolean stated = barometerHeightM != null || riseM != 0;
    return new WeatherLog(
        new WeatherSeries(policy),
        riseM,
        new BarometerHeight(heightM - riseM, stated, gnss.place()),
        gnss,
        List.of());
  }

  /**
   * As {@link #empty}, with a log for each of a station's masts.
   *
   * @param sensor the one that the options choose, or empty
   */
  public static WeatherLog empty(
      WeatherPolicy policy,
      @Nullable StationSetup station,
      String sensor,
      @Nullable Double barometerHeightM,
      GnssRequest gnss) {
    List<Mast> masts = new ArrayList<>();
    for (Sensor one : station == null ? List.<Sensor>of() : station.sensors()) {
      if (station != null && one.hasMast()) {
        Site site = one.siteAt(station.site());
        boolean isChosen = station.isChosen(one, sensor);
        GnssRequest there =
            new GnssRequest(
                gnss.station(), site.latitudeDeg(), site.longitudeDeg(), site.heightM());
        masts.add(
            new Mast(
                one,
                isChosen,
                empty(
                    policy.atMast(site),
                    site.heightM(),
                    isChosen ? barometerHeightM : null,
                    there)));
      }
    }
    boolean isMasts = masts.stream().anyMatch(Mast::isChosen);
    WeatherLog own = empty(policy, gnss.heightM(), isMasts ? null : barometerHeightM, gnss);
    return new WeatherLog(own.series, own.riseM, own.barometer, gnss, masts);
  }

  /**
   * Adds a RINEX, SINEX_TRO, TDM or CSV file.
   *
   * @throws IllegalArgumentException if it is none of these, or holds no weather
   */
  void read(RereadableInput input, HeadingMap headings, FileRemarks remarks) throws IOException {
    long before = count();
    WeatherLog to = of("");
    FileKind kind = FileKind.of(input.bytes());
    switch (kind) {
      case RINEX -> RinexWeather.read(input.text(), to.series, to.barometer, remarks);
      case TDM -> TdmFile.readWeather(input, to.series, remarks);
      case SINEX_TRO ->
          TroposphereFile.read(input.bytes(), to.gnss, remarks)
              .forEach(reading -> to.series.add(reading, remarks));
      case CSV ->
          readTable(
              CsvFile.open(new LineReader(TextDecoding.reader(input.bytes())), headings), remarks);
      default ->
          throw new IllegalArgumentException(
              "this is " + kind + ", and --weather takes RINEX, SINEX_TRO, TDM or CSV");
    }
    if (count() == before) {
      throw new IllegalArgumentException("it holds no usable weather");
    }
    series.screen(remarks);
    masts.forEach(mast -> mast.log.series.screen(remarks));
  }

  boolean isEmpty() {
    return count() == 0;
  }

  /**
   * Gives a row of a sensor, which may be unnamed, the weather that it lacks. Returns that
   * weather's age.
   */
  public long fill(QuantityValues row, String sensor) {
    return of(sensor).fill(row);
  }

  private long count() {
    return series.count() + masts.stream().mapToLong(mast -> mast.log.series.count()).sum();
  }

  private WeatherLog of(String sensor) {
    for (int i = 0; i < masts.size(); i++) {
      Mast mast = masts.get(i);
      if (sensor.isEmpty() ? mast.isChosen : mast.sensor.isCalled(sensor)) {
        return mast.log;
      }
    }
    return this;
  }

  private long fill(QuantityValues row) {
    if (series.count() == 0 || row.timeNs() == 0) {
      return 0;
    }
    boolean hadPressure = row.has(Quantity.PRESSURE);
    long ageNs = series.fill(row, row.timeNs());
    if (!hadPressure && row.has(Quantity.PRESSURE) && riseM != 0) {
      Weather standard = Weather.standard(0);
      Weather air =
          new Weather(
              row.get(Quantity.PRESSURE),
              row.get(Quantity.TEMPERATURE, standard.temperatureC()),
              Math.min(100, row.get(Quantity.HUMIDITY, standard.humidityPct())));
      row.set(
          Quantity.PRESSURE,
          PressureReduction.aboveHpa(
              riseM, air.pressureHpa(), air.temperatureC(), Vapour.pressureHpa(air)));
    }
    return ageNs;
  }

  private void readTable(CsvFile file, FileRemarks remarks) throws IOException {
    ColumnLayout columns = file.columns();
    columns.warnings().forEach(text -> remarks.warn(0, text));
    if (!columns.hasTime() || Quantity.READINGS.stream().noneMatch(columns::has)) {
      throw new IllegalArgumentException(
          "a table of weather needs a time column, and others such as pressure_hpa");
    }
    List<Quantity> given = Quantity.READINGS.stream().filter(columns::has).toList();
    QuantityValues values = new QuantityValues();
    CsvFile.Row row = new CsvFile.Row();
    int sensorIndex = masts.isEmpty() ? -1 : columns.indexOf("sensor");
    while (file.cut(row, true)) {
      try {
        if (!(file.acceptsPlain() && file.readPlain(row, values) && values.timeNs() > 0)) {
          if (!file.isData(row)) {
            continue;
          }
          file.read(row, values)
              .timeNs(
                  columns
                      .timeNs(row.fields())
                      .orElseThrow(() -> new IllegalArgumentException("the time is missing")));
        }
        WeatherSeries to = of(sensorIndex < 0 ? "" : row.fields().get(sensorIndex)).series;
        for (Quantity quantity : given) {
          to.add(values.timeNs(), quantity, values.get(quantity), row.line(), remarks);
        }
      } catch (IllegalArgumentException e) {
        remarks.complain(row.line(), MessageWording.cause(e));
      }
    }
  }
}
