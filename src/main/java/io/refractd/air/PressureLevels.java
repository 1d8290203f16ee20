package io.refractd.air;

import static java.lang.Double.NaN;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A weather model's air over one place at one time.
 *
 * @param terrainM the height of the model's ground, or NaN if it is unknown
 * @param levels from the bottom up, with those that the model fills in below its ground
 */
public record PressureLevels(double terrainM, List<Level> levels) {
  /** The zenith delay of dry air for radio, for each hPa of its weight. */
  public static final double DELAY_M_PER_HPA = 0.002277;

  private static final double WIDEST_GAP_HPA = 200;
  private static final double HIGHEST_START_M = 1500;

  /** The height is geometric, above sea level. Vapour is NaN if the model has no humidity there. */
  public record Level(double pressureHpa, double heightM, double temperatureK, double vapourHpa) {
    private Level toward(Level other, double share) {
      return new Level(
          pressureHpa + share * (other.pressureHpa - pressureHpa),
          heightM + share * (other.heightM - heightM),
          temperatureK + share * (other.temperatureK - temperatureK),
          vapourHpa + share * (other.vapourHpa - vapourHpa));
    }

    /** Whether it has a height that fits its pressure. One in another unit does not. */
    private boolean isPlaced() {
      double usualM = 7200 * Math.log(1013 / pressureHpa);
      return temperatureK > 0 && Math.abs(heightM - usualM) < 1000 + 0.2 * usualM;
    }

    /**
     * A model's interpolation may leave a little more vapour than saturation, or less than none.
     */
    private Sounding.Level asSounded() {
      double temperatureC = temperatureK - Weather.ZERO_C_IN_K;
      double humidityPct = 100 * vapourHpa / MoistAir.saturationHpa(temperatureC);
      return new Sounding.Level(
          pressureHpa,
          temperatureC,
          humidityPct > 150 ? NaN : Math.max(0, Math.min(100, humidityPct)));
    }

    private double wetN() {
      return vapourHpa / temperatureK * (22.97 + 375_463 / temperatureK);
    }
  }

  /**
   * A gradient of the delay in one direction, in Chen and Herring's sense.
   *
   * @param dryM the part for radio that comes from the air's weight
   * @param wetM the part for radio that comes from its vapour
   */
  public record Tilt(double dryM, double wetM) {
    public static final Tilt NONE = new Tilt(0, 0);

    /** The gradient for light, which hardly sees vapour, or for radio if the wavelength is NaN. */
    public double gradientM(double wavelengthNm) {
      MoistAir dry = new MoistAir(500, 250, 0);
      return Double.isNaN(wavelengthNm)
          ? dryM + wetM
          : dryM * dry.groupN(wavelengthNm) / dry.groupN(NaN);
    }

    /** The tilt that lies a share of the way to another. */
    public Tilt toward(Tilt other, double share) {
      return new Tilt(dryM + share * (other.dryM - dryM), wetM + share * (other.wetM - wetM));
    }
  }

  /** Sorts the levels, and drops those that lack a temperature or a plausible height. */
  public PressureLevels {
    levels =
        levels.stream()
            .filter(Level::isPlaced)
            .sorted(Comparator.comparingDouble(Level::pressureHpa).reversed())
            .toList();
  }

  public static double geometricM(double geopotentialM, double latitudeDeg) {
    double sin = Math.sin(Math.toRadians(latitudeDeg));
    double flatM = geopotentialM * 9.80665 / (9.780327 * (1 + 0.0053024 * sin * sin));
    return flatM / (1 - flatM / 6_356_766);
  }

  /** Whether another column has the same pressures, so that the two can be blended. */
  public boolean matches(PressureLevels other) {
    return pressuresHpa().equals(other.pressuresHpa());
  }

  /** The air that lies a share of the way to a column that {@link #matches} this one. */
  public PressureLevels toward(PressureLevels other, double share) {
    List<Level> blended = new ArrayList<>();
    for (int i = 0; i < levels.size(); i++) {
      blended.add(levels.get(i).toward(other.levels.get(i), share));
    }
    return new PressureLevels(terrainM + share * (other.terrainM - terrainM), blended);
  }

