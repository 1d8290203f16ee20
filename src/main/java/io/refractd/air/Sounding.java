package io.refractd.air;

import static java.lang.Double.NaN;

import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One radiosonde ascent. Its heights are not kept: they are rebuilt from the rest. Immutable. */
public final class Sounding {
  /**
   * What the sonde measured at one pressure.
   *
   * @param humidityPct over water; NaN if it is absent
   */
  public record Level(double pressureHpa, double temperatureC, double humidityPct) {
    /** A level from its dew point, which may be NaN. */
    public static Level ofDewPoint(double pressureHpa, double temperatureC, double dewPointC) {
      double ratio = MoistAir.saturationHpa(dewPointC) / MoistAir.saturationHpa(temperatureC);
      return new Level(pressureHpa, temperatureC, 100 * ratio);
    }
  }

  /**
   * Where it was launched. What is unknown is empty or NaN.
   *
   * @param heightM of the first level, if that is the ground
   */
  public record Origin(String station, double latitudeDeg, double longitudeDeg, double heightM) {}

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

  /** The same ascent, dated. */
  public Sounding at(Instant launched) {
    return new Sounding(origin, launched, fromGround, levels);
  }

  public Origin origin() {
    return origin;
  }

  public @Nullable Instant time() {
    return time;
  }

  /** Whether its first level is at the surface. */
  public boolean isFromGround() {
    return fromGround;
  }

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

  /** The lowest pressure at which humidity was measured; infinite if it never was. */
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
