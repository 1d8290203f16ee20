package io.refractd.format.file.decay;

import static io.refractd.support.text.MessageWording.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.ObservedOrbit;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.OrekitTime;
import io.refractd.support.text.TimeScale;
import io.refractd.support.text.TimeSpelling;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.time.AbsoluteDate;

/**
 * Reads CCSDS Orbit Mean-Elements Messages as KVN, XML, JSON or CSV, which share their keywords.
 * Orekit reads only the first two.
 */
final class OmmReader {
  private static final String MOTION = "mean_motion";
  private static final String AXIS = "semi_major_axis";
  private static final Pattern SIZE_KEY =
      Pattern.compile("\\b(?:(?i:mean[_ ]motion)|SEMI_MAJOR_AXIS)\\b");
  private static final Pattern KVN_LINE = Pattern.compile("(?m)^\\h*+(\\w++)\\h*+=([^\\[\\r\\n]*)");
  private static final Pattern DAY_OF_YEAR = Pattern.compile("(\\d{4})-(\\d{3})(T.*)");

  private final SatelliteChoice choice;
  private final BiConsumer<OmmReader, Instant> taking;
  private final Map<String, String> keywords = new HashMap<>();
  private final TimeSpelling spelling = new TimeSpelling();

  private OmmReader(SatelliteChoice choice, BiConsumer<OmmReader, Instant> taking) {
    this.taking = taking;
    this.choice = choice;
  }

  static boolean isIn(String text) {
    return SIZE_KEY.matcher(text).find();
  }

  /** The sets of the chosen satellite, in the file's order. */
  static List<ObservedOrbit> read(String text, SatelliteChoice choice) throws IOException {
    List<ObservedOrbit> sets = new ArrayList<>();
    new OmmReader(choice, (message, epoch) -> sets.add(new ObservedOrbit(epoch, message.orbit())))
        .readAll(text);
    return sets;
  }

  /** The same sets, whole. */
  static List<TLE> forSgp4(String text, SatelliteChoice choice) throws IOException {
    List<TLE> sets = new ArrayList<>();
    new OmmReader(choice, (message, epoch) -> sets.add(message.elements(epoch))).readAll(text);
    return sets;
  }

  private void readAll(String text) throws IOException {
    String bare = text.strip();
    if (bare.startsWith("<")) {
      xml(bare);
    } else if (bare.startsWith("[") || bare.startsWith("{")) {
      json(text);
    } else if (KVN_LINE.matcher(text).results().anyMatch(line -> isIn(line.group(1)))) {
      kvn(text);
    } else {
      csv(text);
    }
  }

  private void kvn(String text) {
    for (Matcher line = KVN_LINE.matcher(text); line.find(); ) {
      if (line.group(1).equalsIgnoreCase("CCSDS_OMM_VERS")) {
        endMessage();
      }
      put(line.group(1), line.group(2));
    }
    endMessage();
  }

  private void xml(String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
      StringBuilder value = new StringBuilder();
      while (xml.hasNext()) {
        xml.next();
        if (xml.isCharacters()) {
          value.append(xml.getText());
        } else if (xml.isStartElement()) {
          value.setLength(0);
        } else if (xml.isEndElement() && xml.getLocalName().equals("omm")) {
          endMessage();
        } else if (xml.isEndElement()) {
          put(xml.getLocalName(), value.toString());
          value.setLength(0);
        }
      }
    } catch (XMLStreamException e) {
      throw new IllegalArgumentException("the XML is cut off or not well formed", e);
    }
  }

  private void json(String text) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    try (JsonParser json = mapper.createParser(text)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          mapper
              .<JsonNode>readTree(json)
              .properties()
              .forEach(one -> put(one.getKey(), one.getValue().asText("")));
          endMessage();
        }
      }
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("the JSON is cut off or not well formed", e);
    }
  }

  private void csv(String text) throws IOException {
    CsvFile file =
        CsvFile.open(
            new StringReader(text), Set.of(MOTION, AXIS, "eccentricity")::contains, "MEAN_MOTION");
    file.readAll(
        row -> {
          for (int i = 0; i < row.size(); i++) {
            put(file.columns().key(i), row.get(i));
          }
          endMessage();
        });
  }

  private void put(String name, String value) {
    String key = name.toLowerCase(Locale.ROOT);
    if (!value.isBlank() && keywords.put(key, value.strip()) != null && key.equals("epoch")) {
      throw new IllegalArgumentException(
          "a message has two epochs; each must start with CCSDS_OMM_VERS");
    }
  }

  private void endMessage() {
    if (!keywords.isEmpty()) {
      Instant epoch = epoch();
      if (choice.takes(
          keywords.getOrDefault("norad_cat_id", keywords.getOrDefault("object_id", "")),
          keywords.getOrDefault("object_id", ""),
          keywords.getOrDefault("object_name", ""))) {
        taking.accept(this, epoch);
      }
    }
    keywords.clear();
  }

  private Orbit orbit() {
    String centre = keywords.getOrDefault("center_name", "EARTH");
    if (!centre.equalsIgnoreCase("EARTH")) {
      throw new IllegalArgumentException("the orbit is round " + quote(centre) + ", not the Earth");
    }
    if (!keywords.containsKey(MOTION) && keywords.containsKey(AXIS)) {
      return new Orbit(number(AXIS), number("eccentricity"));
    }
    if (!(number(MOTION) > 0)) {
      throw new IllegalArgumentException("MEAN_MOTION must be over 0");
    }
    return Orbit.ofPeriod(86_400 / number(MOTION), number("eccentricity"));
  }

  private TLE elements(Instant epoch) {
    String theory = keywords.getOrDefault("mean_element_theory", "SGP4");
    if (!theory.matches("(?i)(SGP/)?S[GD]P4|TLE")) {
      throw new IllegalArgumentException(
          "the elements are for " + quote(theory) + ", and only SGP4 is run");
    }
    // It refuses what is no orbit round the Earth.
    orbit();
    return new TLE(
        0,
        'U',
        0,
        0,
        "",
        "4".equals(keywords.get("ephemeris_type")) ? 4 : 0,
        0,
        new AbsoluteDate(epoch, OrekitTime.utc()),
        number(MOTION) * 2 * Math.PI / 86_400,
        0,
        0,
        number("eccentricity"),
        Math.toRadians(number("inclination")),
        Math.toRadians(number("arg_of_pericenter")),
        Math.toRadians(number("ra_of_asc_node")),
        Math.toRadians(number("mean_anomaly")),
        0,
        number("bstar"),
        OrekitTime.utc());
  }

  private Instant epoch() {
    String system = keywords.getOrDefault("time_system", "UTC");
    TimeScale scale =
        MessageWording.constant(TimeScale.class, system.toLowerCase(Locale.ROOT))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "TIME_SYSTEM " + quote(system) + " is not UTC, TAI, GPS or TT"));
    String epoch = keywords.getOrDefault("epoch", "");
    Matcher parts = DAY_OF_YEAR.matcher(epoch);
    long shownNs =
        parts.matches()
            ? spelling.parseNs(parts.group(1) + "-01-01" + parts.group(3))
                + (Long.parseLong(parts.group(2)) - 1) * DayTime.NS_PER_DAY
            : spelling.parseNs(epoch);
    return Instant.EPOCH.plusNanos(scale.toPosixNs(shownNs));
  }

  private double number(String key) {
    return Decimals.require(key.toUpperCase(Locale.ROOT) + " ", keywords.getOrDefault(key, ""));
  }
}
