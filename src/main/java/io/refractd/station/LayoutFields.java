package io.refractd.station;

import io.refractd.format.csv.ColumnNames;
import io.refractd.format.record.BitSpan;
import io.refractd.format.record.FieldRole;
import io.refractd.format.record.FieldType;
import io.refractd.format.record.LayoutReview;
import io.refractd.format.record.RecordField;
import io.refractd.format.record.RecordLayout;
import io.refractd.sample.PositionField;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a layout's {@code [fields]}, and sees that no two parts of the record share a bit. */
final class LayoutFields {
  private static final int MOST_TEXT_BYTES = 24;
  private static final List<Quantity> OF_SAMPLE =
      List.of(
          Quantity.RANGE,
          Quantity.AZIMUTH,
          Quantity.ELEVATION,
          Quantity.RANGE_RATE,
          Quantity.ELEVATION_RATE,
          Quantity.FREQUENCY);
  private static final List<String> NAMES =
      Stream.concat(
              ColumnNames.all().entrySet().stream()
                  .filter(
                      column ->
                          OF_SAMPLE.contains(column.getValue().quantity())
                              || Quantity.READINGS.contains(column.getValue().quantity()))
                  .map(Map.Entry::getKey),
              Stream.concat(
                  Stream.of(FieldRole.values()).map(FieldRole::key), PositionField.KEYS.stream()))
          .toList();

  private final int bytes;
  private final boolean bigEndian;
  private final Map<String, BitSpan> claimed = new LinkedHashMap<>();

  LayoutFields(int bytes, boolean bigEndian) {
    this.bytes = bytes;
    this.bigEndian = bigEndian;
  }

  /** Takes some bits for a part of the record, and notes if they are past its end or are taken. */
  void claim(TomlSection section, String key, String name, BitSpan span) {
    String part = name + " (" + bits(span) + ")";
    if (span.endBit() > 8 * bytes) {
      section.mistake(
          key,
          "%s goes past the end: %d bytes end at bit %d".formatted(part, bytes, 8 * bytes - 1));
    }
    claimed.forEach(
        (other, its) -> {
          if (span.overlaps(its)) {
            section.mistake(key, part + " overlaps " + other + " (" + bits(its) + ")");
          }
        });
    claimed.put(name, span);
  }

  List<RecordField> read(TomlSection section) {
    List<RecordField> fields = new ArrayList<>();
    Map<Quantity, String> given = new EnumMap<>(Quantity.class);
    boolean allKnown = true;
    for (String name :
        section.keys().stream().sorted(Comparator.comparingInt(section::lineOf)).toList()) {
      ColumnNames.Meaning meaning = ColumnNames.all().get(name);
      if (!NAMES.contains(name)) {
        section.mistake(name, "unknown field " + MessageWording.quote(name) + "; " + advice(name));
        allKnown = false;
        continue;
      }
      String other = meaning == null ? null : given.put(meaning.quantity(), name);
      if (other != null) {
        section.mistake(name, other + " and " + name + " give the same quantity; keep one");
      }
      section.section(name).flatMap(one -> field(name, one)).ifPresent(fields::add);
    }
    if (allKnown && !given.containsKey(Quantity.ELEVATION)) {
      if (OF_SAMPLE.stream().anyMatch(given::containsKey)) {
        section.mistake("", "a sample needs an elevation: " + ColumnNames.of(Quantity.ELEVATION));
      } else if (given.isEmpty()) {
        section.mistake("", "the fields hold neither measurements nor weather");
      }
    }
    if (allKnown) {
      checkTime(section);
    }
    return fields;
  }

