package io.refractd.tool.simulate;

import io.refractd.sample.frame.QuantityValues;
import io.refractd.support.unit.Quantity;

/**
 * What a simulated radar meets besides level air: a thick layer of electrons, and air that is
 * moister to the north-east. Neither has the shape that the daemon assumes.
 */
final class SimulatedRadioSky {
  private static final double EARTH_M = 6_371_000;
  private static final double COLUMN_TECU = 50;
  private static final double LAYER_TECU = 0.8 * COLUMN_TECU;
  private static final double PEAK_M = 380_000;
  private static final double WIDTH_M = 120_000;
  private static final double LOWEST_M = 80_000;
  private static final int SLABS = 40;
  private static final double NORTH_M = 0.001;
  private static final double EAST_M = 0.0005;

  /** What the electrons do to one measurement. */
  record Ionosphere(double delayM, double bendingDeg) {}

  private SimulatedRadioSky() {}

  /** What a GNSS receiver at the site reports. */
  static QuantityValues gnssReading() {
    return new QuantityValues()
        .set(Quantity.VERTICAL_TEC, COLUMN_TECU)
        .set(Quantity.GRADIENT_NORTH, NORTH_M)
        .set(Quantity.GRADIENT_EAST, EAST_M);
  }

  /** Sums the layer slab by slab, up to a target at a height, a range and a true elevation. */
  static Ionosphere ionosphere(double mhz, double heightM, double rangeM, double elevationDeg) {
    double impactM = EARTH_M * Math.cos(Math.toRadians(elevationDeg));
    double slabM = (heightM - LOWEST_M) / SLABS;
    double delayM = 0;
    double bendingRad = 0;
    for (int i = 0; i < SLABS; i++) {
      double middleM = LOWEST_M + (i + 0.5) * slabM;
      double widths = (middleM - PEAK_M) / WIDTH_M;
      double share = Math.exp(-widths * widths / 2) * slabM / (WIDTH_M * Math.sqrt(2 * Math.PI));
      double alongM = Math.sqrt(Math.pow(EARTH_M + middleM, 2) - impactM * impactM);
      double slantM = 40.3e4 / (mhz * mhz) * LAYER_TECU * share * (EARTH_M + middleM) / alongM;
      delayM += slantM;
      bendingRad += slantM * impactM / (alongM * alongM);
    }
    double lever = 1 + EARTH_M * Math.sin(Math.toRadians(elevationDeg)) / rangeM;
    return new Ionosphere(delayM, Math.toDegrees(lever * bendingRad));
  }

  /**
   * The delay that the air's tilt adds, in MacMillan's (1995) form.
   *
   * @param mapping how many times the zenith's delay the ray has
   */
  static double tiltM(double mapping, double azimuthDeg, double apparentDeg) {
    double azimuthRad = Math.toRadians(azimuthDeg);
    return (NORTH_M * Math.cos(azimuthRad) + EAST_M * Math.sin(azimuthRad))
        * mapping
        / Math.tan(Math.toRadians(apparentDeg));
  }
}
