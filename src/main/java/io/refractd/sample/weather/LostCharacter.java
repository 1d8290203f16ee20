package io.refractd.sample.weather;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.List;

/**
 * Recognises a number that has lost a character on its way, as 18.4 becomes 8.4. A serial driver
 * drops a byte with bad parity and says nothing.
 */
final class LostCharacter {
  /** Sensors report hPa, degrees and per cent to about this. */
  private static final double RESOLUTION = 0.1;

  private LostCharacter() {}

  /** Whether a value near the earlier one, less one character, would read as the later one. */
  static boolean couldTurn(Quantity quantity, double earlier, double later) {
    // Smaller changes are taken at once: they are common, and a wrong one does little harm.
    double least = quantity == Quantity.PRESSURE ? 0.5 : quantity == Quantity.HUMIDITY ? 5 : 1;
    double drift = quantity == Quantity.PRESSURE ? 0.5 : quantity == Quantity.HUMIDITY ? 10 : 3;
    if (Math.abs(later - earlier) <= least || quantity == Quantity.ZENITH_DELAY) {
      return false;
    }
    long steps = Math.round(drift / RESOLUTION);
    // A whole number of hPa is far more likely to be meant than to be a damaged number of bars.
    boolean whole = quantity == Quantity.PRESSURE && isSpeltIn(later, 0);
    for (Unit unit : whole ? List.of(Unit.HPA) : quantity.units()) {
      double perUnit = unit.toStandard(1) - unit.toStandard(0);
      int decimals = (int) Math.max(0, Math.round(Math.log10(perUnit / RESOLUTION)));
      double received = unit.fromStandard(later);
      if (!isSpeltIn(received, decimals + 1)) {
        continue;
      }
      for (long step = -steps; step <= steps; step++) {
        double sent = earlier + step * RESOLUTION;
        if (Math.abs(later - sent) > least
            && losesOneTo(Decimals.fixed(unit.fromStandard(sent), decimals), received, decimals)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isSpeltIn(double value, int decimals) {
    double counts = value * Math.pow(10, decimals);
    return Math.abs(counts - Math.rint(counts)) < 1e-6;
  }

  private static boolean losesOneTo(String sent, double received, int decimals) {
    for (int i = 0; i < sent.length(); i++) {
      double read = Decimals.parse(sent.substring(0, i) + sent.substring(i + 1));
      if (Math.abs(read - received) < 0.95 * Math.pow(10, -decimals)) {
        return true;
      }
    }
    return false;
  }
}
