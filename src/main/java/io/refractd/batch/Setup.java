package io.refractd.batch;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.config.Elevation;
import io.refractd.config.Sensor;
import io.refractd.config.Station;
import io.refractd.engine.Corrector;
import io.refractd.engine.Surface;
import io.refractd.engine.WeatherState;
import io.refractd.frame.Flag;
import io.refractd.frame.Values;
import io.refractd.model.Conditions;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A model prepared for one row's sensor, site and weather. It serves the next rows for as long as
 * those stay the same.
 *
 * @param refusals what was wrong with the row, though it still has a result
 * @param doubts what may be wrong with it
 * @param usable false if there is no weather to correct with
 */
record Setup(
    Values row,
    String sensor,
    ModelName model,
    Corrector corrector,
    int weatherFlags,
    boolean usable,
    List<String> refusals,
    List<String> doubts) {

  private static final List<Quantity> CONDITIONS =
      Stream.concat(
              Quantity.WEATHER.stream(),
              Stream.of(Quantity.LATITUDE, Quantity.HEIGHT, Quantity.WAVELENGTH))
          .toList();

  /**
   * Prepares for a row.
   *
   * @throws IllegalArgumentException if the row must be rejected
   */
  static Setup of(Values row, String sensorName, Settings settings) {
    double wavelengthNm = row.get(Quantity.WAVELENGTH, settings.given().get(Quantity.WAVELENGTH));
    Sensor sensor = settings.sensorFor(sensorName, wavelengthNm);
    if (sensor != null && Double.isNaN(wavelengthNm)) {
      wavelengthNm = sensor.wavelengthNm();
    } else if (sensor != null && !sensor.isLaser()) {
      throw new IllegalArgumentException(sensor.name() + " is a radar, but a wavelength is given");
    }
    boolean laser = !Double.isNaN(wavelengthNm);
    Model model = settings.modelFor(sensor, laser);
    String objection = model.name().objection(laser);
    if (objection != null) {
      throw new IllegalArgumentException(objection);
    }
    Site site = site(row, settings, model.name());
    Station station = settings.station();
    WeatherState weather =
        new WeatherState(
            station != null && station.weather().fallbackGiven()
                ? station.weather().fallback()
                : Weather.standard(site.heightM()),
            0);
    Remarks remarks = new Remarks(new ArrayList<>(), new ArrayList<>());
    weather.accept(reading(row, settings.given()), 0, remarks);
    Surface surface = weather.surface(model.name(), laser, 0);
    boolean usable = !Flag.NO_WEATHER.isIn(surface.flags()) || settings.hasFallback();
    if (!usable) {
      remarks
          .refusals()
          .add("no weather that " + model.name() + " can use; see --standard-weather");
    }
    boolean geometric =
        settings.elevation() != null
            ? settings.elevation() == Elevation.GEOMETRIC
            : sensor != null && sensor.geometric();
    return new Setup(
        row,
        sensorName,
        model.name(),
        new Corrector(model, new Conditions(site, surface.weather(), wavelengthNm), geometric),
        surface.flags(),
        usable,
        remarks.refusals(),
        remarks.doubts());
  }

  boolean suits(Values nextRow, String nextSensor) {
    return sensor.equals(nextSensor) && row.agrees(nextRow, CONDITIONS);
  }

  private static Site site(Values row, Settings settings, ModelName model) {
    Station station = settings.station();
    Values given = settings.given();
    double latitudeDeg = row.get(Quantity.LATITUDE, given.get(Quantity.LATITUDE));
    double heightM = row.get(Quantity.HEIGHT, given.get(Quantity.HEIGHT));
    if (station == null && model.needsSite() && Double.isNaN(latitudeDeg + heightM)) {
      throw new IllegalArgumentException(
          model + " needs the site: give --latitude-deg and --height-m, columns, or --config");
    }
    Site rest = station == null ? new Site(45, 0) : station.site();
    return new Site(
        Double.isNaN(latitudeDeg) ? rest.latitudeDeg() : latitudeDeg,
        Double.isNaN(heightM) ? rest.heightM() : heightM);
  }

  /** An option fills a gap in a row, but never outranks what the row says in another way. */
  private static Values reading(Values row, Values given) {
    Values reading = new Values();
    for (Quantity quantity : Quantity.WEATHER) {
      boolean outranked =
          Quantity.MOISTURE.contains(quantity)
              ? row.hasAny(Quantity.MOISTURE)
              : quantity == Quantity.REFRACTIVITY && row.has(Quantity.PRESSURE);
      reading.set(quantity, row.get(quantity, outranked ? NaN : given.get(quantity)));
    }
    return reading;
  }

  private record Remarks(List<String> refusals, List<String> doubts)
      implements WeatherState.Objections {
    /** A row can do without its humidity; with the wrong pressure, the file needs mending. */
    @Override
    public void refused(Quantity quantity, String cause) {
      if (!Quantity.MOISTURE.contains(quantity) && quantity != Quantity.ZENITH_DELAY) {
        throw new IllegalArgumentException(cause);
      }
      refusals.add(cause);
    }

    @Override
    public void doubted(String cause) {
      doubts.add(cause);
    }
  }
}
