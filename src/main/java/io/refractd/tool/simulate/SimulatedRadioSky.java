package io.refractd.tool.simulate;

import io.refractd.sample.QuantityValues;
import io.refractd.support.math.Earth;
import io.refractd.support.unit.Quantity;

/**
 * What a simulated radar meets besides level air: a thick layer of electrons, and air that is
 * moister to the north-east. Neither has the shape that the daemon assumes.
 */
final class SimulatedRadioSky {
  private static final double COLUMN_TECU = 50;
  private static final double LAYER_TECU = 0.8 * COLUMN_TECU;
  private static final double PEAK_M = 380_000;
  private static final double WIDTH_M = 120_000;
  private static final double LOWEST_M = 80_000;
  private static final int SLABS = 40;
  private static final double NORTH_M = 0.001;
  private static final double EAST_M = 0.0005;

  /** The height over which the tilt fades. */
  private static final double TILT_SCALE_M = 4000;

  /** Over an Earth of this radius, a ray in ordinary air is nearly straight. */
  private static final double RADIO_EARTH_M = Earth.MEAN_RADIUS_M * 4 / 3;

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
    if (Double.isNaN(mhz) || heightM <= LOWEST_M) {
      return new Ionosphere(0, 0);
    }
    double impactM = Earth.MEAN_RADIUS_M * Math.cos(Math.toRadians(elevationDeg));
    double slabM = (heightM - LOWEST_M) / SLABS;
    double delayM = 0;
    double bendingRad = 0;
    for (int i = 0; i < SLABS; i++) {
      double middleM = LOWEST_M + (i + 0.5) * slabM;
      double widths = (middleM - PEAK_M) / WIDTH_M;
      double share = Math.exp(-widths * widths / 2) * slabM / (WIDTH_M * Math.sqrt(2 * Math.PI));
      double alongM = Math.sqrt(Math.pow(Earth.MEAN_RADIUS_M + middleM, 2) - impactM * impactM);
      double slantM =
          40.3e4 / (mhz * mhz) * LAYER_TECU * share * (Earth.MEAN_RADIUS_M + middleM) / alongM;
      delayM += slantM;
      bendingRad += slantM * impactM / (alongM * alongM);
    }
    double lever = 1 + Earth.MEAN_RADIUS_M * Math.sin(Math.toRadians(elevationDeg)) / rangeM;
    return new Ionosphere(delayM, Math.toDegrees(lever * bendingRad));
  }

  /** Sums the delay that the air's tilt adds along a ray, up to a target at a range. */
  static double tiltM(double rangeM, double azimuthDeg, double apparentDeg) {
    double sin = Math.sin(Math.toRadians(apparentDeg));
    double riseM = RADIO_EARTH_M * sin;
    double topM = Math.sqrt(riseM * riseM + 2 * RADIO_EARTH_M * 12 * TILT_SCALE_M) - riseM;
    double stepM = Math.min(rangeM, topM) / SLABS;
    double sumM2 = 0;
    for (int i = 0; i < SLABS; i++) {
      double alongM = (i + 0.5) * stepM;
      double heightM = alongM * (sin + alongM / (2 * RADIO_EARTH_M));
      sumM2 += alongM * Math.exp(-heightM / TILT_SCALE_M) * stepM;
    }
    double azimuthRad = Math.toRadians(azimuthDeg);
    return (NORTH_M * Math.cos(azimuthRad) + EAST_M * Math.sin(azimuthRad))
        * Math.cos(Math.toRadians(apparentDeg))
        * sumM2
        / (TILT_SCALE_M * TILT_SCALE_M);
  }
}
