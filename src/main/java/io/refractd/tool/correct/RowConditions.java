package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.format.file.forecast.ForecastSeries;
import io.refractd.format.file.sounding.SoundingCatalogue;
import io.refractd.model.Model;
import io.refractd.model.PreparedModel;
import io.refractd.sample.Corrector;
import io.refractd.sample.frame.FrameFlag;
import io.refractd.sample.frame.QuantityValues;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.ReadingFaultListener;
import io.refractd.sample.weather.SelectedWeather;
import io.refractd.sample.weather.SurfaceWeather;
import io.refractd.sample.weather.WeatherSelector;
import io.refractd.sample.weather.WeatherSource;
import io.refractd.sample.weather.WeatherTransfer;
import io.refractd.sample.weather.ZeroReadingCheck;
import io.refractd.station.ElevationKind;
import io.refractd.station.Sensor;
import io.refractd.support.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a row is to be corrected with, from its own values and the settings.
 *
 * @param frequencyMhz a radar's, or NaN
 * @param surface the weather, on a clock that reads 0 at the row's time
 * @param usable false if there is no weather to correct with
 * @param refusals what was wrong with the row, though it still has a result
 * @param doubts what may be wrong with it
 */
public record RowConditions(
    Model model,
    Conditions conditions,
    double frequencyMhz,
    boolean geometric,
    AnglesAlone anglesAlone,
    SurfaceWeather surface,
    boolean usable,
    List<String> refusals,
    List<String> doubts) {
  /**
   * Works out the model, the site and the weather for a row.
   *
   * @param sensorName as the row names it, or empty
   * @param stationName picks among soundings from several stations; may be empty
   * @throws IllegalArgumentException if the row must be rejected
   */
  public static RowConditions of(
      QuantityValues row, String sensorName, String stationName, CorrectionSettings settings) {
    double wavelengthNm = row.get(Quantity.WAVELENGTH, settings.given().get(Quantity.WAVELENGTH));
    Sensor sensor = settings.sensorFor(sensorName, wavelengthNm);
    if (sensor != null && Double.isNaN(wavelengthNm)) {
      wavelengthNm = sensor.wavelengthNm();
    } else if (sensor != null && !sensor.isLaser()) {
      throw new IllegalArgumentException(sensor.name() + " is a radar, but a wavelength is given");
    }
    boolean laser = !Double.isNaN(wavelengthNm);
    Model model = settings.modelFor(sensor);
    String objection = model.name().objection(laser);
    if (objection != null) {
      throw new IllegalArgumentException(objection);
    }
    Remarks remarks = new Remarks(new ArrayList<>(), new ArrayList<>());
    Instant time = row.timeNs() == 0 ? null : Instant.EPOCH.plusNanos(row.timeNs());
    Sounding sounding =
        model.usesSoundings() ? sounding(row, time, stationName, settings, remarks) : null;
    QuantityValues reading = reading(row, settings.given());
    Site site = site(row, reading, sounding, settings, model, laser, remarks);

    boolean heightGuessed =
        Double.isNaN(settings.known(row, Quantity.HEIGHT))
            && (sounding == null || Double.isNaN(sounding.origin().heightM()));
    WeatherSelector selector =
        new WeatherSelector(settings.weather().atHeight(site.heightM(), heightGuessed), List.of());
    WeatherSource source = WeatherSource.stated();
    Weather launch = sounding == null ? null : sounding.surface();
    if (sounding != null
        && launch != null
        && Quantity.WEATHER.stream().noneMatch(q -> q != Quantity.ZENITH_DELAY && reading.has(q))
        && !(Math.abs(sounding.origin().heightM() - site.heightM()) > 5)) {
      Instant launched = sounding.time();
      long ageNs =
          time == null || launched == null ? 0 : Duration.between(launched, time).toNanos();
      selector.accept(0, source, QuantityValues.of(launch), -ageNs, remarks);
    }
    selector.accept(0, source, reading, 0, remarks);
    SelectedWeather weather = selector.choose(0, 0).weather();
    SurfaceWeather surface = weather.surface(model, laser, 0, 0);
    if (FrameFlag.DOUBTFUL_WEATHER.isIn(surface.flags())) {
      weather.doubts().forEach(remarks::doubted);
    }
    boolean usable = !FrameFlag.NO_WEATHER.isIn(surface.flags()) || settings.hasFallback();
    if (!usable) {
      String noLog = settings.log().isEmpty() ? "" : ", and --weather has none within a day";
      String refusal = "no weather that " + model.name() + " can use" + noLog;
      remarks.refusals().add(refusal + "; see --standard-weather");
    }
    ForecastSeries.Air forecast = forecast(model, site, time, settings, remarks);
    if (forecast != null && time != null) {
      sounding = forecast.orFresh(sounding, time);
      surface = surface.orWith(forecast.gradients(wavelengthNm));
    }
    if (!laser && !Double.isNaN(surface.weather().refractivityN()) && sounding != null) {
      remarks.doubted("a bare refractivity gets CRPL air, so the sounding is not used");
    }
    boolean geometric =
        settings.elevation() != null
            ? settings.elevation() == ElevationKind.GEOMETRIC
            : sensor != null && sensor.geometric();
    WeatherTransfer transfer = settings.transfer(site, sensor);
    surface = transfer.apply(surface, laser);
    Conditions conditions = new Conditions(transfer.to(), surface.weather(), wavelengthNm);
    return new RowConditions(
        model,
        model.usesSoundings() ? conditions.at(time, sounding) : conditions,
        laser ? NaN : frequencyMhz(row, sensor, site, settings, remarks),
        geometric,
        settings.anglesAloneFor(sensor),
        surface,
        usable,
        remarks.refusals(),
        remarks.doubts());
  }

  private static ForecastSeries.@Nullable Air forecast(
      Model model,
      Site site,
      @Nullable Instant time,
      CorrectionSettings settings,
      Remarks remarks) {
    return model.usesSoundings() && !settings.weatherModels().isEmpty()
        ? settings.weatherModels().at(site, time, remarks::doubted)
        : null;
  }

  private static double frequencyMhz(
      QuantityValues row,
      @Nullable Sensor sensor,
      Site site,
      CorrectionSettings settings,
      Remarks remarks) {
    double configured = sensor == null ? NaN : sensor.frequencyMhz();
    double mhz = row.get(Quantity.FREQUENCY, settings.given().get(Quantity.FREQUENCY, configured));
    if (!Double.isNaN(mhz)) {
      if (!settings.ionosphere().isEmpty() && Double.isNaN(site.longitudeDeg())) {
        remarks.doubted("the ionosphere's files need the site's latitude and longitude");
      }
      return Quantity.FREQUENCY.require(mhz);
    }
    if (!settings.ionosphere().isEmpty() || settings.given().has(Quantity.VERTICAL_TEC)) {
      remarks.doubted("there is no frequency_mhz, so the ionosphere is left in the ranges");
    }
    return NaN;
  }

  Corrector corrector(PreparedModel prepared) {
    return new Corrector(model.name(), prepared, geometric);
  }

  private static @Nullable Sounding sounding(
      QuantityValues row,
      @Nullable Instant time,
      String stationName,
      CorrectionSettings settings,
      Remarks remarks) {
    if (settings.soundings().isEmpty()) {
      return null;
    }
    Sounding sounding =
        settings
            .soundings()
            .latest(
                stationName,
                settings.known(row, Quantity.LATITUDE),
                settings.known(row, Quantity.LONGITUDE),
                time);
    String doubt =
        sounding == null
            ? "no sounding from near the site is from the week before this row, so the climate is"
                + " used"
            : time == null && sounding.time() != null
                ? "there is no time, so the sounding of " + sounding.time() + " is taken as fresh"
                : null;
    Stream.of(doubt, sounding == null ? null : SoundingCatalogue.shortcoming(sounding))
        .filter(Objects::nonNull)
        .forEach(remarks::doubted);
    return sounding;
  }

  /** A radar's site may be guessed, but a laser's must be known, as it measures to millimetres. */
  private static Site site(
      QuantityValues row,
      QuantityValues reading,
      @Nullable Sounding sounding,
      CorrectionSettings settings,
      Model model,
      boolean laser,
      Remarks remarks) {
    double latitudeDeg = settings.known(row, Quantity.LATITUDE);
    double heightM = settings.known(row, Quantity.HEIGHT);
    if (sounding != null) {
      latitudeDeg = Double.isNaN(latitudeDeg) ? sounding.origin().latitudeDeg() : latitudeDeg;
      heightM = Double.isNaN(heightM) ? sounding.origin().heightM() : heightM;
    }
    if (model.needsSite() && Double.isNaN(latitudeDeg + heightM)) {
      String advice = "give --latitude-deg and --height-m, columns, or --config";
      if (laser) {
        throw new IllegalArgumentException(
            model.name() + " needs the site: " + advice + "; for a tracking file, --stations");
      }
      if (!reading.has(Quantity.REFRACTIVITY)) {
        remarks.doubted(
            "the site is guessed (45 degrees; its height from the pressure); " + advice);
      }
    }
    double hpa = reading.get(Quantity.PRESSURE);
    double guessM =
        model.needsSite() && hpa < 1013.25 && hpa > 320
            ? 44_331 * (1 - Math.pow(hpa / 1013.25, 0.190263))
            : 0;
    return new Site(
        Double.isNaN(latitudeDeg) ? 45 : latitudeDeg,
        Double.isNaN(heightM) ? guessM : heightM,
        Double.isNaN(latitudeDeg) ? NaN : settings.known(row, Quantity.LONGITUDE));
  }

  /** An option fills a gap in a row, unless the row gives the same thing in another form. */
  private static QuantityValues reading(QuantityValues row, QuantityValues given) {
    QuantityValues reading = new QuantityValues();
    for (Quantity quantity : Quantity.READINGS) {
      boolean outranked =
          Quantity.MOISTURE.contains(quantity)
              ? row.hasAny(Quantity.MOISTURE)
              : quantity == Quantity.REFRACTIVITY && row.has(Quantity.PRESSURE);
      reading.set(quantity, row.get(quantity, outranked ? NaN : given.get(quantity)));
      // Zeros in a row with a time suggest a dead sensor. With no time, they may be a test case.
      boolean dead = row.timeNs() != 0 && ZeroReadingCheck.gave(row, quantity);
      reading.suspect(
          quantity, dead ? ZeroReadingCheck.suspicion(quantity) : row.suspicion(quantity));
    }
    return reading;
  }

  private record Remarks(List<String> refusals, List<String> doubts)
      implements ReadingFaultListener {
    /** A bad humidity or zenith delay is only left out. Any other bad value rejects the row. */
    @Override
    public void refused(Quantity quantity, String cause) {
      if (!Quantity.MOISTURE.contains(quantity) && !Quantity.GNSS.contains(quantity)) {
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
