package io.refractd.station;

import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.atmosphere.surface.WeatherTransfer;
import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a sensor's own position, and judges whether the station's weather can serve it there. */
public final class SensorPlace {
  static final List<String> KEYS = List.of("latitude_deg", "longitude_deg", "height_m");

  private static final String OWN_MAST =
      " If it has its own weather mast, list it in that [[input]]'s sensors";
  private static final double USUAL_RISE_M = 100;
  private static final double USUAL_DROP_M = 10;
  private static final double USUAL_DISTANCE_M = 10_000;

  private SensorPlace() {}

  /**
   * The sensor's position, with the station's for what it leaves out; null if it has no other.
   *
   * @param station null if its position has a mistake, so that nothing can be judged by it
   */
  static @Nullable Site read(TomlSection section, @Nullable Site station, boolean hasMast) {
    if (station == null) {
      return null;
    }
    Site given =
        new Site(
            section.quantity(Quantity.LATITUDE).orElse(station.latitudeDeg()),
            section.quantity(Quantity.HEIGHT).orElse(station.heightM()),
            section.quantity(Quantity.LONGITUDE).orElse(station.longitudeDeg()));
    Site own = new WeatherTransfer(station, given).grounded(hasMast);
    String objection = own.objection();
    if (objection != null) {
      section.mistake("height_m", objection);
    }
    WeatherTransfer transfer = new WeatherTransfer(station, own);
    if (section.has("longitude_deg") && Double.isNaN(station.longitudeDeg())) {
      section.mistake("longitude_deg", "a sensor's longitude_deg needs longitude_deg in [station]");
    }
    if (hasMast
        && transfer.distanceM() > WeatherTransfer.MOST_DISTANCE_M
        && !KEYS.stream().allMatch(section::has)
        && !Double.isNaN(station.longitudeDeg())) {
      section.mistake(
          "name", "a sensor this far from the station needs all of " + String.join(", ", KEYS));
    }
    if (!hasMast && Math.abs(transfer.riseM()) > WeatherTransfer.MOST_RISE_M) {
      section.mistake(
          "height_m",
          "height_m is %s the station, and weather is brought %s m at most; both are above sea level"
                  .formatted(rise(transfer), Decimals.plain(WeatherTransfer.MOST_RISE_M))
              + "."
              + OWN_MAST);
    }
    if (!hasMast && transfer.distanceM() > WeatherTransfer.MOST_DISTANCE_M) {
      double northM = new WeatherTransfer(station, new Site(own.latitudeDeg(), 0)).distanceM();
      section.mistake(
          northM > transfer.distanceM() / 2 ? "latitude_deg" : "longitude_deg",
          "the sensor is %s the station, and weather is brought %s km at most; is a sign wrong?"
                  .formatted(
                      distance(transfer), Decimals.plain(WeatherTransfer.MOST_DISTANCE_M / 1000))
              + OWN_MAST);
    }
    return own.equals(station) ? null : own;
  }

  /** Where a sensor stands, and what that does to its pressure in the standard atmosphere. */
  public static String describe(WeatherTransfer transfer) {
    Weather standard = Weather.standard(transfer.from().heightM());
    return String.format(
        Locale.ROOT,
        "%s and %s the station (about %+.1f hPa)",
        rise(transfer),
        distance(transfer),
        transfer.apply(standard).pressureHpa() - standard.pressureHpa());
  }

  /** Where a sensor stands that needs none of the station's weather. */
  public static String describeMast(WeatherTransfer transfer) {
    return rise(transfer)
        + " and "
        + distance(transfer)
        + " the station, with its own weather mast";
  }

  /** What is possible about a position, but more likely a mistake, or costly. */
  public static List<String> warnings(WeatherTransfer transfer) {
    List<String> warnings = new ArrayList<>();
    if (transfer.riseM() < -USUAL_DROP_M) {
      warnings.add(
          "is "
              + rise(transfer)
              + " the station; its height_m must be above sea level, not above the ground");
    }
    String advice =
        " the station, so its sigmas are wider; a weather mast of its own would serve it better";
    if (Math.abs(transfer.riseM()) > USUAL_RISE_M) {
      warnings.add("is " + rise(transfer) + advice);
    }
    if (transfer.distanceM() > USUAL_DISTANCE_M) {
      warnings.add("is " + distance(transfer) + advice);
    }
    return warnings;
  }

  private static String rise(WeatherTransfer transfer) {
    double riseM = transfer.riseM();
    return Decimals.fixed(Math.abs(riseM), 1) + (riseM < 0 ? " m below" : " m above");
  }

  private static String distance(WeatherTransfer transfer) {
    return Decimals.fixed(transfer.distanceM() / 1000, 2) + " km from";
  }
}
