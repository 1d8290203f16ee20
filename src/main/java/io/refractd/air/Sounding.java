package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.math.Place;
import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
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

  /** No line may join two levels that are further apart than this. */
  public static final double GAP_HPA = 250;

  /** Up to this far apart, as the lower standard levels are, a line is as good as a measurement. */
  private static final double CLOSE_HPA = 150;

  /** A forecast is known by its name, so whatever records a sounding records that too. */
  private static final String FORECAST = "weather model ";

  private final Origin origin;
  private final @Nullable Instant time;
  private final boolean dated;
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
    this.dated = time != null;
    this.fromGround = fromGround && kept.get(0).pressureHpa() == levels.get(0).pressureHpa();
    this.levels = List.copyOf(kept);
  }

  private Sounding(Sounding undated, Instant saved) {
    origin = undated.origin;
    time = saved;
    dated = false;
    fromGround = undated.fromGround;
    levels = undated.levels;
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

  /** Says which one it is. */
  public String credit() {
    String station = origin.station();
    String when = time == null ? "" : " of " + time;
    return isForecast()
        ? "the " + station + when
        : "the sounding" + when + (station.isEmpty() ? "" : " from " + station);
  }

  public Sounding at(Instant launched) {
    return new Sounding(origin, launched, fromGround, levels);
  }

  /** This sounding at the time of its file, which is only the latest that it can be from. */
  public Sounding savedAt(Instant saved) {
    return new Sounding(this, saved);
  }

  /** Whether it came with its own time. */
  public boolean isDated() {
    return dated;
  }

  public Origin origin() {
    return origin;
  }

  /** Where it was made. What is unknown of that is taken to be as at a site. */
  public Place placeNear(Site site) {
    return Double.isNaN(origin.latitudeDeg())
        ? site.place()
        : new Place(
            origin.latitudeDeg(),
            Double.isNaN(site.longitudeDeg()) || Double.isNaN(origin.longitudeDeg())
                ? site.longitudeDeg()
                : origin.longitudeDeg());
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

  /**
   * The share of the air's vapour, over ground at a pressure, that lies where none was measured.
   */
  public double unmeasuredVapour(double groundHpa) {
    return unmeasured(groundHpa, 4, level -> !Double.isNaN(level.humidityPct()));
  }

  /** The share of the temperature, by its weight in a slant delay, that was not measured. */
  public double unmeasuredTemperature(double groundHpa) {
    return unmeasured(groundHpa, 2, level -> true);
  }

  /** The share that lies above a level falls as its pressure to the given power. */
  private double unmeasured(double groundHpa, int power, Predicate<Level> measured) {
    double share = 0;
    double lastHpa = groundHpa;
    for (Level level : levels) {
      double hpa = level.pressureHpa();
      if (hpa < lastHpa && measured.test(level)) {
        double doubt =
            Math.max(0, Math.min(1, (lastHpa - hpa - CLOSE_HPA) / (GAP_HPA - CLOSE_HPA)));
        share += doubt * (Math.pow(lastHpa / groundHpa, power) - Math.pow(hpa / groundHpa, power));
        lastHpa = hpa;
      }
    }
    return share + Math.pow(lastHpa / groundHpa, power);
  }

  /** Whether it measured most of the vapour over a site. */
  public boolean isWholeOver(Site site) {
    return unmeasuredVapour(Weather.standard(site.heightM()).pressureHpa()) < 0.2;
  }
}
