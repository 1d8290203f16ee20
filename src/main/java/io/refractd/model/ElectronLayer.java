package io.refractd.model;

import io.refractd.support.math.QuinticPiece;

/** How the ionosphere's electrons lie with height: in a Chapman layer, under a plasmasphere. */
final class ElectronLayer {
  private static final double PEAK_M = 330_000;
  private static final double SCALE_M = 110_000;
  private static final double PLASMASPHERE_SHARE = 0.2;
  private static final double PLASMASPHERE_SCALE_M = 1_200_000;

  // The table has 32 pieces for each doubling of a shifted height, chosen by its top bits. The
  // shift puts the peak, where the plasmasphere starts with a kink, between two pieces.
  private static final double SHIFT_M = 0x1p19 - PEAK_M;
  private static final int FRACTION_BITS = 47;
  private static final long FIRST_PIECE = Double.doubleToRawLongBits(0x1p18) >> FRACTION_BITS;
  private static final int PIECES = 8 * 32;
  private static final double TOP_M = 6e7;
  private static final double[] TERMS =
      QuinticPiece.tabulate(ElectronLayer::exactShareBelow, PIECES, ElectronLayer::baseM);

  private ElectronLayer() {}

  /** The share of the column's electrons that is below a height, to nine digits. */
  static double shareBelow(double heightM) {
    if (heightM <= IonosphericPath.LOWEST_M) {
      return 0;
    }
    if (!(heightM < TOP_M)) {
      return Double.isNaN(heightM) ? heightM : 1;
    }
    long bits = Double.doubleToRawLongBits(heightM + SHIFT_M);
    int piece = (int) ((bits >> FRACTION_BITS) - FIRST_PIECE);
    double t = (bits & ((1L << FRACTION_BITS) - 1)) * 0x1p-47;
    return QuinticPiece.value(TERMS, piece * QuinticPiece.TERMS, t);
  }

  private static double exactShareBelow(double heightM) {
    double layer = StrictMath.exp(-StrictMath.exp((PEAK_M - heightM) / SCALE_M));
    double above = -StrictMath.expm1(Math.min(0, PEAK_M - heightM) / PLASMASPHERE_SCALE_M);
    return (1 - PLASMASPHERE_SHARE) * layer + PLASMASPHERE_SHARE * above;
  }

  private static double baseM(int piece) {
    return Double.longBitsToDouble((FIRST_PIECE + piece) << FRACTION_BITS) - SHIFT_M;
  }
}
