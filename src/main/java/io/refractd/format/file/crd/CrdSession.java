package io.refractd.format.file.crd;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.WeatherSeries;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One session's header, weather and angles, gathered from wherever in the session they are. */
final class CrdSession {
  private static final long SAME_PASS_NS = 60 * DayTime.NS_PER_S;

  private record Direction(long timeNs, double azimuthDeg, double elevationDeg, boolean isTrue) {}

  final SessionHeader header;
  private final Map<String, Double> wavelengthsNm;
  private final WeatherSeries weather = new WeatherSeries();
  private final AngleSeries apparent = new AngleSeries(AntennaMount.AZ_EL, false);
  private final AngleSeries geometric = new AngleSeries(AntennaMount.AZ_EL, true);
  private @Nullable Direction lastDirection;

  CrdSession(SessionHeader header, Map<String, Double> wavelengthsNm) {
    this.header = header;
    this.wavelengthsNm = wavelengthsNm;
  }

  void addWeather(RecordTokens record, long line, FileRemarks remarks) {
    long timeNs = header.timeNs(record);
    weather.add(timeNs, Quantity.PRESSURE, record.optional(2), line, remarks);
    weather.add(timeNs, Quantity.TEMPERATURE, Unit.K.toStandard(record.optional(3)), line, remarks);
    weather.add(timeNs, Quantity.HUMIDITY, record.optional(4), line, remarks);
  }

  void screenWeather(FileRemarks remarks) {
    weather.screen(remarks);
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
        && Math.abs(header.startNs() - last.timeNs()) <= SAME_PASS_NS) {
      add(last);
    }
  }

  private void add(Direction direction) {
    (direction.isTrue() ? geometric : apparent)
        .add(direction.timeNs(), direction.azimuthDeg(), direction.elevationDeg());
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
    lastDirection =
        new Direction(header.timeNs(record), azimuthDeg, elevationDeg, record.integer(6) == 0);
    add(lastDirection);
  }

  /** Reads a record 10 or 11. */
  RangeObservation range(RecordTokens record, long line) {
    long timeNs = header.timeNs(record);
    double flightS = record.number(2);
    int event = record.integer(4);
    int legs = header.legs(event);
    double rangeM = legs == 0 ? NaN : flightS * Unit.LIGHT_MPS / legs;
    if (Quantity.RANGE.isImpossible(rangeM)) {
      throw new IllegalArgumentException(quote(record.text(2)) + " is not a time of flight");
    }
    QuantityValues values =
        new QuantityValues()
            .set(Quantity.RANGE, rangeM)
            .set(Quantity.WAVELENGTH, wavelengthsNm.getOrDefault(record.text(3), NaN));
    String obstacle = null;
    if (legs == 0) {
      obstacle =
          "range type "
              + header.rangeType()
              + " with epoch event "
              + event
              + " is not a time of flight";
    } else if (!values.has(Quantity.WAVELENGTH)) {
      obstacle = "no C0 record gives the wavelength of " + quote(record.text(3));
    }
    long legNs = legs == 0 ? 0 : Math.round(flightS / legs * DayTime.NS_PER_S);
    return new RangeObservation(
            line,
            header.station(),
            header.target(),
            values.timeNs(timeNs),
            event == 0 ? -legNs : event == 2 ? legNs : 0,
            header.corrected() ? Sample.RANGE_IS_CORRECTED : 0,
            null,
            weather.fill(values, timeNs),
            obstacle,
            false,
            RangeObservation.Count.INSTANT)
        .pointed(
            AngleSeries.Pointing.better(geometric.at(timeNs, rangeM), apparent.at(timeNs, rangeM)));
  }
}
