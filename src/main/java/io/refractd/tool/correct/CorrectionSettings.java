package io.refractd.tool.correct;

import static java.lang.Double.NaN;

import io.refractd.air.Site;
import io.refractd.atmosphere.AirResolver;
import io.refractd.atmosphere.source.SoundingSource;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.format.file.gnss.GnssRequest;
import io.refractd.model.Model;
import io.refractd.model.ModelName;
import io.refractd.model.RayTrace;
import io.refractd.model.SingleLayer;
import io.refractd.sample.Calibration;
import io.refractd.sample.Instrument;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.track.AnglesAlone;
import io.refractd.sample.weather.WeatherPolicy;
import io.refractd.station.ElevationKind;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the command line adds to a file's rows, or changes in a journal's.
 *
 * @param given weather and site, for rows that lack them
 * @param station gives the site, fallback weather and sensors, after the two above
 * @param sensor the station's sensor for rows that name none
 * @param model replaces the sensor's model, or the default, {@code ray-trace}
 * @param constants changes to the single layer's constants, by name
 * @param tracer what {@code ray-trace} means here
 * @param elevation replaces what the sensor says
 * @param standardWeather whether the standard atmosphere may stand in for all the weather
 * @param weather the station file's rules for weather, or the usual ones
 * @param log weather for rows that lack it, ahead of what is given
 * @param anglesAlone makes the options' changes to a sensor's choice for rows with no range
 */
