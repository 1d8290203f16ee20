package io.refractd.model;

import io.refractd.air.ElectronContent;
import io.refractd.support.text.Decimals;

/**
 * The usual ionosphere for a place, an hour, a season and a year of the solar cycle.
 *
 * <p>Source: a table of NeQuick 2 (ITU-R P.531), as Orekit computes it, averaged along each
 * parallel of modified dip latitude. {@code IonosphereClimateFit}, among the tests, makes it. Valid
 * anywhere and at any time. It knows nothing of a day's own Sun or of storms, and removes about two
 * thirds of the delay.
 */
public final class IonosphereClimate implements ElectronContent {
  // The table is in tenths. First the modified dip for each latitude and longitude, and then the
  // content for each month, modified dip and local time, under a quiet and an active Sun.
  static final int STEP_DEG = 10;
  static final int LATITUDES = 180 / STEP_DEG + 1;
  static final int LONGITUDES = 360 / STEP_DEG + 1;
  static final int MONTHS = 12;
  static final int HOURS = 12;
  static final double QUIET_FLUX = 70;
  static final double ACTIVE_FLUX = 170;

  /** The Sun's flux at 10.7 cm, in round figures, as each year of a middling cycle begins. */
  private static final double[] CYCLE_FLUX = {70, 80, 110, 145, 165, 165, 140, 115, 90, 77, 71, 70};

  /** A cycle began with 2020. In years of the POSIX epoch. */
  private static final double CYCLE_START = 50;

  private static final double LEAST_SIGMA_TECU = 3;
  private static final double SIGMA_SHARE = 0.4;

  public static final IonosphereClimate BUILT_IN = new IonosphereClimate();

  private final float[] table = new float[LATITUDES * (LONGITUDES + MONTHS * HOURS * 2)];

  private IonosphereClimate() {
    String text = SiteFit.resource("built-in.ionosphere");
    char[] chars = text.toCharArray();
    int start = text.indexOf("\n\n") + 2;
    for (int end = start, i = 0; i < table.length; end++) {
      if (chars[end] <= ' ') {
        table[i++] = (float) Decimals.parse(chars, start, end) / 10;
        start = end + 1;
      }
    }
  }

  @Override
  public double shellHeightM() {
    return 450_000;
  }

  @Override
  public void read(long timeNs, double latitudeDeg, double longitudeDeg, Column out) {
    double days = timeNs * (1 / 86_400e9);
    double years = days * (1 / 365.25);
    double turns = longitudeDeg * (1.0 / 360);

    double year = share((years - CYCLE_START) * (1.0 / 11)) * 11;
    int whole = Math.min((int) year, 10);
    double flux = between(CYCLE_FLUX[whole], CYCLE_FLUX[whole + 1], year - whole);
    double activity = (flux - QUIET_FLUX) * (1 / (ACTIVE_FLUX - QUIET_FLUX));

    double dip = row(dipDeg(latitudeDeg, turns));
    double hour = share(days + turns) * HOURS;
    // Each month's figures are those of its middle.
    double month = share(years - 0.5 / MONTHS) * MONTHS;
    int first = (int) month;
    out.tecu =
        between(
            inMonth(first % MONTHS, dip, hour, activity),
            inMonth((first + 1) % MONTHS, dip, hour, activity),
            month - first);
    out.sigmaTecu = LEAST_SIGMA_TECU + SIGMA_SHARE * out.tecu;
  }

  private double dipDeg(double latitudeDeg, double turns) {
    double y = row(latitudeDeg);
    double x = share(turns) * (LONGITUDES - 1);
    int row = Math.min((int) y, LATITUDES - 2);
    int column = Math.min((int) x, LONGITUDES - 2);
    int at = row * LONGITUDES + column;
    return between(
        between(table[at], table[at + 1], x - column),
        between(table[at + LONGITUDES], table[at + LONGITUDES + 1], x - column),
        y - row);
  }

  private double inMonth(int month, double dip, double hour, double activity) {
    int row = Math.min((int) dip, LATITUDES - 2);
    int at = LATITUDES * LONGITUDES + (month * LATITUDES + row) * 2 * HOURS;
    return between(inRow(at, hour, activity), inRow(at + 2 * HOURS, hour, activity), dip - row);
  }

  private double inRow(int start, double hour, double activity) {
    int column = Math.min((int) hour, HOURS - 1);
    int at = start + 2 * column;
    int next = column == HOURS - 1 ? start : at + 2;
    return between(
        between(table[at], table[at + 1], activity),
        between(table[next], table[next + 1], activity),
        hour - column);
  }

  private static double row(double latitudeDeg) {
    return (latitudeDeg + 90) * (1.0 / STEP_DEG);
  }

  private static double share(double cycles) {
    return cycles - Math.floor(cycles);
  }

  private static double between(double first, double second, double share) {
    return first + share * (second - first);
  }
}