  private Optional<RecordField> field(String name, TomlSection section) {
    section.expect(
        List.of(
            section.has("at_byte") ? "at_byte" : "at_bit", section.has("bytes") ? "bytes" : "bits"),
        List.of("type", "scale", "full_scale", "offset", "radix"));
    Optional<Integer> atBit = inBits(section, "at_bit", "at_byte", 0, RecordLayout.MOST_BYTES);
    Optional<Integer> bits = inBits(section, "bits", "bytes", 1, MOST_TEXT_BYTES);
    FieldType type = section.choice("type", FieldType.class).orElse(FieldType.UNSIGNED);
    if (atBit.isEmpty() || bits.isEmpty()) {
      return Optional.empty();
    }
    BitSpan span = new BitSpan(atBit.get(), bits.get(), bigEndian);
    claim(section, "", name, span);
    double scale =
        section
            .number("full_scale", -1e30, 1e30)
            .map(full -> Math.scalb(full, -span.bits()))
            .or(() -> section.number("scale", -1e30, 1e30))
            .orElse(1.0);
    String objection = objection(section, type, span, scale);
    if (!objection.isEmpty()) {
      section.mistake("", name + ": " + objection);
      return Optional.empty();
    }
    int radix = section.integer("radix", 2, 16).orElse(10);
    double offset = section.number("offset", -1e30, 1e30).orElse(0.0);
    RecordField field = new RecordField(name, span, type, radix, scale, offset);
    LayoutReview.mistake(field, section.has("full_scale"))
        .ifPresent(text -> section.mistake("", text));
    return Optional.of(field);
  }

  private static String objection(TomlSection section, FieldType type, BitSpan span, double scale) {
    if (section.has("scale") && section.has("full_scale")) {
      return "give scale or full_scale, not both";
    } else if (scale == 0) {
      return "its scale cannot be 0";
    } else if (type == FieldType.TEXT) {
      return span.atBit() % 8 != 0 || span.bits() % 8 != 0
          ? "text takes whole bytes, with 8 bits for each character"
          : "";
    } else if (section.has("radix")) {
      return "radix is for type = \"text\"";
    } else if (type == FieldType.FLOAT && span.bits() != Float.SIZE && span.bits() != Double.SIZE) {
      return "a float has 32 or 64 bits";
    }
    return span.bits() > Long.SIZE ? "only text may have over 64 bits" : "";
  }

  private static Optional<Integer> inBits(
      TomlSection section, String bitKey, String byteKey, int least, int mostBytes) {
    return section.has(byteKey)
        ? section.integer(byteKey, least, mostBytes).map(count -> 8 * count)
        : section.integer(bitKey, least, 8 * mostBytes);
  }

  /** The time fields add up, so together they must give each part of a time once. */
  private static void checkTime(TomlSection section) {
    List<String> clocks =
        Stream.of("time_ns", "time_of_year_s", "time_of_day_s", "hour")
            .filter(section::has)
            .toList();
    long ofClock = Stream.of("hour", "minute", "second").filter(section::has).count();
    boolean ofDay = section.has("time_of_day_s") || section.has("hour");
    if (clocks.size() > 1) {
      section.mistake(
          clocks.get(1), String.join(" and ", clocks) + " each give the time; keep one");
    } else if (ofClock % 3 != 0) {
      section.mistake("", "hour, minute and second go together");
    } else if (section.has("day_of_year") && !ofDay) {
      section.mistake("day_of_year", "day_of_year needs time_of_day_s, or hour, minute and second");
    } else if (section.has("year")
        && !section.has("day_of_year")
        && !section.has("time_of_year_s")) {
      section.mistake("year", "year needs day_of_year or time_of_year_s");
    } else if (clocks.isEmpty() && (section.has("millisecond") || section.has("microsecond"))) {
      section.mistake("", "a part of a second needs the whole ones, such as time_of_day_s");
    }
  }

  private static String advice(String name) {
    if (name.startsWith("time")) {
      return "a time is time_of_day_s, time_of_year_s or time_ns, with a scale such as 0.001";
    }
    for (Quantity quantity : Quantity.values()) {
      if (name.matches(quantity.stem() + "(_[a-z]+)?") && !name.equals("range_rate")) {
        return NAMES.contains(quantity.key())
            ? "its name must end in its unit: " + ColumnNames.of(quantity)
            : "a record cannot give that, so leave it out";
      }
    }
    return MessageWording.closest(name, NAMES)
        .map(meant -> MessageWording.advice(name, meant))
        .orElse("leave out what refractd does not use, and those bits pass through as they are");
  }

  private static String bits(BitSpan span) {
    return span.bits() == 1
        ? "bit " + span.atBit()
        : "bits " + span.atBit() + " to " + (span.endBit() - 1);
  }
}
