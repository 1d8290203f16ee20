package io.refractd.support.unit;

import io.refractd.support.text.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A quantity that comes from outside, with the values that it can have on Earth. These limits catch
 * broken sensors and mixed-up units; each model judges its own, narrower range.
 */
public enum Quantity {
  RANGE(0.001, 1e13, Unit.M, Unit.KM, Unit.FT, Unit.NMI, Unit.YD, Unit.KYD, Unit.KFT),
  AZIMUTH(-720, 720, Unit.DEG, Unit.RAD, Unit.MRAD, Unit.MIL),
  /** A mount may go over the top, and an unsigned word gives a negative angle as nearly 360. */
  ELEVATION(-90, 360, Unit.DEG, Unit.RAD, Unit.MRAD, Unit.MIL),
  RANGE_RATE(-1e6, 1e6, Unit.MPS, Unit.KMPS, Unit.FTPS, Unit.YDPS, Unit.KT),
  ELEVATION_RATE(-3600, 3600, Unit.DPS, Unit.MRADPS, Unit.MILPS, Unit.RADPS),
  PRESSURE(
      250, 1150, Unit.HPA, Unit.MBAR, Unit.PA, Unit.BAR, Unit.MMHG, Unit.INHG, Unit.KPA, Unit.PSI),
  TEMPERATURE(-95, 65, Unit.C, Unit.K, Unit.F),
  /** Sound hygrometers read up to 110 % in fog. */
  HUMIDITY(0, 110, Unit.PCT),
  DEW_POINT(-110, 45, Unit.C, Unit.K, Unit.F),
  WET_BULB(-95, 45, Unit.C, Unit.K, Unit.F),
  REFRACTIVITY(30, 600, Unit.N),
  ZENITH_DELAY(0.5, 3.5, Unit.M),
  GRADIENT_NORTH(-0.02, 0.02, Unit.M),
  GRADIENT_EAST(-0.02, 0.02, Unit.M),
  LATITUDE(-90, 90, Unit.DEG, Unit.RAD, Unit.MRAD),
  LONGITUDE(-180, 360, Unit.DEG),
  /** Below this the ionosphere's first-order delay no longer holds. */
  FREQUENCY(100, 300_000, Unit.MHZ, Unit.GHZ),
  /** A frequency that is known only by its band. */
  NOMINAL_FREQUENCY(100, 300_000, Unit.MHZ, Unit.GHZ),
  VERTICAL_TEC(0, 500, Unit.TECU),
  HEIGHT(-500, 9000, Unit.M, Unit.KM, Unit.FT, Unit.NMI),
  GROUND_HEIGHT(-500, 9000, Unit.M, Unit.KM, Unit.FT, Unit.NMI),
  WAVELENGTH(200, 12_000, Unit.NM, Unit.UM),
  TRUE_RANGE(0.001, 1e13, Unit.M, Unit.KM, Unit.FT, Unit.NMI, Unit.YD, Unit.KYD, Unit.KFT),
  TRUE_AZIMUTH(-720, 720, Unit.DEG, Unit.RAD, Unit.MRAD, Unit.MIL),
  TRUE_ELEVATION(-90, 360, Unit.DEG, Unit.RAD, Unit.MRAD, Unit.MIL),
  TRUE_RANGE_RATE(-1e6, 1e6, Unit.MPS, Unit.KMPS, Unit.FTPS, Unit.YDPS, Unit.KT),
  ABOVE_STATION(-9500, 2e6, Unit.M, Unit.KM, Unit.FT, Unit.NMI),
  ELLIPSOID_HEIGHT(-500, 9000, Unit.M, Unit.KM, Unit.FT);

  /** The quantities that a weather reading may carry. */
  public static final List<Quantity> WEATHER =
      List.of(PRESSURE, TEMPERATURE, HUMIDITY, DEW_POINT, WET_BULB, REFRACTIVITY, ZENITH_DELAY);

  /** What a GNSS receiver tells of the air. These are extras, which count for less as they age. */
  public static final List<Quantity> GNSS = List.of(ZENITH_DELAY, GRADIENT_NORTH, GRADIENT_EAST);

  /** All that a live reading may carry: the weather, its gradients, and the electron content. */
  public static final List<Quantity> READINGS =
      Stream.concat(WEATHER.stream(), Stream.of(GRADIENT_NORTH, GRADIENT_EAST, VERTICAL_TEC))
          .toList();

  /** What an ordinary weather station measures. */
  public static final List<Quantity> USUAL = List.of(PRESSURE, TEMPERATURE, HUMIDITY);

  /** The three ways to say how moist the air is, the preferred one first. */
  public static final List<Quantity> MOISTURE = List.of(HUMIDITY, DEW_POINT, WET_BULB);

  private final String stem = name().toLowerCase(Locale.ROOT);
  private final double least;
  private final double most;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<Unit> units;

  Quantity(double least, double most, Unit... units) {

    this.least = least;
    this.most = most;
    this.units = List.of(units);
  }

  /** The name without a unit, such as {@code range}. */
  public String stem() {
    return stem;
  }

  /** The name in the standard unit, such as {@code range_m}. */
  public String key() {
    return stem + "_" + units.get(0).suffix();
  }

  /** The units that it may be given in, the standard one first. */
  public List<Unit> units() {
    return units;
  }

  /** Whether a value in the standard unit cannot be real. NaN is absent, not impossible. */
  public boolean isImpossible(double value) {
    return value < least || value > most;
  }

  /** Says what is wrong with an impossible value, naming the unit that it is likely to be in. */
  public String complaint(double value) {
    String complaint =
        "%s %s is not between %s and %s"
            .formatted(key(), Decimals.plain(value), Decimals.plain(least), Decimals.plain(most));
    if (this == PRESSURE || this == WAVELENGTH || units.contains(Unit.K)) {
      for (Unit unit : units) {
        if (!isImpossible(unit.toStandard(value))) {
          return complaint + "; is it in " + unit.symbol() + "?";
        }
      }
    }
    return complaint;
  }

  /** The value, or the limit that it is beyond. NaN stays NaN. */
  public double nearestPossible(double value) {
    return Math.max(least, Math.min(most, value));
  }

  /** Returns the value if it is present and possible, and otherwise throws. */
  public double require(double value) {
    if (Double.isNaN(value) || isImpossible(value)) {
      throw new IllegalArgumentException(complaint(value));
    }
    return value;
  }
}
