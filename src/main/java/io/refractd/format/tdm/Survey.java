package io.refractd.format.tdm;

import io.refractd.format.file.Input;
import io.refractd.format.file.Remarks;
import io.refractd.format.file.Tokens;
import io.refractd.format.file.WeatherSeries;
import io.refractd.text.Decimals;
import io.refractd.text.Words;
import io.refractd.unit.Quantity;
import io.refractd.unit.Unit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A first reading of a whole message: a range's angles and weather may be anywhere in it. */
final class Survey {
  private static final int MOST_SEGMENTS = 20_000;
  private static final int MOST_KEYWORDS = 1000;
  private static final Map<String, Quantity> WEATHER =
      Map.of(
          "PRESSURE",
          Quantity.PRESSURE,
          "TEMPERATURE",
          Quantity.TEMPERATURE,
          "RHUMIDITY",
          Quantity.HUMIDITY);

  private final List<Segment> segments = new ArrayList<>();
  private final Map<List<String>, List<Segment>> byLink = new HashMap<>();
  private final Map<String, WeatherSeries> weather = new TreeMap<>();
  private final Set<String> trackingStations = new HashSet<>();
  private final Set<String> remarked = new HashSet<>();
  private final Function<String, WeatherSeries> newWeather;
  private final Remarks remarks;
  private long ranges;
  private long angles;
  private long undecidedLine;

  /**
   * Reads the message.
   *
   * @param newWeather gives the series for a participant's weather to go in
   */
  Survey(
      Input input,
      @Nullable TdmRange setting,
      Function<String, WeatherSeries> newWeather,
      Remarks remarks)
      throws IOException {
    this.newWeather = newWeather;
    this.remarks = remarks;
    Map<String, String> keywords = null;
    Set<Observable> corrected = EnumSet.noneOf(Observable.class);
    Segment segment = null;
    long line = 0;
    Syntax syntax = Syntax.open(input, null);
    for (Syntax.Entry entry = syntax.next(); entry != null; entry = syntax.next()) {
      line = entry.line();
      String key = entry.key();
      if (key.equals(Syntax.DAMAGE)) {
        if (keywords != null) {
          // The lost keyword might be the unit, or a calibration.
          throw new IllegalArgumentException("line " + line + ": " + entry.value());
        }
        remarks.complain(line, entry.value());
      } else if (key.equals(Syntax.META_START)) {
        keywords = new HashMap<>();
        corrected.clear();
      } else if (key.equals(Syntax.META_STOP) && keywords != null) {
        segment = add(new Segment(new Metadata(keywords, corrected, setting)));
        keywords = null;
      } else if (keywords != null) {
        note(entry, keywords, corrected);
      } else if (key.equals(Syntax.DATA_STOP)) {
        segment = null;
      } else if (segment != null) {
        record(entry, segment);
      }
    }
    weather.values().forEach(series -> series.refuseSpikes(remarks));
    if (segment != null || keywords != null) {
      remarks.complain(line, "the file is cut off inside a segment");
    }
  }

  List<Segment> segments() {
    return segments;
  }

  long rangeCount() {
    return ranges;
  }

  long angleCount() {
    return angles;
  }

  /** The first range that may or may not be halved; 0 if there is none. */
  long undecidedLine() {
    return undecidedLine;
  }

  /** The names of the participants that have weather. */
  Set<String> weatherStations() {
    return weather.keySet();
  }

  /** The segments between the same station and target as this one, itself among them. */
  List<Segment> link(Segment segment) {
    return byLink.computeIfAbsent(
        List.of(name(segment.station()), name(segment.target())), unused -> new ArrayList<>());
  }

  /** A site's weather often goes under another name than its antenna's, which is plain if alone. */
  @Nullable WeatherSeries weatherAt(Segment segment) {
    return weather.size() == 1 && trackingStations.size() == 1
        ? weather.values().iterator().next()
        : weather.get(name(segment.station()));
  }

  /**
   * A record's number.
   *
   * @throws IllegalArgumentException if it has none
   */
  static double number(Syntax.Entry entry) {
    double value = Decimals.parse(entry.value());
    if (!Double.isFinite(value) || entry.value().length() > 64) {
      throw new IllegalArgumentException(
          entry.value().isEmpty()
              ? entry.key()
                  + " "
                  + Words.quote(entry.epoch())
                  + " is cut off, or is not an epoch and a number"
              : entry.key() + " " + Words.quote(entry.value()) + " is not a number");
    }
    if (entry.key().startsWith("ANGLE") && Math.abs(value) > 360) {
      throw new IllegalArgumentException(
          entry.key() + " " + entry.value() + " is not an angle in degrees");
    }
    return value;
  }

  private Segment add(Segment segment) {
    if (segments.size() == MOST_SEGMENTS) {
      throw new IllegalArgumentException(
          "there are over " + MOST_SEGMENTS + " segments; split the file");
    }
    segments.add(segment);
    link(segment).add(segment);
    return segment;
  }

  private static void note(
      Syntax.Entry entry, Map<String, String> keywords, Set<Observable> corrected) {
    if (entry.key().equals(Syntax.COMMENT)) {
      Stream.of(Observable.values())
          .filter(kind -> name(entry.value()).startsWith(name(kind.comment())))
          .forEach(corrected::add);
    } else if (Observable.of(entry.key()) != null || keywords.size() == MOST_KEYWORDS) {
      throw new IllegalArgumentException("line " + entry.line() + ": META_STOP is missing");
    } else {
      keywords.put(entry.key(), entry.value());
    }
  }

  private void record(Syntax.Entry entry, Segment segment) {
    String key = entry.key();
    Observable kind = Observable.of(key);
    Quantity quantity = WEATHER.get(key);
    if (kind == null && quantity == null) {
      return;
    }
    Metadata metadata = segment.metadata();
    ranges += kind == Observable.RANGE ? 1 : 0;
    angles += key.equals("ANGLE_2") ? 1 : 0;
    String obstacle = metadata.obstacle(key);
    if (obstacle != null && kind != Observable.RANGE && remarked.add(obstacle)) {
      remarks.warn(entry.line(), key + " is not used: " + obstacle);
    }
    try {
      double value = number(entry);
      long timeNs = metadata.timeNs(entry.epoch());
      if (quantity == null) {
        trackingStations.add(name(segment.station()));
        segment.add(key, timeNs, metadata.standard(key, value));
      } else if (obstacle == null) {
        weather
            .computeIfAbsent(name(segment.station()), newWeather)
            .add(
                timeNs,
                quantity,
                quantity == Quantity.TEMPERATURE ? Unit.K.toStandard(value) : value,
                entry.line(),
                remarks);
      }
    } catch (IllegalArgumentException e) {
      // A range is rejected when its turn comes.
      if (kind != Observable.RANGE) {
        remarks.complain(entry.line(), Words.cause(e));
      }
    }
    if (kind == Observable.RANGE && metadata.needsSetting()) {
      undecidedLine = undecidedLine == 0 ? entry.line() : undecidedLine;
    }
  }

  /** In text values, case means nothing and an underscore is a blank. */
  private static String name(String text) {
    StringBuilder name = new StringBuilder();
    Tokens words = new Tokens(text.toUpperCase(Locale.ROOT).replace('_', ' '));
    for (int i = 0; i < words.size(); i++) {
      name.append(i == 0 ? "" : " ").append(words.text(i));
    }
    return name.toString();
  }
}
