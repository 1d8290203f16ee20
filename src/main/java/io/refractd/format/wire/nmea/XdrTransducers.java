package io.refractd.format.wire.nmea;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.wire.DecoderSink;
import io.refractd.format.wire.UnitLetters;
import io.refractd.sample.QuantityValues;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Picks the open air's values out of one sender's XDR sentences. Sensors also report their heaters
 * and insides, and boats their cabins, their engines and the sea, and only an id tells them apart.
 */
final class XdrTransducers {
  private static final Map<String, Quantity> TYPES =
      Map.of("P", Quantity.PRESSURE, "C", Quantity.TEMPERATURE, "H", Quantity.HUMIDITY);

  private static final Pattern AIR = Pattern.compile("(?i)^(0?|temp(erature)?)$|air");
  private static final Pattern OUTDOORS = Pattern.compile("(?i)out[_ -]?(side|door|air)");
  private static final Pattern NOT_AIR =
      Pattern.compile("(?i)eng|oil|fuel|boost|water|inside|cabin|aircon");

  /** A barometer may well be indoors, so this bars only temperatures and humidities. */
  private static final Pattern INDOORS =
      Pattern.compile(
          "(?i)indoor|interior|internal|room|fridge|freezer|exhaust|heater"
              + "|(?<![a-z])(air|temp|hum|rh)?int?(air|temp|hum|rh)?[a-z]?(?![a-z])"
              + "|(?<![a-z])in(air|temp|hum)");

  /** These are worked out from the air's temperature, and are given in the same unit. */
  private static final Pattern DERIVED = Pattern.compile("(?i)dew|chill|bulb|index");

  /** Airmar's id is STNP; the pressure in its MDA is reduced to sea level. */
  private static final Pattern STATION_PRESSURE = Pattern.compile("(?i)stnp|qfe|station_?p");

  private record Transducer(Quantity quantity, String value, String unit, String id) {
    /** Whether its id explicitly says that it is the outdoor air or the station pressure. */
    boolean isDeclared() {
      return (quantity == Quantity.PRESSURE ? STATION_PRESSURE : OUTDOORS).matcher(id).find();
    }
  }

  private final DecoderSink sink;
  private final Map<Quantity, String> xdrIds;
  private final boolean onlyAir;
  private final Map<Quantity, Transducer> inUse = new EnumMap<>(Quantity.class);
  private boolean temperatureExplained;

  XdrTransducers(DecoderSink sink, Map<Quantity, String> xdrIds, boolean onlyAir) {
    this.sink = sink;
    this.xdrIds = xdrIds;
    this.onlyAir = onlyAir;
  }

  /** The weather in a sentence. It is an error if the fields are not in groups of four. */
  QuantityValues read(List<String> fields) {
    List<Transducer> transducers = transducers(fields);
    QuantityValues reading = new QuantityValues();
    for (Transducer transducer : transducers) {
      Quantity quantity = transducer.quantity();
      if (transducer.value().isEmpty()) {
        continue;
      }
      if (reading.has(quantity) || !isOpenAir(transducer, transducers)) {
        sink.unused("XDR " + quantity.stem() + " " + quote(transducer.id()));
      } else {
        reading.set(
            quantity, UnitLetters.read(quantity, transducer.value(), transducer.unit(), sink));
        if (reading.has(quantity)) {
          use(transducer, reading);
        }
      }
    }
    explainUnusedTemperature(transducers, reading);
    return reading;
  }

  /** A sentence's pressure, temperature and humidity transducers, with the declared ones first. */
  private static List<Transducer> transducers(List<String> fields) {
    List<Transducer> transducers = new ArrayList<>();
    for (int at = 1; at < fields.size(); at += 4) {
      Quantity quantity = TYPES.get(fields.get(at));
      if (quantity != null) {
        transducers.add(
            new Transducer(
                quantity,
                SentenceDecoder.field(fields, at + 1),
                SentenceDecoder.field(fields, at + 2),
                SentenceDecoder.field(fields, at + 3)));
      } else if (!fields.get(at).matches("[A-Z]?")) {
        throw new IllegalArgumentException("the fields are not in groups of four");
      }
    }
    transducers.sort(Comparator.comparing(transducer -> !transducer.isDeclared()));
    return transducers;
  }

  private void use(Transducer transducer, QuantityValues reading) {
    if (transducer.quantity() == Quantity.PRESSURE) {
      reading.stationPressure(transducer.isDeclared());
    }
    Transducer other = inUse.put(transducer.quantity(), transducer);
    if (other != null
        && !other.id().equals(transducer.id())
        && other.isDeclared() == transducer.isDeclared()) {
      sink.warn(
          "XDR ids %s and %s both give %s; name one in xdr_ids"
              .formatted(quote(other.id()), quote(transducer.id()), transducer.quantity().stem()));
    }
  }

  private boolean isOpenAir(Transducer transducer, List<Transducer> all) {
    String id = transducer.id();
    Quantity quantity = transducer.quantity();
    String chosen = xdrIds.get(quantity);
    if (chosen != null) {
      return chosen.equalsIgnoreCase(id);
    }
    if (NOT_AIR.matcher(id).find()) {
      return false;
    }
    if (quantity == Quantity.PRESSURE) {
      return true;
    }
    if (INDOORS.matcher(id).find() || DERIVED.matcher(id).find()) {
      return false;
    }
    // If a sender labels one transducer as outdoor, its others must be somewhere else.
    Transducer last = inUse.get(quantity);
    if (transducer.isDeclared() || (last != null && last.isDeclared())) {
      return transducer.isDeclared();
    }
    return quantity == Quantity.HUMIDITY
        || onlyAir
        || AIR.matcher(id).find()
        || all.stream().anyMatch(t -> t.quantity() != Quantity.TEMPERATURE && t.id().equals(id));
  }

  private void explainUnusedTemperature(List<Transducer> transducers, QuantityValues reading) {
    temperatureExplained |= reading.has(Quantity.TEMPERATURE);
    for (Transducer t : transducers) {
      if (!temperatureExplained && t.quantity() == Quantity.TEMPERATURE && !t.value().isEmpty()) {
        temperatureExplained = true;
        sink.warn(
            "the XDR temperature with id "
                + quote(t.id())
                + " is not taken for the air's; if it is, name it in xdr_ids");
      }
    }
  }
}
