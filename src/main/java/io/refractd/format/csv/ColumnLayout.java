package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.csv.ColumnNames.Meaning;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.text.TimeSpelling;
import io.refractd.support.text.Timestamps;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows from a table's headings what each column holds, and reads the values in its rows. */
public final class ColumnLayout {
  private static final List<String> LABELS =
      List.of("time", "time_ns", "sensor", "target", "sample", "state");

  private static final List<String> TIME_KEYS =
      List.of(
          "time",
          "time_utc",
          "utc",
          "utc_time",
          "timestamp",
          "timestamp_utc",
          "datetime",
          "datetime_utc",
          "date_time",
          "date_time_utc",
          "epoch",
          "epoch_utc",
          "time_tag",
          "timetag",
          "time_tag_utc",
          "date");

  /** A heading with one of these, such as {@code Time (GPS)}, may be in another scale or zone. */
  private static final Pattern TIME_WORD =
      Pattern.compile(
          "time|stamp|epoch|^(t|ts|secs?|seconds)(_|$)|(^|_)(utc|gmt|tai|zulu|m?jd|[st]o[dw]|clock)(_|$)");

  static final Pattern PLACEHOLDER = Pattern.compile("(?i)'?-?(nan|na)|#?n/a|null|none|[-–—]|\\*+");

  /** Radars' own units. A column in one is ignored if another has the quantity in a usual unit. */
  private static final Set<Unit> RADAR_UNITS =
      Set.of(
          Unit.YD,
          Unit.KYD,
          Unit.MIL,
          Unit.FTPS,
          Unit.YDPS,
          Unit.MRADPS,
          Unit.MILPS,
          Unit.KFT,
          Unit.KT,
          Unit.RADPS);

  /** If a row's range and time of flight differ by more than this, one of them was edited. */
  private static final double SAME_RANGE_M = 0.001;

  /** A column of numbers. */
  record Numeric(int index, Quantity quantity, Unit unit) {}

  private final List<String> headings;
  private final List<String> keys;
  private final HeadingMap map;
  private final List<Numeric> numerics = new ArrayList<>();
  private final int[] numberIndexes;
  private final TimeSpelling times = new TimeSpelling();
  private final int timeIndex;
  private final int timeNsIndex;
  private final int dateIndex;
  private final HeadingClock clock;
  private final boolean isUtc;

  /** Reads headings, some of them mapped, and refuses any that could be understood in two ways. */
  public ColumnLayout(List<String> headings, HeadingMap map) {
    this(headings, map, key -> false);
  }

  /** Takes a test for the names of columns that hold numbers, though not of a {@link Quantity}. */
  ColumnLayout(List<String> headings, HeadingMap map, Predicate<String> isNumber) {
    this.map = map;
    this.headings = List.copyOf(headings);
    keys = map.keys(this.headings);
    timeIndex =
        TIME_KEYS.stream().mapToInt(keys::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
    timeNsIndex = keys.indexOf("time_ns");
    dateIndex = keys.indexOf("date");
    clock = HeadingClock.of(timeIndex < 0 ? "" : headings.get(timeIndex));
    isUtc = clock.isUtc();
    Map<String, String> seen = new HashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Meaning meaning = meaning(keys.get(i));
      String what = meaning != null ? meaning.quantity().stem() : keys.get(i);
      // A predicted pass has both a range and a time of flight; read() checks that they agree.
      what = meaning != null && meaning.unit() == Unit.TWO_WAY_S ? "the time of flight" : what;
      String other = meaning != null || LABELS.contains(what) ? seen.put(what, heading(i)) : null;
      // Correcting a file that has true_range_km appends true_range_m, so that pair is allowed.
      if (other != null && !keys.get(i).matches("true_(range_m|elevation_deg)")) {
        throw new IllegalArgumentException(
            "columns " + other + " and " + heading(i) + " both give " + what + "; keep one");
      }
      if (meaning != null) {
        numerics.add(new Numeric(i, meaning.quantity(), meaning.unit()));
      }
    }
    numberIndexes =
        IntStream.range(0, keys.size())
            .filter(i -> meaning(keys.get(i)) != null || isNumber.test(keys.get(i)))
            .toArray();
    for (int i = 0; i < keys.size(); i++) {
      boolean isPartLost = headings.get(i).indexOf(TextDecoding.UNREADABLE) >= 0;
      if (headings.get(i).indexOf(0) >= 0 || (isPartLost && !advice(keys.get(i)).isEmpty())) {
        throw new IllegalArgumentException("the heading " + heading(i) + " cannot be read");
      }
    }
    // If this column were ignored, a laser would be corrected as if it were a radar.
    if (!has(Quantity.WAVELENGTH) && keys.contains("wavelength")) {
      throw new IllegalArgumentException("column 'wavelength' needs its unit: wavelength_nm");
    }
  }

