package io.refractd.format.nmea;

import static java.lang.Double.NaN;

import io.refractd.format.Reason;
import io.refractd.format.Sink;
import io.refractd.format.UnitLetters;
import io.refractd.frame.Values;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads XDR and MDA sentences from any talker, and passes over all others. */
public final class Sentences {
  /** A PTU that feeds a GNSS receiver puts PASHS in the talker's place. */
  private static final Pattern WEATHER_SENTENCE = Pattern.compile("\\w\\w(XDR|MDA),|PASHS,XDR,");

  private static final Pattern AIR_ID = Pattern.compile("(?i)0?|temp(erature)?|.*(air|outside).*");
  private static final Pattern NOT_AIR_ID =
      Pattern.compile("(?i).*(eng|oil|fuel|boost|water|inside|cabin|aircon).*");
  private static final Map<String, Quantity> XDR_TYPES =
      Map.of("P", Quantity.PRESSURE, "C", Quantity.TEMPERATURE, "H", Quantity.HUMIDITY);

  private record Transducer(Quantity quantity, String value, String unit, String id) {}

  private final Sink sink;
  private final Map<Quantity, String> xdrIds;
  private final boolean onlyAir;
  private final Map<Quantity, String> idsInUse = new EnumMap<>(Quantity.class);
  private boolean temperatureExplained;

  /**
   * Starts on one sender's sentences.
   *
   * @param xdrIds as for {@link NmeaFormat}
   * @param onlyAir whether the sender reports no temperature but the air's, whatever its id
   */
  public Sentences(Sink sink, Map<Quantity, String> xdrIds, boolean onlyAir) {
    this.sink = sink;
    this.xdrIds = xdrIds;
    this.onlyAir = onlyAir;
  }

  /** Reads a line, and says whether it held any sentence. */
  public boolean read(String line) {
    String[] pieces = line.split("\\$", -1);
    for (int i = 1; i < pieces.length; i++) {
      if (WEATHER_SENTENCE.matcher(pieces[i]).lookingAt()) {
        sentence(pieces[i], i == pieces.length - 1);
      }
    }
    return pieces.length > 1;
  }

  private void sentence(String text, boolean endsLine) {
    int star = text.indexOf('*');
    String body = star < 0 ? text : text.substring(0, star);
    if (star < 0 && !endsLine) {
      sink.reject(Reason.TRUNCATED, "a sentence is cut off: " + Words.quote(text));
    } else if (star >= 0 && !text.substring(star + 1).equalsIgnoreCase(NmeaFormat.checksum(body))) {
      sink.reject(Reason.DAMAGED, "wrong checksum in " + Words.quote(text));
    } else {
      try {
        List<String> fields =
            Arrays.stream(body.replaceFirst("^PASHS,", "").split(",", -1))
                .map(String::trim)
                .toList();
        Values reading = fields.get(0).endsWith("XDR") ? xdr(fields) : mda(fields);
        if (reading.hasAny(Quantity.WEATHER)) {
          sink.weather(reading);
        }
      } catch (IllegalArgumentException e) {
        sink.reject(Reason.MALFORMED, e.getMessage() + " in " + Words.quote(text));
      }
    }
  }

  private Values xdr(List<String> fields) {
    List<Transducer> transducers = new ArrayList<>();
    for (int at = 1; at < fields.size(); at += 4) {
      Quantity quantity = XDR_TYPES.get(fields.get(at));
      if (quantity != null) {
        transducers.add(
            new Transducer(
                quantity, field(fields, at + 1), field(fields, at + 2), field(fields, at + 3)));
      } else if (!fields.get(at).matches("[A-Z]?")) {
        throw new IllegalArgumentException("the fields are not in groups of four");
      }
    }
    Values reading = new Values();
    for (Transducer transducer : transducers) {
      Quantity quantity = transducer.quantity();
      if (!reading.has(quantity) && isOpenAir(transducer, transducers)) {
        reading.set(quantity, value(quantity, transducer.value(), transducer.unit()));
        String other = idsInUse.put(quantity, transducer.id());
        if (other != null && !other.equals(transducer.id())) {
          sink.warn(
              "XDR ids "
                  + Words.quote(other)
                  + " and "
                  + Words.quote(transducer.id())
                  + " both give "
                  + quantity.stem()
                  + "; name one in xdr_ids");
        }
      }
    }
    explainUnusedTemperature(transducers, reading);
    return reading;
  }

  /** Sensors also report their heaters and insides, and boats their engines and the sea. */
  private boolean isOpenAir(Transducer transducer, List<Transducer> all) {
    String id = transducer.id();
    String chosen = xdrIds.get(transducer.quantity());
    if (chosen != null) {
      return chosen.equalsIgnoreCase(id);
    }
    if (NOT_AIR_ID.matcher(id).matches()) {
      return false;
    }
    return transducer.quantity() != Quantity.TEMPERATURE
        || onlyAir
        || AIR_ID.matcher(id).matches()
        || all.stream().anyMatch(t -> t.quantity() != Quantity.TEMPERATURE && t.id().equals(id));
  }

  private void explainUnusedTemperature(List<Transducer> transducers, Values reading) {
    temperatureExplained |= reading.has(Quantity.TEMPERATURE);
    for (Transducer t : transducers) {
      if (!temperatureExplained && t.quantity() == Quantity.TEMPERATURE && !t.value().isEmpty()) {
        temperatureExplained = true;
        sink.warn(
            "the XDR temperature with id "
                + Words.quote(t.id())
                + " is not taken for the air's; if it is, name it in xdr_ids");
      }
    }
  }

  private Values mda(List<String> fields) {
    double inches = value(Quantity.PRESSURE, field(fields, 1), field(fields, 2));
    double bars = value(Quantity.PRESSURE, field(fields, 3), field(fields, 4));
    // 0.01 inHg is finer than 0.001 bar, and coarser than 0.0001.
    boolean inchesFiner = field(fields, 1).matches(".*\\.\\d{2,}") && field(fields, 3).length() < 6;
    return new Values()
        .set(Quantity.PRESSURE, Double.isNaN(bars) || inchesFiner ? inches : bars)
        .set(Quantity.TEMPERATURE, value(Quantity.TEMPERATURE, field(fields, 5), field(fields, 6)))
        .set(Quantity.HUMIDITY, value(Quantity.HUMIDITY, field(fields, 9), "P"))
        .set(Quantity.DEW_POINT, value(Quantity.DEW_POINT, field(fields, 11), field(fields, 12)));
  }

  private static String field(List<String> fields, int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  private double value(Quantity quantity, String text, String letter) {
    return text.isEmpty() ? NaN : UnitLetters.read(quantity, text, letter, sink);
  }
}
