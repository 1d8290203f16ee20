package io.refractd.support.unit;

import java.util.List;

/** A unit, with its spellings. The first is its suffix in a name such as {@code range_km}. */
public enum Unit {
  M("m metre metres meter meters", 1),
  KM("km kilometre kilometres kilometer kilometers", 1000),
  FT("ft foot feet", 0.3048),
  KFT("kft kilofeet", 304.8),
  YD("yd yds yard yards", 0.9144),
  KYD("kyd kyds kiloyards", 914.4),
  NMI("nmi", 1852),
  /** A two-way time of flight, as a one-way range. */
  TWO_WAY_S("s sec seconds", Unit.LIGHT_MPS / 2),
  DEG("deg degs degree degrees", 1),
  RAD("rad radian radians", 180 / Math.PI),
  MRAD("mrad milliradians", 0.18 / Math.PI),
  /** A gunner's mil, of which a turn has 6,400. */
  MIL("mil mils", 360.0 / 6400),
  MPS("mps", 1),
  KMPS("kmps", 1000),
  FTPS("ftps fps", 0.3048),
  YDPS("ydps ydsps", 0.9144),
  KT("kt kts knot knots", 1852.0 / 3600),
  DPS("dps", 1),
  RADPS("radps", 180 / Math.PI),
  MRADPS("mradps", 0.18 / Math.PI),
  MILPS("milps milsps", 360.0 / 6400),
  HPA("hpa hectopascal hectopascals", 1),
  MBAR("mbar mb millibar millibars", 1),
  PA("pa pascal pascals", 0.01),
  KPA("kpa", 10),
  BAR("bar", 1000),
  MMHG("mmhg torr", 1.333223874),
  INHG("inhg", 33.86388640),
  PSI("psi", 68.94757293),
  C("c celsius", 1),
  K("k kelvin", 1, 273.15),
  F("f fahrenheit", 5.0 / 9, 32),
  PCT("pct percent rhpct", 1),
  N("n nunits", 1),
  TECU("tecu", 1),
  MHZ("mhz", 1),
  GHZ("ghz", 1000),
  NM("nm", 1),
  UM("um", 1000);

  public static final double LIGHT_MPS = 299_792_458;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<String> spellings;

  private final double scale;
  private final double zero;

  Unit(String spellings, double scale) {
    this(spellings, scale, 0);
  }

  Unit(String spellings, double scale, double zero) {
    this.spellings = List.of(spellings.split(" "));
    this.scale = scale;
    this.zero = zero;
  }

  public String suffix() {
    return spellings.get(0);
  }

  public List<String> spellings() {
    return spellings;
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
      default -> suffix();
    };
  }
}