  public List<String> headings() {
    return headings;
  }

  /**
   * A column's heading in an output that adds columns of these names, or null if one replaces it. A
   * column whose own heading is taken, but which was mapped to another name, goes under that name.
   */
  public @Nullable String headingBeside(int index, List<String> added) {
    String heading = headings.get(index);
    if (!added.contains(ColumnNames.key(heading))) {
      return heading;
    }
    return added.contains(key(index)) || key(index).equals(HeadingMap.UNUSED) ? null : key(index);
  }

  /** Warnings about headings that may not be read as they were meant. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(nearMisses());
    warnings.addAll(map.doubts());
    Optional.ofNullable(unreadTime(List.of())).ifPresent(warnings::add);
    if (String.join("", headings).indexOf(TextDecoding.UNREADABLE) >= 0) {
      warnings.add(TextDecoding.LOST_TEXT);
    }
    return warnings;
  }

  HeadingMap map() {
    return map;
  }

  public int size() {
    return keys.size();
  }

  /** The position of the column with this name, or −1. */
  public int indexOf(String key) {
    return keys.indexOf(key);
  }

  public String key(int index) {
    return keys.get(index);
  }

  public boolean has(Quantity quantity) {
    return numerics.stream().anyMatch(numeric -> numeric.quantity() == quantity);
  }

  /** Whether a column holds a quantity, in any unit. */
  public boolean holds(int index, Quantity quantity) {
    return numerics.stream().anyMatch(one -> one.index() == index && one.quantity() == quantity);
  }

  public boolean hasWeather() {
    return Quantity.WEATHER.stream().anyMatch(this::has);
  }

