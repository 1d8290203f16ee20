package io.refractd.sample.weather;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import java.util.concurrent.TimeUnit;

/**
 * What a station has chosen about its weather: the {@code [weather]} table.
 *
 * @param maxAgeNs older weather is still used, and flagged
 * @param fallback used until a reading comes, and to fill gaps
 * @param latitudeDeg the instruments' latitude
 * @param heightM the instruments' height above sea level; NaN if it is only a guess
 * @param barometerAboveM how far the barometer is above the instruments
 * @param stuckAfterNs how long a quantity may keep one value before it is doubted
 * @param tolerance how far two sensors may differ
 * @param accuracy the sensors' own errors, as one sigma
 */
public record WeatherPolicy(
    long maxAgeNs,
    Weather fallback,
    boolean fallbackGiven,
    double latitudeDeg,
    double heightM,
    double barometerAboveM,
    Spikes spikes,
    long stuckAfterNs,
    WeatherMargins tolerance,
    WeatherMargins accuracy) {
  /** What holds where nothing is said. */
  public static final WeatherPolicy DEFAULT =
      new WeatherPolicy(
          TimeUnit.MINUTES.toNanos(5),
          Weather.standard(0),
          false,
          45,
          Double.NaN,
          0,
          Spikes.REFUSE,
          TimeUnit.HOURS.toNanos(4),
          new WeatherMargins(1, 2, 15),
          new WeatherMargins(0.3, 0.3, 3));

  /** What to do with a reading that is too far from the one before to be weather. */
  public enum Spikes {
    REFUSE,
    ACCEPT
  }

  /** The same, with another age at which weather is stale. */
  public WeatherPolicy staleAfter(long ageNs) {
    return with(ageNs, fallback, latitudeDeg, heightM, barometerAboveM, accuracy);
  }

  /** The same, for other weather sensors' errors. */
  public WeatherPolicy withAccuracy(WeatherMargins errors) {
    return with(maxAgeNs, fallback, latitudeDeg, heightM, barometerAboveM, errors);
  }

  /**
   * The same, for readings that are already at the height of an instrument somewhere else.
   *
   * @param guessed whether its height is only a guess, which can tell nothing about a pressure
   */
  public WeatherPolicy at(Site site, boolean guessed) {
    double siteM = site.heightM();
    Weather filler = fallbackGiven ? fallback : Weather.standard(siteM);
    return with(maxAgeNs, filler, site.latitudeDeg(), guessed ? Double.NaN : siteM, 0, accuracy);
  }

  /**
   * The same, for a sensor's own mast, to which the station's fallback and barometer do not apply.
   */
  public WeatherPolicy atMast(Site site) {
    return with(
        maxAgeNs,
        Weather.standard(site.heightM()),
        site.latitudeDeg(),
        site.heightM(),
        0,
        accuracy);
  }

  private WeatherPolicy with(
      long ageNs,
      Weather filler,
      double siteDeg,
      double siteM,
      double aboveM,
      WeatherMargins errors) {
    return new WeatherPolicy(
        ageNs,
        filler,
        fallbackGiven,
        siteDeg,
        siteM,
        aboveM,
        spikes,
        stuckAfterNs,
        tolerance,
        errors);
  }
}
