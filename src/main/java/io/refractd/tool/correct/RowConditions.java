package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.atmosphere.Air;
import io.refractd.atmosphere.Contribution;
import io.refractd.atmosphere.Knowledge;
import io.refractd.atmosphere.Occasion;
import io.refractd.atmosphere.source.SoundingSource;
import io.refractd.atmosphere.surface.ReadingFaultListener;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.atmosphere.surface.WeatherSelector;
import io.refractd.atmosphere.surface.WeatherSource;
import io.refractd.format.file.WeatherSeries;
import io.refractd.model.Model;
import io.refractd.sample.FrameFlag;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.sample.weather.ZeroReadingCheck;
import io.refractd.support.text.DayTime;
import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a row is to be corrected with, from its own values and the settings.
 *
 * @param air with its weather on a clock that reads 0 at a file's row
 * @param usable false if there is no weather to correct with
 * @param refusals what was wrong with the row, though it still has a result
 * @param doubts what may be wrong with it
 */
public record RowConditions(Air air, boolean usable, List<String> refusals, List<String> doubts) {
  /** Until this age, a log's zenith delay outranks an option's or a journal's. */
  private static final long CURRENT_NS = TimeUnit.HOURS.toNanos(1);

  /**
   * Works out the model, the site and the weather for a row.
   *
   * @param sensorName as the row names it, or empty
   * @param stationName picks among soundings from several stations; may be empty
   * @param recorded what a journal knew, which the row and the settings outrank; null for a file
   * @throws IllegalArgumentException if the row must be rejected
   */
  public static RowConditions of(
      QuantityValues row,
      String sensorName,
      String stationName,
      CorrectionSettings settings,
      @Nullable Knowledge recorded) {
    double wavelengthNm = row.get(Quantity.WAVELENGTH, settings.given().get(Quantity.WAVELENGTH));
    Sensor chosen = settings.sensorFor(sensorName, wavelengthNm);
    refuse(chosen == null ? null : chosen.objection(wavelengthNm));
    wavelengthNm =
        chosen != null && Double.isNaN(wavelengthNm) ? chosen.wavelengthNm() : wavelengthNm;
    boolean laser = !Double.isNaN(wavelengthNm);
    Model model = settings.modelFor(chosen);
    refuse(model.name().objection(laser));

    Remarks remarks = new Remarks(new ArrayList<>(), new ArrayList<>());
    Instant time =
        row.timeNs() == 0 ? null : Instant.ofEpochSecond(row.timeNs() / DayTime.NS_PER_S);
    Sounding.Origin origin =
        origin(
            row, model.usesSoundings() ? settings.soundings() : null, stationName, time, settings);
    QuantityValues reading = reading(row, settings.givenFor(chosen, sensorName));
    Site site = settings.grounded(site(origin, reading, model, laser, remarks), row);
    Occasion then =
        recorded == null ? new Occasion("", site, time, 0, 0, true) : recorded.occasion();
    long nowNs = then.nowNs() + staleNs(reading);
    Occasion occasion =
        new Occasion(stationName, site, then.time(), nowNs, then.tagNs(), model.usesSoundings());

    WeatherPolicy policy = settings.weather().at(site, Double.isNaN(origin.heightM()));
    if (recorded == null || !settings.log().isEmpty()) {
      policy = policy.staleAfter(Math.max(policy.maxAgeNs(), WeatherSeries.MAX_AGE_NS));
    }
    Sensor sensor = settings.changed(chosen, wavelengthNm, row, site);
    List<WeatherReading> before =
        recorded == null
            ? List.of()
            : sensor.hasMast()
                ? recorded.masts().getOrDefault(sensor.id(), List.of())
                : (chosen == null ? recorded : recorded.forSensor(chosen)).measured().readings();
    if (reading.has(Quantity.REFRACTIVITY)
        && !reading.hasAny(Quantity.USUAL)
        && !laser
        && model.acceptsRefractivity()) {
      // A refractivity that is given for a replay is meant to replace the recorded weather.
      before = before.stream().filter(one -> !Quantity.USUAL.contains(one.kind())).toList();
    }
    keepYounger(reading, before, occasion);
    WeatherSelector selector =
        new WeatherSelector(sensor.hasMast() ? policy.atMast(sensor.siteAt(site)) : policy, before);
    selector.accept(0, WeatherSource.stated(), reading, occasion.nowNs(), remarks);
    SelectedWeather measured =
        selector.chooseOnce(occasion.nowNs(), occasion.tagNs()).aged(reading);
    List<Contribution> earlier = recorded == null ? List.of() : unlessGiven(recorded, reading);
    SelectedWeather atStation =
        sensor.hasMast()
            ? new SelectedWeather(
                recorded == null ? List.of() : recorded.measured().readings(), policy)
            : measured;
    Knowledge known =
        settings
            .resolver()
            .know(occasion, atStation, earlier, remarks::doubted)
            .withMasts(sensor.hasMast() ? Map.of(sensor.id(), measured.readings()) : Map.of());
    Air air = known.airFor(sensor);

    refuse(air.conditions().site().objection());
    boolean usable =
        !FrameFlag.NO_WEATHER.isIn(air.surface().flags())
            || settings.hasFallback()
            || recorded != null;
    if (!usable) {
      remarks.refusals().add(noWeather(sensor, settings));
    }
    doubt(known.forSensor(sensor), air, remarks);
    return new RowConditions(air, usable, remarks.refusals(), remarks.doubts());
  }