  /** Warnings about headings that look meant for a quantity which the table otherwise lacks. */
  public List<String> nearMisses() {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      for (String advice : advice(keys.get(i))) {
        warnings.add("column " + heading(i) + " is not used; " + advice);
      }
    }
    return warnings;
  }

  private List<String> advice(String key) {
    return Stream.of(Quantity.values())
        .filter(quantity -> !ColumnNames.isQuantity(key) && !has(quantity))
        .map(quantity -> ColumnNames.advice(key, quantity))
        .filter(Objects::nonNull)
        .toList();
  }

  int[] numberIndexes() {
    return numberIndexes;
  }

  boolean isNumber(int index) {
    return Arrays.binarySearch(numberIndexes, index) >= 0;
  }

  List<Numeric> numerics() {
    return numerics;
  }

  /**
   * Fills {@code into} with the numbers in a row, in standard units.
   *
   * @throws IllegalArgumentException if it has the wrong count of fields, or one is no number
   */
  QuantityValues read(RowFields fields, QuantityValues into) {
    if (fields.size() != size()) {
      throw new IllegalArgumentException(
          "there are " + size() + " columns, but this row has " + fields.size());
    }
    into.clear();
    for (int i = 0; i < numerics.size(); i++) {
      Numeric numeric = numerics.get(i);
      double value = standard(numeric, fields.number(numeric.index()));
      if (Double.isNaN(value) && !fields.isEmpty(numeric.index())) {
        String text = fields.get(numeric.index());
        if (!PLACEHOLDER.matcher(text).matches()) {
          throw new IllegalArgumentException(
              keys.get(numeric.index()) + " " + quote(text) + " is not a number");
        }
      }
      if (numeric.quantity() != Quantity.RANGE || !into.has(Quantity.RANGE)) {
        into.set(numeric.quantity(), value);
      } else if (Math.abs(value - into.get(Quantity.RANGE)) > SAME_RANGE_M) {
        throw new IllegalArgumentException(
            "the range and the time of flight both give range, and differ; keep one");
      }
    }
    return into;
  }

  /** The field under a heading, stripped; empty if there is no such column. */
  public String text(List<String> fields, String key) {
    int index = indexOf(key);
    return index < 0 ? "" : fields.get(index).strip();
  }

  /** The number under a heading, in a row that its file has read. If there is none, it throws. */
  public double number(List<String> fields, String key) {
    return Decimals.require(key + " ", text(fields, key));
  }

  /** The only one of these names that the table has, or else an error. The usual one is first. */
  public String oneOf(List<String> names) {
    List<String> found = keys.stream().filter(names::contains).toList();
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          found.isEmpty()
              ? "there is no column " + names.get(0)
              : "columns " + String.join(" and ", found) + " give the same thing; keep one");
    }
    return found.get(0);
  }

  /**
   * Reads a whole number from 0 to {@code most}. An empty field, or an index of −1, gives 0.
   *
   * @throws IllegalArgumentException if the field holds anything else
   */
  public long integer(RowFields fields, int index, long most) {
    long value = index < 0 ? 0 : fields.digits(index);
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(
          key(index) + " " + quote(fields.get(index)) + " is not a whole number from 0 to " + most);
    }
    return value;
  }

  public boolean hasTime() {
    return timeIndex >= 0 || timeNsIndex >= 0;
  }

  /** A row's time; 0 if it has none, and {@link Timestamps#UNREADABLE} if it cannot be read. */
  public long readTimeNs(RowFields fields) {
    long timeNs = readTimeNs(fields, true);
    return timeNs == TimeSpelling.UNDECIDED ? Timestamps.UNREADABLE : timeNs;
  }

  long readTimeNs(RowFields fields, boolean isInTurn) {
    if (timeNsIndex >= 0 && !fields.isEmpty(timeNsIndex)) {
      long timeNs = fields.digits(timeNsIndex);
      return timeNs < 0 ? Timestamps.UNREADABLE : timeNs;
    }
    if (timeIndex < 0 || fields.isEmpty(timeIndex)) {
      return 0;
    }
    long timeNs = fields.plainTimeNs(timeIndex);
    boolean mayBeSpelt =
        timeNs == Timestamps.UNREADABLE
            && (dateIndex >= 0 || Double.isNaN(fields.number(timeIndex)));
    timeNs = mayBeSpelt ? times.readNs(timeText(fields), isInTurn) : timeNs;
    return isUtc || timeNs <= TimeSpelling.UNDECIDED
        ? timeNs
        : clock.toPosixNs(fields.get(timeIndex), timeNs);
  }

  /** A row's time, if it has one. Unlike {@link #readTimeNs}, this throws if it is unreadable. */
  public OptionalLong timeNs(List<String> row) {
    RowFields fields = RowFields.of(row);
    long timeNs = readTimeNs(fields);
    if (timeNs == Timestamps.UNREADABLE) {
      integer(fields, timeNsIndex, Long.MAX_VALUE); // which complains, if that column is the cause
      times.parseNs(timeText(fields)); // and so does this, if the spelling is
      throw new IllegalArgumentException(
          "the heading "
              + heading(timeIndex)
              + " gives no offset from UTC; head the column as in 'Time (UTC-05:00)'");
    }
    return timeNs == 0 ? OptionalLong.empty() : OptionalLong.of(timeNs);
  }

  /**
   * In a table with no time column, a complaint about one that seems to be it; otherwise null.
   *
   * @param row whose cells may show a time under any heading; or empty
   */
  @Nullable String unreadTime(List<String> row) {
    for (int i = 0; !hasTime() && i < size(); i++) {
      boolean isFree = !isKnown(key(i)) && !key(i).equals(HeadingMap.UNUSED);
      if (isFree
          && (TIME_WORD.matcher(key(i)).find()
              || (i < row.size() && Timestamps.isSpelling(row.get(i))))) {
        return "column "
            + heading(i)
            + " seems to be a time, but its scale or form is not known;"
            + " map its heading to time if it is UTC, or else to unused";
      }
    }
    return null;
  }

  /** The date may have a column of its own. */
  private String timeText(RowFields fields) {
    String time = fields.get(timeIndex);
    boolean isApart = dateTimeIndex() < 0 && time.indexOf(':') <= "00:".length();
    return isApart ? fields.get(dateIndex) + " " + time : time;
  }

  static boolean hasNumber(RowFields fields) {
    for (int i = 0; i < fields.size(); i++) {
      if (!Double.isNaN(fields.number(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a name has a meaning in a table of measurements or weather. */
  static boolean isKnown(String key) {
    return ColumnNames.isQuantity(key) || LABELS.contains(key) || TIME_KEYS.contains(key);
  }

  /** The column that holds the date and the time of day together, or −1. */
  int dateTimeIndex() {
    return dateIndex < 0 || dateIndex == timeIndex ? timeIndex : -1;
  }

  /** The quantity and unit of a column, or null if the column is ignored. */
  private @Nullable Meaning meaning(String key) {
    Meaning meaning = ColumnNames.all().get(key);
    boolean outranked =
        meaning != null
            && RADAR_UNITS.contains(meaning.unit())
            && keys.stream()
                .map(ColumnNames.all()::get)
                .anyMatch(
                    other ->
                        other != null
                            && other.quantity() == meaning.quantity()
                            && !RADAR_UNITS.contains(other.unit()));
    return outranked ? null : meaning;
  }

  private static double standard(Numeric numeric, double value) {
    double standard = numeric.unit().toStandard(value);
    // An elevation of 90° that was rounded in radians can convert to slightly more than 90°.
    boolean rounded =
        (numeric.quantity() == Quantity.ELEVATION || numeric.quantity() == Quantity.TRUE_ELEVATION)
            && numeric.unit() != Unit.DEG;
    return rounded && standard > 90 && standard < 90.0003 ? 90 : standard;
  }

  private String heading(int index) {
    return quote(headings.get(index));
  }
}