public record CorrectionSettings(
    QuantityValues given,
    @Nullable StationSetup station,
    String sensor,
    @Nullable ModelName model,
    Map<String, Double> constants,
    RayTrace tracer,
    AirResolver resolver,
    @Nullable ElevationKind elevation,
    boolean standardWeather,
    WeatherPolicy weather,
    WeatherLog log,
    UnaryOperator<AnglesAlone> anglesAlone) {

  // A position that was written to a table and read back has been rounded by less than these.
  private static final double SAME_DEG = 1e-6;
  private static final double SAME_M = 1e-3;

  /** The settings that change nothing of a station's. */
  public static CorrectionSettings of(StationSetup station) {
    WeatherLog none =
        WeatherLog.empty(station.weather(), NaN, null, new GnssRequest("", NaN, NaN, NaN));
    return new CorrectionSettings(
        new QuantityValues(),
        station,
        "",
        null,
        Map.of(),
        station.tracer(),
        AirResolver.NONE,
        null,
        false,
        station.weather(),
        none,
        own -> own);
  }

  /** The same, for instruments with no errors of their own. */
  public CorrectionSettings uncalibrated() {
    return new CorrectionSettings(
        given,
        station == null ? null : station.uncalibrated(),
        sensor,
        model,
        constants,
        tracer,
        resolver,
        elevation,
        standardWeather,
        weather,
        log,
        anglesAlone);
  }

  /** Whether they give any weather, or any source of air that changes within a day. */
  public boolean givesAir() {
    return given.hasAny(Quantity.READINGS) || !log.isEmpty() || resolver.followsTime();
  }

  /** The radiosondes, which may also tell a row its site and weather; null if there are none. */
  @Nullable SoundingSource soundings() {
    return resolver.sources().get(SoundingSource.KIND.key()) instanceof SoundingSource found
            && found.followsTime()
        ? found
        : null;
  }

  /** Whether the options or the station file give any radar a frequency. */
  boolean hasFrequency() {
    return given.has(Quantity.FREQUENCY)
        || (station != null
            && station.sensors().stream().anyMatch(one -> !Double.isNaN(one.frequencyMhz())));
  }

  /** Whether any of the station's sensors has a calibration that passes a test. */
  boolean hasCalibration(Predicate<Calibration> test) {
    return station != null
        && station.sensors().stream().anyMatch(one -> test.test(one.instrument().calibration()));
  }

  /** Whether rows that have no weather of their own can be corrected. */
  public boolean hasWeather() {
    return given.hasAny(Quantity.WEATHER)
        || !log.isEmpty()
        || hasFallback()
        || soundings() != null
        || !modelFor(null).needsWeather();
  }

  /** Refuses a file that has no weather of its own, unless the options give some. */
  void requireWeather() {
    if (!hasWeather()) {
      throw new IllegalArgumentException(
          "there is no weather: give --pressure-hpa, --temperature-c and --humidity-pct (or such"
              + " columns), give --weather FILE, or accept --standard-weather");
    }
  }

  /** The latitude or the height, from the row, the options or the station file; else NaN. */
  double known(QuantityValues row, Quantity quantity) {
    double configured =
        station == null
            ? NaN
            : switch (quantity) {
              case LATITUDE -> station.site().latitudeDeg();
              case LONGITUDE -> station.site().longitudeDeg();
              default -> station.site().heightM();
            };
    return row.get(quantity, given.get(quantity, configured));
  }

  /** A row's site, over the ground that the row, the options or the station file give. */
  Site grounded(Site site, QuantityValues row) {
    return (station == null ? site : site.near(station.site()))
        .over(row.get(Quantity.GROUND_HEIGHT, given.get(Quantity.GROUND_HEIGHT)));
  }

  /**
   * Where a sensor stands, whose row's weather was measured at a site; null if it is there. What a
   * row or an option says of the site outranks the sensor's own place, unless it only repeats the
   * station's.
   */
  private @Nullable Site place(Site site, @Nullable Sensor chosen) {
    Site own = chosen == null ? null : chosen.site();
    if (chosen == null || own == null || station == null) {
      return null;
    }
    Site usual = station.site();
    Site place =
        new Site(
            Math.abs(site.latitudeDeg() - usual.latitudeDeg()) > SAME_DEG
                ? site.latitudeDeg()
                : own.latitudeDeg(),
            Math.abs(site.heightM() - usual.heightM()) > SAME_M ? site.heightM() : own.heightM(),
            Math.abs(site.longitudeDeg() - usual.longitudeDeg()) <= SAME_DEG
                ? own.longitudeDeg()
                : site.longitudeDeg());
    return new WeatherTransfer(site, place).grounded(chosen.hasMast());
  }

  /**
   * A station's sensor, or one that only the options describe, as a row and the options have it.
   */
  Sensor changed(@Nullable Sensor chosen, double wavelengthNm, QuantityValues row, Site site) {
    double frequencyMhz =
        row.get(
            Quantity.FREQUENCY,
            given.get(Quantity.FREQUENCY, chosen == null ? NaN : chosen.frequencyMhz()));
    return new Sensor(
        chosen == null ? 0 : chosen.id(),
        chosen == null ? "" : chosen.name(),
        wavelengthNm,
        Double.isNaN(wavelengthNm) && !Double.isNaN(frequencyMhz)
            ? Quantity.FREQUENCY.require(frequencyMhz)
            : NaN,
        modelFor(chosen),
        elevation != null
            ? elevation == ElevationKind.GEOMETRIC
            : chosen != null && chosen.geometric(),
        0,
        Sensor.ANY_AGE,
        false,
        place(site, chosen),
        chosen != null && chosen.hasMast(),
        anglesAloneFor(chosen),
        chosen == null ? Instrument.PERFECT : chosen.instrument());
  }

  /** Where a sensor stands, as a row and the options have it. */
  Site siteOf(@Nullable Sensor chosen, QuantityValues row) {
    Site site =
        new Site(
            known(row, Quantity.LATITUDE),
            known(row, Quantity.HEIGHT),
            known(row, Quantity.LONGITUDE));
    return Objects.requireNonNullElse(place(site, chosen), site);
  }

  /** A longitude that is unknown contradicts none. */
  static boolean isSamePlace(Site one, Site other) {
    return Math.abs(one.latitudeDeg() - other.latitudeDeg()) <= SAME_DEG
        && Math.abs(one.heightM() - other.heightM()) <= SAME_M
        && !(Math.abs(Math.IEEEremainder(one.longitudeDeg() - other.longitudeDeg(), 360))
            > SAME_DEG);
  }

  /** Puts a row at its sensor's own place, if that has one, so that its weather is not moved. */
  void placeAtSensor(QuantityValues row) {
    Sensor chosen = sensorFor("", row.get(Quantity.WAVELENGTH, given.get(Quantity.WAVELENGTH)));
    Site own = chosen == null || chosen.hasMast() ? null : chosen.site();
    if (own != null) {
      row.set(
          Quantity.LATITUDE,
          row.get(Quantity.LATITUDE, given.get(Quantity.LATITUDE, own.latitudeDeg())));
      row.set(
          Quantity.LONGITUDE,
          row.get(Quantity.LONGITUDE, given.get(Quantity.LONGITUDE, own.longitudeDeg())));
      row.set(Quantity.HEIGHT, row.get(Quantity.HEIGHT, given.get(Quantity.HEIGHT, own.heightM())));
    }
  }

  /**
   * The options' weather is the station's, and serves at a sensor's own mast only if they choose
   * it.
   */
  QuantityValues givenFor(@Nullable Sensor chosen, String named) {
    return chosen == null
            || station == null
            || !chosen.hasMast()
            || named.isEmpty()
            || station.isChosen(chosen, sensor)
        ? given
        : new QuantityValues();
  }

  public AnglesAlone anglesAloneFor(@Nullable Sensor chosen) {
    return anglesAlone.apply(chosen == null ? AnglesAlone.DEFAULT : chosen.anglesAlone());
  }

  /** Whether the options or any of the station's sensors ask for angles alone to be corrected. */
  boolean correctsAnglesAlone() {
    return (station == null || station.sensors().isEmpty())
        ? anglesAloneFor(null).isCorrected()
        : station.sensors().stream().anyMatch(one -> anglesAloneFor(one).isCorrected());
  }

  /** Whether a row with no weather at all can still be corrected. */
  boolean hasFallback() {
    return standardWeather || weather.fallbackGiven();
  }

  /**
   * The sensor for a row: the one that is named, or else the only one of the row's kind. Null if
   * there is no station file, or it has no laser of the row's wavelength.
   *
   * @throws IllegalArgumentException if nothing picks one
   */
  public @Nullable Sensor sensorFor(String named, double wavelengthNm) {
    if (station == null || station.sensors().isEmpty()) {
      return null;
    }
    String wanted = named.isEmpty() ? sensor : named;
    if (wanted.isEmpty()) {
      List<Sensor> alike =
          station.sensors().stream()
              .filter(s -> Double.compare(s.wavelengthNm(), wavelengthNm) == 0)
              .toList();
      if (alike.isEmpty() && !Double.isNaN(wavelengthNm)) {
        return null;
      }
      List<Sensor> candidates = alike.isEmpty() ? station.sensors() : alike;
      if (candidates.size() > 1) {
        throw new IllegalArgumentException(
            "the station has several sensors that this could be; give --sensor or a sensor column");
      }
      return candidates.get(0);
    }

    for (Sensor candidate : station.sensors()) {
      if (candidate.isCalled(wanted)) {
        return candidate;
      }
    }
    throw new IllegalArgumentException(
        "the station file has no sensor " + MessageWording.quote(wanted));
  }

  Model modelFor(@Nullable Sensor chosen) {
    ModelName name =
        model != null ? model : chosen != null ? chosen.model().name() : ModelName.RAY_TRACE;
    Model result =
        name == ModelName.RAY_TRACE
            ? tracer
            : chosen != null && chosen.model().name() == name ? chosen.model() : name.model();
    return result instanceof SingleLayer layer
        ? new SingleLayer(layer.constants().with(constants))
        : result;
  }
}
