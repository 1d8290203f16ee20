package io.refractd.format.file.tdm;

import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.Relay;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.ScratchFile;
import io.refractd.format.file.WeatherSeries;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.MessageWording;
import io.refractd.support.text.TimeScale;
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
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a whole message before correcting, since a range's angles and weather may be anywhere. */
final class MessageLookAhead {
  static final int MOST_SEGMENTS = 20_000;
  private static final int MOST_KEYWORDS = 1000;

  /** Enough to read the next pass while the angles of one are fitted. */
  private static final int RECORDS_AHEAD = 1 << 16;

  private final List<SegmentSeries> segments = new ArrayList<>();
  private final Map<List<String>, List<SegmentSeries>> byLink = new HashMap<>();
  private final Set<String> trackingStations = new HashSet<>();
  private final Set<String> remarked = new HashSet<>();
  private final SiteWeather weather;
  private final GroundStationFinder ground = new GroundStationFinder();
  private boolean isCut;
  private long line;
  private long ranges;
  private long angles;
  private long undecidedLine;
  private boolean hasDegradedWeather;
  private final Map<String, Long> leftRefracted = new TreeMap<>();

  private MessageLookAhead(SiteWeather weather) {
    this.weather = weather;
  }

  /**
   * Reads a message. It takes each receiver to be the station, and reads again if the whole message
   * then shows otherwise.
   *
   * @param newSeries gives the series that a participant's weather goes into
   */
  static MessageLookAhead of(
      RereadableInput input,
      @Nullable TdmRange setting,
      Function<ScratchFile, WeatherSeries> newSeries,
      FileRemarks remarks,
      int threads)
      throws IOException {
    MessageLookAhead message = new MessageLookAhead(new SiteWeather(newSeries, input.newScratch()));
    try (Relay relay = new Relay(remarks, threads, RECORDS_AHEAD)) {
      message.read(input, setting, (receiver, sender) -> true, relay);
    }
    GroundStationFinder ground = message.ground;
    if (!message.segments.stream().allMatch(one -> one.metadata.agreesWith(ground::receives))) {
      message = new MessageLookAhead(new SiteWeather(newSeries, input.newScratch()));
      try (Relay relay = new Relay(FileRemarks.IGNORED, threads, RECORDS_AHEAD)) {
        message.read(input, setting, ground::receives, relay);
      }
    }
    message.weather.finish(remarks);
    if (message.isCut) {
      remarks.complain(message.line, "the file is cut off inside a segment");
    }
    return message;
  }

  /** The segments' series belong to the relay's thread until it ends. */
  private void read(
      RereadableInput input,
      @Nullable TdmRange setting,
      BiPredicate<String, String> isStation,
      Relay relay)
      throws IOException {
    Map<String, String> keywords = null;
    Set<Observable> corrected = EnumSet.noneOf(Observable.class);
    SegmentSeries segment = null;
    ScratchFile scratch = input.newScratch();
    TdmSyntax syntax = TdmSyntax.open(input, null);
    for (TdmEntry entry = syntax.next(); entry != null; entry = syntax.next()) {
      ground.see(entry);
      line = entry.line();
      String key = entry.key();
      if (key.equals(TdmSyntax.DAMAGE)) {
        if (keywords != null) {
          // The lost keyword might be the unit, or a calibration.
          throw MessageWording.atLine(line, entry.value());
        }
        relay.complain(line, entry.value());
      } else if (key.equals(TdmSyntax.META_START)) {
        keywords = new HashMap<>();
        corrected.clear();
      } else if (key.equals(TdmSyntax.META_STOP) && keywords != null) {
        segment = add(new SegmentMetadata(keywords, corrected, setting, isStation), scratch);
        keywords = null;
      } else if (keywords != null) {
        note(entry, keywords, corrected);
      } else if (key.equals(TdmSyntax.DATA_STOP) && segment != null) {
        relay.post(segment::fitClimbs);
        segment = null;
      } else if (segment != null) {

        segment.carrier.see(entry);
        record(entry, segment, relay);
      }
    }
    isCut = segment != null || keywords != null;
  }

  List<SegmentSeries> segments() {
    return segments;
  }

  /** Refuses a message that has nothing to correct, or whose ranges need {@code --tdm-range}. */
  void requireCorrectable(boolean anglesOnly, FileRemarks remarks) {
    if (undecidedLine > 0 && !anglesOnly) {
      throw MessageWording.atLine(
          undecidedLine,
          "a TDM does not say whether a two-way RANGE is halved; give --tdm-range one-way"
              + " if it is, or --tdm-range round-trip");
    }
    if (anglesOnly ? angles == 0 : ranges == 0) {
      throw new IllegalArgumentException(
          "there are no "
              + (anglesOnly ? "ANGLE" : "RANGE")
              + " records"
              + (angles > 0
                  ? "; --model berman-rockwell corrects angles alone, and so does --angles-alone"
                  : hasWeather() ? "; its weather can be given to --weather" : ""));
    }
    if (segments.stream().anyMatch(s -> s.metadata.lacksCountTag() && s.hasCounts())) {
      remarks.warn(0, "INTEGRATION_REF is absent, so each tag is taken as its count's middle");
    }
  }

