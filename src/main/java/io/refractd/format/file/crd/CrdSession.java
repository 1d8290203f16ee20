package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.AngleSeries.Refraction;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One session's header, weather and angles, gathered from wherever in the session they are. */
final class CrdSession {
  private static final long SAME_PASS_NS = 60 * DayTime.NS_PER_S;

  private record Direction(
      long taiNs, double azimuthDeg, double elevationDeg, Refraction refraction) {}

  private record Reading(
      long line, long ofDayNs, double pressureHpa, double temperatureK, double humidityPct) {}

  final SessionHeader header;
  final SessionClock clock;

  /** Whether a comment of ours says that the instrument's errors are out of its ranges. */
  boolean isCalibrated;

  private final Map<String, Double> wavelengthsNm;
  private final WeatherSeries weather;
  private final ScratchFile scratch;

  /** The fields of each reading whose day the later ranges must settle. */
  private final PagedLongs undated;

  private final Map<Refraction, AngleSeries> angles = new EnumMap<>(Refraction.class);
  private List<AngleSeries> allAngles = List.of();
  private final Set<String> doubtedConfigurations = new HashSet<>();
  private @Nullable Direction lastDirection;

  CrdSession(SessionHeader header, Map<String, Double> wavelengthsNm, ScratchFile scratch) {
    this.scratch = scratch;
    weather = new WeatherSeries(scratch);
    undated = new PagedLongs(scratch);
    this.header = header;
    this.wavelengthsNm = wavelengthsNm;
    clock = new SessionClock(header);
  }

  boolean hasConfiguration(String name) {
    return wavelengthsNm.containsKey(name);
  }

  void addWeather(RecordTokens record, long line, FileRemarks remarks) {
    Reading reading =
        new Reading(
            line,
            record.timeOfDayNs(1),
            record.optional(2),
            record.optional(3),
            record.optional(4));
    if (clock.isSettled(reading.ofDayNs())) {
      add(reading, remarks);
    } else {
      undated.add(line).add(reading.ofDayNs()).addDouble(reading.pressureHpa());
      undated.addDouble(reading.temperatureK()).addDouble(reading.humidityPct());
    }
  }

  private void add(Reading reading, FileRemarks remarks) {
    long timeNs = TimeScale.TAI.toPosixNs(clock.taiNs(reading.ofDayNs()));
    long line = reading.line();
    weather.add(timeNs, Quantity.PRESSURE, reading.pressureHpa(), line, remarks);
    weather.add(
        timeNs, Quantity.TEMPERATURE, Unit.K.toStandard(reading.temperatureK()), line, remarks);
    weather.add(timeNs, Quantity.HUMIDITY, reading.humidityPct(), line, remarks);
  }

  /** Reads a record 50, whose last two grades are for a marginal signal and for none. */
  void addStatistics(RecordTokens record) {
    if (record.size() > 6 && record.text(6).matches("[45]") && hasConfiguration(record.text(1))) {
      doubtedConfigurations.add(record.text(1));
    }
  }

  /** To be called after the last record. */
  void finish(FileRemarks remarks) {
    for (long at = 0; at < undated.size(); at += 5) {
      add(
          new Reading(
              undated.get(at),
              undated.get(at + 1),
              undated.getDouble(at + 2),
              undated.getDouble(at + 3),
              undated.getDouble(at + 4)),
          remarks);
    }
    weather.screen(remarks);
    allAngles = List.copyOf(angles.values());
  }

  /**
   * Takes over the previous session's last direction. Some stations cut a pass into sessions of one
   * angle each, and two are needed for a rate.
   */
  void follow(CrdSession before) {
    Direction last = before.lastDirection;
    if (last != null
        && before.header.station().equals(header.station())
        && before.header.target().equals(header.target())
        && Math.abs(TimeScale.UTC.toTaiNs(header.startNs()) - last.taiNs()) <= SAME_PASS_NS) {
      add(last);
    }
  }

  private void add(Direction direction) {
    angles
        .computeIfAbsent(
            direction.refraction(),
            refraction -> new AngleSeries(AntennaMount.AZ_EL, refraction, scratch))
        .add(direction.taiNs(), direction.azimuthDeg(), direction.elevationDeg());
  }

  void addAngles(RecordTokens record) {
    double azimuthDeg = record.optional(2);
    double elevationDeg = record.optional(3);
    if (Double.isNaN(elevationDeg) || (azimuthDeg == 0 && elevationDeg == 0)) {
      return;
    }
    if (Quantity.ELEVATION.isImpossible(elevationDeg)) {
      throw new IllegalArgumentException(Quantity.ELEVATION.complaint(elevationDeg));
    }
    // The flag is called "refraction corrected", but 1 means that refraction is included.
    double flag = record.optional(6);
    Refraction refraction =
        flag == 1 ? Refraction.INCLUDED : flag == 0 ? Refraction.REMOVED : Refraction.UNKNOWN;
    clock.cover(record.timeOfDayNs(1));
    lastDirection =
        new Direction(clock.taiNs(record.timeOfDayNs(1)), azimuthDeg, elevationDeg, refraction);
    add(lastDirection);
  }

  /** Reads a record 10 or 11. */
  RangeObservation range(RecordTokens record, long line) {
    long taiNs = clock.taiNs(record.timeOfDayNs(1));
    long timeNs = TimeScale.TAI.toPosixNs(taiNs);
    double flightS = record.number(2);
    int event = record.integer(4);
    int legs = header.legs(event);
    double rangeM = legs == 0 ? NaN : flightS * Unit.LIGHT_MPS / legs;
    if (Quantity.RANGE.isImpossible(rangeM)) {
      throw new IllegalArgumentException(quote(record.text(2)) + " is not a time of flight");
    }
    String configuration = record.text(3);
    QuantityValues values =
        new QuantityValues()
            .set(Quantity.RANGE, rangeM)
            .set(Quantity.WAVELENGTH, wavelengthsNm.getOrDefault(configuration, NaN));
    String obstacle = null;
    if (legs == 0) {
      obstacle =
          "range type "
              + header.rangeType()
              + " with epoch event "
              + event
              + " is not a time of flight";
    } else if (!values.has(Quantity.WAVELENGTH)) {
      obstacle = "no C0 record gives the wavelength of " + quote(configuration);
    }
    long legNs = legs == 0 ? 0 : Math.round(flightS / legs * DayTime.NS_PER_S);
    boolean doubted = header.doubted() || doubtedConfigurations.contains(configuration);
    String filter = record.tag().equals("10") && record.size() > 5 ? record.text(5) : "";
    AngleSeries.Pointing pointing = null;
    for (int i = 0; i < allAngles.size(); i++) {
      pointing = AngleSeries.Pointing.better(pointing, allAngles.get(i).at(taiNs, rangeM));
    }
    return new RangeObservation(
            line,
            header.station(),
            header.target(),
            values.timeNs(timeNs),
            event == 0 ? -legNs : event == 2 ? legNs : 0,
            (header.corrected() ? Sample.RANGE_IS_CORRECTED : 0)
                | (isCalibrated ? Sample.RANGE_IS_CALIBRATED : 0)
                | (doubted ? Sample.DOUBTED : 0),
            null,
            weather.fill(values, timeNs),
            obstacle,
            false,
            RangeObservation.Count.INSTANT,
            RangeObservation.isLeapSecond(taiNs),
            filter.equals("1") ? "noise" : filter.equals("2") ? "data" : "")
        .pointed(pointing);
  }
}
