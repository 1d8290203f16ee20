package io.refractd.format.wire;

import static io.refractd.support.text.MessageWording.quote;
import static java.lang.Double.NaN;

import io.refractd.support.text.Decimals;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.Map;

/** The letters with which NMEA sentences and a WXT's own lines give a value's unit. */
public final class UnitLetters {
  private static final Map<String, Unit> TEMPERATURES =
      Map.of("C", Unit.C, "F", Unit.F, "K", Unit.K);
  private static final Map<Quantity, Map<String, Unit>> UNITS =
      Map.of(
          Quantity.PRESSURE,
          Map.of("B", Unit.BAR, "P", Unit.PA, "H", Unit.HPA, "I", Unit.INHG, "M", Unit.MMHG),
          Quantity.TEMPERATURE,
          TEMPERATURES,
          Quantity.DEW_POINT,
          TEMPERATURES,
          Quantity.HUMIDITY,
          Map.of("P", Unit.PCT));

  private UnitLetters() {}

  /** A value in the standard unit. One that cannot be read is rejected alone, and is then NaN. */
  public static double read(Quantity quantity, String text, String letter, DecoderSink sink) {
    double number = Decimals.parse(text);
    Unit unit = UNITS.getOrDefault(quantity, Map.of()).get(letter);
    if (unit == null || Double.isNaN(number)) {
      sink.reject(
          RejectReason.MALFORMED,
          quote(text + "," + letter) + " is no " + quantity.stem() + " in a known unit");
      return NaN;
    }
    // Some senders put hPa under the letter for bar; no air is at a hundred bar.
    return unit == Unit.BAR && number > 100 ? number : unit.toStandard(number);
  }
}
