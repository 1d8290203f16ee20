package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One radiosonde ascent. Heights are not kept, since they follow from the levels. Immutable. */
public final class Sounding {
  /** What the sonde measured at one pressure. Humidity is over water, and NaN if it is absent. */
  public record Level(double pressureHpa, double temperatureC, double humidityPct) {
    /** A level from its dew point, which may be NaN. */
    public static Level ofDewPoint(double pressureHpa, double temperatureC, double dewPointC) {
      double ratio = MoistAir.saturationHpa(dewPointC) / MoistAir.saturationHpa(temperatureC);
      return new Level(pressureHpa, temperatureC, 100 * ratio);
    }
  }

  /**
   * Where the sonde was launched. An unknown name is empty, and an unknown number is NaN.
   *
   * @param longitudeDeg the longitude in degrees, east positive
   * @param heightM the first level's height above sea level in metres, if that level is the ground
   */
  public record Origin(String station, double latitudeDeg, double longitudeDeg, double heightM) {}

  /** A forecast is known by its name, so whatever records a sounding records that too. */
  private static final String FORECAST = "weather model ";

  private final Origin origin;
  private final @Nullable Instant time;
  private final boolean fromGround;
  private final List<Level> levels;

  /**
   * Keeps the levels that are plausible, and at a lower pressure than all before them.
   *
   * @param fromGround whether the first level is at the surface
   * @throws IllegalArgumentException if fewer than two are left
   */
  public Sounding(Origin origin, @Nullable Instant time, boolean fromGround, List<Level> levels) {
    List<Level> kept = new ArrayList<>();
    double lowestHpa = 1150;
    for (Level level : levels) {
      double hpa = level.pressureHpa();
      if (hpa > 0 && hpa < lowestHpa && level.temperatureC() > -120 && level.temperatureC() < 65) {
        double humidityPct = level.humidityPct();
        boolean humid = humidityPct >= 0 && !Quantity.HUMIDITY.isImpossible(humidityPct);
        kept.add(new Level(hpa, level.temperatureC(), humid ? Math.min(100, humidityPct) : NaN));
        lowestHpa = hpa;
      }
    }
    if (kept.size() < 2) {
      throw new IllegalArgumentException("it has no two levels with a pressure and a temperature");
    }
    this.origin = origin;
    this.time = time;
    this.fromGround = fromGround && kept.get(0).pressureHpa() == levels.get(0).pressureHpa();
    this.levels = List.copyOf(kept);
  }

  /** A weather model's column over a site. The name says which model, or which file. */
  public static Sounding forecast(String name, Site site, Instant valid, List<Level> levels) {
    Origin over = new Origin(FORECAST + name, site.latitudeDeg(), site.longitudeDeg(), NaN);
    return new Sounding(over, valid, false, levels);
  }

  /** Whether it comes from a weather model, and so is less sure than a sonde's. */
  public boolean isForecast() {
    return origin.station().startsWith(FORECAST);
  }

  public Sounding at(Instant launched) {
    return new Sounding(origin, launched, fromGround, levels);
  }

  public Origin origin() {
    return origin;
  }

  /** When the sonde was launched, or null if that is unknown. */
  public @Nullable Instant time() {
    return time;
  }

  public boolean isFromGround() {
    return fromGround;
  }

  /** The levels that were kept, from the bottom up. */
  public List<Level> levels() {
    return levels;
  }

  /** The weather at the launch, or null if the first level is aloft or lacks something. */
  public @Nullable Weather surface() {
    Level first = levels.get(0);
    boolean whole =
        fromGround
            && !Double.isNaN(first.humidityPct())
            && !Quantity.PRESSURE.isImpossible(first.pressureHpa())
            && !Quantity.TEMPERATURE.isImpossible(first.temperatureC());
    return whole
        ? new Weather(first.pressureHpa(), first.temperatureC(), first.humidityPct())
        : null;
  }

  /** The lowest pressure at which humidity was measured, in hPa, or infinity if it never was. */
  public double humidityTopHpa() {
    return levels.stream()
        .filter(level -> !Double.isNaN(level.humidityPct()))
        .mapToDouble(Level::pressureHpa)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  public double topHpa() {
    return levels.get(levels.size() - 1).pressureHpa();
  }
}
