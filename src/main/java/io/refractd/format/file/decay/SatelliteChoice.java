package io.refractd.format.file.decay;

import static io.refractd.support.text.MessageWording.quote;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Picks one satellite's sets from a catalogue: the one that was named, or else the only one. */
final class SatelliteChoice {
  /** In five columns, these stand for the ten-thousands from 10 on. */
  private static final String ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ";

  private final @Nullable String named;
  private @Nullable String wanted;

  SatelliteChoice(@Nullable String named) {
    this.named = named;
    wanted = named == null ? null : plain(named);
  }

  boolean takes(String catalogueNumber) {
    String number = plain(catalogueNumber);
    wanted = wanted == null ? number : wanted;
    if (named == null && !wanted.equals(number)) {
      throw new IllegalArgumentException(
          "satellite " + number + " follows " + wanted + "; choose with --satellite");
    }
    return wanted.equals(number);
  }

  /** Why a file gave nothing. */
  String absence() {
    return named == null ? "it has no orbits" : "it has no elements of satellite " + quote(named);
  }

  private static String plain(String text) {
    String number = text.strip().toUpperCase(Locale.ROOT).replaceFirst("^0+(?=.)", "");
    return number.matches("[" + ALPHA_5 + "]\\d{4}")
        ? (10 + ALPHA_5.indexOf(number.charAt(0))) + number.substring(1)
        : number;
  }
}
