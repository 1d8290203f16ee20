package io.refractd.atmosphere;

import static java.lang.Double.NaN;

import io.refractd.air.Conditions;
import io.refractd.air.Evidence;
import io.refractd.air.Persistence;
import io.refractd.air.Site;
import io.refractd.air.Sounding;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.SelectedWeather;
import io.refractd.atmosphere.surface.SurfaceWeather;
import io.refractd.atmosphere.surface.WeatherReading;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.model.Model;
import io.refractd.model.SiteFit;
import io.refractd.sample.QuantityValues;
import io.refractd.sample.Sensor;
import io.refractd.sample.weather.WeatherSuspicion;
import io.refractd.support.unit.Quantity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of the air at a station on one occasion. The same knowledge always gives a
 * sensor the same {@link Air}, so this is what the journal records.
 *
 * @param measured what the station's own instruments read
 * @param masts the readings that serve one sensor alone, by its id
 */
public record Knowledge(
    Occasion occasion,
    SelectedWeather measured,
    Map<Integer, List<WeatherReading>> masts,
    List<Contribution> contributions) {

  /** A sonde whose age cannot be known is not taken to be fresh. */
  private static final Duration UNKNOWN_AGE = Duration.ofDays(1);

  /** A sonde that was launched within this height of the site gives its surface weather. */
  private static final double SAME_GROUND_M = 5;

  /** For a station whose sensors all share its weather. */
  public Knowledge(Occasion occasion, SelectedWeather measured, List<Contribution> contributions) {
    this(occasion, measured, Map.of(), contributions);
  }

  public Knowledge withMasts(Map<Integer, List<WeatherReading>> others) {
    return new Knowledge(occasion, measured, others, contributions);
  }

  /** What is known for one sensor. Its occasion's site is where that weather is measured. */
  public Knowledge forSensor(Sensor sensor) {
    if (sensor.hasMast()) {
      return OwnMast.of(this, sensor);
    }
    List<WeatherReading> own = masts.get(sensor.id());
    return own == null
        ? this
        : new Knowledge(
            occasion, measured.under(own, occasion.nowNs(), occasion.tagNs()), contributions);
  }

  /** The surface readings in use at the station, and at each mast. */
  public Stream<SelectedWeather> everyWeather(List<Sensor> sensors) {
    return Stream.concat(
            Stream.of(this),
            sensors.stream().filter(one -> masts.containsKey(one.id())).map(this::forSensor))
        .map(Knowledge::weather);
  }

  /** Why each of those that are suspect is so. */
  public List<String> doubts(List<Sensor> sensors) {
    return everyWeather(sensors).flatMap(one -> one.doubts().stream()).distinct().toList();
  }

  /** The air for one sensor, at its own place and wavelength. */
  public Air airFor(Sensor sensor) {
    return forSensor(sensor).broughtTo(sensor);
  }

  private Air broughtTo(Sensor sensor) {
    Model model = sensor.model();
    SelectedWeather weather = weather(model.usesSoundings() && !sensor.hasMast());
    Instant time = occasion.time();
    if (model.usesSoundings() && time != null) {
      weather =
          weather.fadedToward(() -> SiteFit.usualWeather(occasion.site(), time), occasion.nowNs());
    }
    SurfaceWeather surface =
        weather.surface(model, sensor.isLaser(), occasion.nowNs(), occasion.tagNs());
    Site place = sensor.siteAt(occasion.site());
    surface = new WeatherTransfer(occasion.site(), place).apply(surface, sensor.isLaser());
    Conditions conditions = new Conditions(place, surface.weather(), sensor.wavelengthNm());
    GradientEstimate tilt =
        GradientEstimate.of(
            this, weather, model, conditions.knowing(occasion.time(), Evidence.NONE));
    return new Air(
        sensor,
        model.usesSoundings()
            ? conditions.knowing(occasion.time(), evidence(weather, tilt.trust()))
            : conditions,
        surface.withGradients(tilt.gradients()),
        measuredTecu(),
        contributions.stream()
            .map(Contribution::ionosphere)
            .filter(one -> !one.isEmpty())
            .findFirst()
            .orElse(List.of()));
  }

  /** The surface readings in use: the station's own, and then what the sources add. */
  public SelectedWeather weather() {
    return weather(true);
  }

  /** The electron content over the site; NaN unless it is fresh and not suspect. */
  public double measuredTecu() {
    WeatherReading reading =
        measured.sound(Quantity.VERTICAL_TEC, occasion.nowNs(), occasion.tagNs());
    return reading == null ? NaN : reading.value();
  }

  /** The radiosonde that counts for most, or null. */
  public @Nullable Sounding sonde() {
    return columns().filter(one -> !one.isForecast()).findFirst().orElse(null);
  }

  private Stream<Sounding> columns() {
    return contributions.stream().flatMap(one -> Stream.ofNullable(one.column()));
  }

  private Evidence evidence(SelectedWeather weather, double gradientTrust) {
    WeatherReading delay = weather.extra(Quantity.ZENITH_DELAY, occasion.nowNs(), occasion.tagNs());
    WeatherSuspicion concern = delay == null ? null : delay.concern();
    return new Evidence(
        // In the order of time, so that the air stays equal when only their ranks change.
        columns()
            .map(one -> Evidence.Column.at(occasion.time(), one))
            .sorted(Comparator.comparingDouble(Evidence.Column::ageH))
            .toList(),
        delay == null
            ? 0
            : Persistence.hours(Math.max(0, delay.ageNs(occasion.nowNs(), occasion.tagNs()))),
        concern == null || concern.isFlagged() ? 0 : concern.error(),
        gradientTrust);
  }

  private SelectedWeather weather(boolean withLaunch) {
    SelectedWeather weather = measured;
    for (Contribution one : contributions) {
      for (WeatherReading reading : one.readings()) {
        weather = weather.orWith(reading, occasion.nowNs(), occasion.tagNs());
      }
    }
    return (withLaunch ? orAtLaunch(weather) : weather).checked(occasion.nowNs(), occasion.tagNs());
  }

  /** With no weather at all, that at a sonde's launch from the same ground serves, at its age. */
  private SelectedWeather orAtLaunch(SelectedWeather weather) {
    Sounding sonde = sonde();
    Weather launch = sonde == null ? null : sonde.surface();
    if (sonde == null
        || launch == null
        || weather.hasSurface()
        || Math.abs(sonde.origin().heightM() - occasion.site().heightM()) > SAME_GROUND_M) {
      return weather;
    }
    QuantityValues values = QuantityValues.of(launch);
    long launchedNs = occasion.nowNs() - age(sonde).toNanos();
    List<WeatherReading> readings = new ArrayList<>(weather.readings());
    Quantity.USUAL.forEach(
        q -> readings.add(new WeatherReading(q, values.get(q), launchedNs, 0, null)));
    return new SelectedWeather(readings, weather.policy());
  }

  private Duration age(Sounding sonde) {
    Instant launched = sonde.time();
    return launched == null || !sonde.isDated() || occasion.time() == null
        ? UNKNOWN_AGE
        : Duration.between(launched, occasion.time()).abs();
  }
}