  /** Why this cannot serve as the air over a site, or null if it can. */
  public @Nullable String shortcoming(Site site) {
    List<Level> air = above(groundM(site));
    if (air.size() < 4 || air.get(air.size() - 1).pressureHpa() > 300) {
      return "it needs temperature and geopotential on four pressure levels or more, up to 300 hPa";
    }
    if (air.get(0).heightM() > groundM(site) + HIGHEST_START_M) {
      return "it has no level near the ground";
    }
    for (int i = 0; i < air.size() - 1; i++) {
      if (air.get(i).pressureHpa() - air.get(i + 1).pressureHpa() > WIDEST_GAP_HPA) {
        return "levels are missing above " + Math.round(air.get(i).pressureHpa()) + " hPa";
      }
      if (air.get(i).pressureHpa() >= 400 && Double.isNaN(air.get(i).vapourHpa())) {
        return "it has no humidity at " + Math.round(air.get(i).pressureHpa()) + " hPa";
      }
    }
    return null;
  }

  /** The levels that are above both the site and the model's ground, as a forecast sounding. */
  public Sounding sounding(String name, Site site, Instant time) {
    return Sounding.forecast(
        name, site, time, above(groundM(site)).stream().map(Level::asSounded).toList());
  }

  /** This column less what fails the {@link ColumnScreen}. Levels in the ground are not judged. */
  public PressureLevels screened(Site site, Consumer<String> findings) {
    List<ColumnScreen.Reading> air =
        above(groundM(site)).stream()
            .map(level -> new ColumnScreen.Reading(level.asSounded(), level.heightM()))
            .toList();
    Map<Double, Boolean> humid = new HashMap<>();
    ColumnScreen.passed(air, findings)
        .forEach(one -> humid.put(one.pressureHpa(), !Double.isNaN(one.humidityPct())));
    List<Level> kept = new ArrayList<>();
    for (Level level : levels) {
      Boolean hasVapour =
          level.heightM() < groundM(site) ? Boolean.TRUE : humid.remove(level.pressureHpa());
      if (hasVapour != null) {
        kept.add(
            hasVapour
                ? level
                : new Level(level.pressureHpa(), level.heightM(), level.temperatureK(), NaN));
      }
    }
    return new PressureLevels(terrainM, kept);
  }

  /**
   * The gradient over a site: the change of refractivity with distance, times height, summed over
   * height. By hydrostatic balance, the dry part is the levels' slope, summed over pressure.
   *
   * @param behind a neighbour that {@link #matches} this column
   * @param ahead another, which is {@code apartM} from the first
   */
  public Tilt tilt(Site site, PressureLevels behind, PressureLevels ahead, double apartM) {
    double dryM = 0;
    double wetM = 0;
    double lastSlope = 0;
    double lastMoment = 0;
    Level last = null;
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      double upM = level.heightM() - site.heightM();
      if (upM < 0) {
        continue;
      }
      double slope = (ahead.levels.get(i).heightM() - behind.levels.get(i).heightM()) / apartM;
      double wetNPerM = (ahead.levels.get(i).wetN() - behind.levels.get(i).wetN()) / apartM;
      double moment = Double.isNaN(wetNPerM) ? 0 : 1e-6 * wetNPerM * upM;
      double thickHpa =
          last == null
              ? level.pressureHpa() * Math.expm1(upM / (29.3 * level.temperatureK()))
              : last.pressureHpa() - level.pressureHpa();
      dryM += DELAY_M_PER_HPA * thickHpa * (last == null ? slope : (slope + lastSlope) / 2);
      wetM += (moment + lastMoment) / 2 * (last == null ? upM : level.heightM() - last.heightM());
      last = level;
      lastSlope = slope;
      lastMoment = moment;
    }
    return new Tilt(
        dryM + (last == null ? 0 : DELAY_M_PER_HPA * last.pressureHpa() * lastSlope), wetM);
  }

  private double groundM(Site site) {
    return terrainM > site.heightM() ? terrainM : site.heightM();
  }

  private List<Level> above(double heightM) {
    return levels.stream().filter(level -> level.heightM() >= heightM).toList();
  }

  private List<Double> pressuresHpa() {
    return levels.stream().map(Level::pressureHpa).toList();
  }
}