  /** Complains of each keyword that a corrected file would still hold with the air's effect. */
  void reportLeftRefracted(FileRemarks remarks) {
    leftRefracted.forEach(
        (key, line) ->
            remarks.complain(
                line,
                key + " records are written as they came, with the air's delay still in them"));
  }

  boolean hasDegradedWeather() {
    return hasDegradedWeather;
  }

  boolean hasRanges() {
    return ranges > 0;
  }

  Set<String> weatherPlaces() {
    return weather.places();
  }

  boolean hasWeather() {
    return !weather.places().isEmpty();
  }

  /** The segments between the same station and target as this one, itself among them. */
  List<SegmentSeries> link(SegmentSeries segment) {
    return byLink.computeIfAbsent(
        List.of(segment.place, name(segment.target)), unused -> new ArrayList<>());
  }

  /** Gives a row the weather at its time and station, and returns its age if it is stale. */
  long fillWeather(QuantityValues row, SegmentSeries segment) {
    return weather.fill(row, segment.place, trackingStations.size() == 1);
  }

  private SegmentSeries add(SegmentMetadata metadata, ScratchFile scratch) {
    if (segments.size() == MOST_SEGMENTS) {
      throw new IllegalArgumentException(
          "there are over " + MOST_SEGMENTS + " segments; split the file");
    }
    SegmentSeries segment = new SegmentSeries(metadata, scratch);
    segments.add(segment);
    link(segment).add(segment);
    return segment;
  }

  private static void note(
      TdmEntry entry, Map<String, String> keywords, Set<Observable> corrected) {
    if (entry.key().equals(TdmSyntax.COMMENT)) {
      String comment = name(entry.value());
      for (Observable kind : Observable.values()) {
        if (comment.startsWith(name(kind.comment()))) {
          corrected.add(kind);
        } else if (comment.equals(name(kind.calibratedComment()))) {
          keywords.put(kind.calibratedComment(), "YES");
        }
      }
    } else if (entry.kind() != null || keywords.size() == MOST_KEYWORDS) {
      throw MessageWording.atLine(entry.line(), "META_STOP is missing");
    } else {
      keywords.put(entry.key(), entry.value());
    }
  }

  private void record(TdmEntry entry, SegmentSeries segment, Relay relay) {
    String key = entry.key();
    Observable kind = entry.kind();
    if (kind == null && Observable.isLeftRefracted(key) && leftRefracted.size() < MOST_KEYWORDS) {
      leftRefracted.putIfAbsent(key, entry.line());
    }
    if (kind == null && !SiteWeather.takes(key)) {
      return;
    }
    SegmentMetadata metadata = segment.metadata;
    ranges += kind == Observable.RANGE ? 1 : 0;
    angles += key.equals("ANGLE_2") ? 1 : 0;
    SegmentMetadata.Meaning meaning = metadata.meaning(key);
    String obstacle = meaning.obstacle();
    if (obstacle == null
        && kind == Observable.FREQUENCY
        && Double.isNaN(metadata.hertzPerMps(key, entry.numberOrNan()))) {
      obstacle = "with its FREQ_OFFSET it is no carrier's frequency in Hz";
    }
    if (obstacle != null && kind != Observable.RANGE && remarked.add(obstacle)) {
      relay.warn(entry.line(), key + " is not used: " + obstacle);
    }
    try {
      double value = entry.number();
      long taiNs = metadata.taiNs(entry);
      if (kind != null) {
        trackingStations.add(segment.place);
        relay.post(() -> segment.add(key, taiNs, meaning.standard(value)));
      } else if (obstacle == null) {
        weather.add(segment.place, entry, TimeScale.TAI.toPosixNs(taiNs), value, relay);
        hasDegradedWeather |= metadata.isDegraded();
      }
    } catch (IllegalArgumentException e) {
      // A bad range is reported later, when the ranges are corrected.
      if (kind != Observable.RANGE) {
        relay.complain(entry.line(), MessageWording.cause(e));
      }
    }
    if (kind == Observable.RANGE && metadata.needsSetting()) {
      undecidedLine = undecidedLine == 0 ? entry.line() : undecidedLine;
    }
  }

  /** Normalises a text value. The standard ignores case, and takes an underscore for a blank. */
  static String name(String text) {
    StringBuilder name = new StringBuilder();
    RecordTokens words = new RecordTokens(text.toUpperCase(Locale.ROOT).replace('_', ' '));
    for (int i = 0; i < words.size(); i++) {
      name.append(i == 0 ? "" : " ").append(words.text(i));
    }
    return name.toString();
  }
}