  /**
   * The sample's own clock holds the weather's age, which the air must see too; but not a zenith
   * delay's.
   */
  private static long staleNs(QuantityValues reading) {
    return Quantity.WEATHER.stream()
        .filter(one -> one != Quantity.ZENITH_DELAY)
        .mapToLong(reading::ageNs)
        .max()
        .orElse(0);
  }

  private static String noWeather(Sensor sensor, CorrectionSettings settings) {
    String noLog = settings.log().isEmpty() ? "" : ", and --weather has none within a day";
    String advice =
        sensor.hasMast()
            ? sensor.name()
                + " has its own mast, so give its weather in its rows, in a --weather table with a"
                + " sensor column, or with --sensor"
            : "see --standard-weather";
    return "no weather that " + sensor.model().name() + " can use" + noLog + "; " + advice;
  }

  /** An old zenith delay or gradient does not displace a younger one that a journal has. */
  private static void keepYounger(
      QuantityValues reading, List<WeatherReading> recorded, Occasion now) {
    for (WeatherReading one : recorded) {
      if (Quantity.GNSS.contains(one.kind())
          && reading.ageNs(one.kind())
              >= Math.max(CURRENT_NS, one.ageNs(now.nowNs(), now.tagNs()))) {
        reading.set(one.kind(), NaN);
      }
    }
  }

  private static void refuse(@Nullable String objection) {
    if (objection != null) {
      throw new IllegalArgumentException(objection);
    }
  }

  private static List<Contribution> unlessGiven(Knowledge recorded, QuantityValues given) {
    return recorded.contributions().stream()
        .map(
            one ->
                one.withReadings(
                    one.readings().stream()
                        .filter(
                            old ->
                                !given.has(old.quantity())
                                    || given.ageNs(old.quantity()) >= CURRENT_NS)
                        .toList()))
        .toList();
  }

  private static void doubt(Knowledge known, Air air, Remarks remarks) {
    if (FrameFlag.DOUBTFUL_WEATHER.isIn(air.surface().flags())) {
      known.weather().doubts().forEach(remarks::doubted);
    }

    if (air.sensor().isLaser()) {
      return;
    }
    if (!Double.isNaN(air.conditions().weather().refractivityN())
        && !air.conditions().evidence().columns().isEmpty()) {
      remarks.doubted("a bare refractivity gets CRPL air, so the sounding is not used");
    }
  }

  /** What is known of the site. A sounding's launch tells what nothing else does. */
  private static Sounding.Origin origin(
      QuantityValues row,
      @Nullable SoundingSource soundings,
      String name,
      @Nullable Instant time,
      CorrectionSettings settings) {
    double latitudeDeg = settings.known(row, Quantity.LATITUDE);
    double longitudeDeg = settings.known(row, Quantity.LONGITUDE);
    double heightM = settings.known(row, Quantity.HEIGHT);
    Sounding near =
        soundings == null || !Double.isNaN(latitudeDeg + heightM)
            ? null
            : soundings.nearest(name, latitudeDeg, longitudeDeg, time);
    return new Sounding.Origin(
        name,
        near != null && Double.isNaN(latitudeDeg) ? near.origin().latitudeDeg() : latitudeDeg,
        longitudeDeg,
        near != null && Double.isNaN(heightM) ? near.origin().heightM() : heightM);
  }

  /** A radar's site may be guessed, but a laser's must be known, as it measures to millimetres. */
  private static Site site(
      Sounding.Origin known, QuantityValues reading, Model model, boolean laser, Remarks remarks) {
    double latitudeDeg = known.latitudeDeg();
    double heightM = known.heightM();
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
        Double.isNaN(latitudeDeg) ? NaN : known.longitudeDeg());
  }

  /** An option fills a gap in a row, unless the row gives the same thing in another form. */
  private static QuantityValues reading(QuantityValues row, QuantityValues given) {
    QuantityValues reading = new QuantityValues();
    for (Quantity quantity : Quantity.READINGS) {
      boolean outranked =
          Quantity.MOISTURE.contains(quantity)
              ? row.hasAny(Quantity.MOISTURE)
              : quantity == Quantity.REFRACTIVITY && row.has(Quantity.PRESSURE);
      if (Quantity.GNSS.contains(quantity)
          && given.has(quantity)
          && row.ageNs(quantity) >= CURRENT_NS) {
        reading.set(quantity, given.get(quantity));
        continue;
      }
      reading
          .set(quantity, row.get(quantity, outranked ? NaN : given.get(quantity)))
          .aged(quantity, row.ageNs(quantity));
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
