package io.refractd.support.unit;

/** A unit, by the suffix that it has in a name such as {@code range_km}. */
public enum Unit {
  M("m", 1),
  KM("km", 1000),
  FT("ft", 0.3048),
  YD("yd", 0.9144),
  KYD("kyd", 914.4),
  NMI("nmi", 1852),
  /** A two-way time of flight, as a one-way range. */
  TWO_WAY_S("s", Unit.LIGHT_MPS / 2),
  DEG("deg", 1),
  RAD("rad", 180 / Math.PI),
  MRAD("mrad", 0.18 / Math.PI),
  /** A gunner's mil, of which a turn has 6,400. */
  MIL("mil", 360.0 / 6400),
  MPS("mps", 1),
  KMPS("kmps", 1000),
  FTPS("ftps", 0.3048),
  YDPS("ydps", 0.9144),
  DPS("dps", 1),
  MRADPS("mradps", 0.18 / Math.PI),
  MILPS("milps", 360.0 / 6400),
  HPA("hpa", 1),
  MBAR("mbar", 1),
  PA("pa", 0.01),
  KPA("kpa", 10),
  BAR("bar", 1000),
  MMHG("mmhg", 1.333223874),
  INHG("inhg", 33.86388640),
  PSI("psi", 68.94757293),
  C("c", 1),
  K("k", 1, 273.15),
  F("f", 5.0 / 9, 32),
  PCT("pct", 1),
  N("n", 1),
  NM("nm", 1),
  UM("um", 1000);

  public static final double LIGHT_MPS = 299_792_458;

  private final String suffix;
  private final double scale;
  private final double zero;

  Unit(String suffix, double scale) {
    this(suffix, scale, 0);
  }

  Unit(String suffix, double scale, double zero) {
    this.suffix = suffix;
    this.scale = scale;
    this.zero = zero;
  }

  public String suffix() {
    return suffix;
  }

  /** Converts to the unit that refractd works in: metres, degrees, hPa, °C or nanometres. */
  public double toStandard(double value) {
    return (value - zero) * scale;
  }

  public double fromStandard(double value) {
    return value / scale + zero;
  }

  /** The unit as a message spells it. */
  public String symbol() {
    return switch (this) {
      case HPA -> "hPa";
      case PA -> "Pa";
      case KPA -> "kPa";
      case MMHG -> "mmHg";
      case INHG -> "inHg";
      case K -> "kelvin (K)";
      case F -> "Fahrenheit (F)";
      case UM -> "micrometres (um)";
      default -> suffix;
    };
  }
}
