package io.refractd.format.csv;

import static io.refractd.support.text.MessageWording.quote;

import io.refractd.format.csv.ColumnNames.Meaning;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import io.refractd.support.unit.Unit;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says which of refractd's columns each of a table's own headings stands for. Immutable. */
public final class HeadingMap {
  public static final HeadingMap NONE = new HeadingMap(Map.of());

  /** The name for a column that is only copied, whatever its heading seems to say. */
  static final String UNUSED = "unused";

  private static final List<String> LABELS =
      List.of("time", "time_ns", "date", "sensor", "station", "target", "sample", "state", UNUSED);

  private final Map<String, String> names;

  private HeadingMap(Map<String, String> names) {
    this.names = names;
  }

  /**
   * Reads options of the form {@code HEADING=NAME}.
   *
   * @throws IllegalArgumentException if one is wrong, with a message that names the option
   */
  public static HeadingMap parse(String option, List<String> pairs) {
    HeadingMap map = NONE;
    for (String pair : pairs) {
      int at = pair.lastIndexOf('=');
      try {
        if (at < 0) {
          throw new IllegalArgumentException("write the heading and its name, as in RNG=range_yd");
        }
        map = map.with(pair.substring(0, at), pair.substring(at + 1));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(option + " " + quote(pair) + ": " + e.getMessage(), e);
      }
    }
    return map;
  }

  /**
   * This map with one more heading.
   *
   * @throws IllegalArgumentException if the name is no column's, or either is mapped already
   */
  public HeadingMap with(String heading, String name) {
    String own = heading.strip();
    String key = ColumnNames.key(name);
    if (own.isEmpty()) {
      throw new IllegalArgumentException("the heading is empty");
    }
    if (!isName(key)) {
      throw new IllegalArgumentException(
          quote(name) + " is not a column's name; " + advice(own, key));
    }
    if (names.containsKey(own)) {
      throw new IllegalArgumentException("the heading " + quote(own) + " is mapped twice");
    }
    names.forEach(
        (other, otherKey) -> {
          if (!key.equals(UNUSED) && subject(key).equals(subject(otherKey))) {
            throw new IllegalArgumentException(
                "%s and %s are both mapped to %s"
                    .formatted(quote(other), quote(own), subject(key)));
          }
        });
    Map<String, String> more = new LinkedHashMap<>(names);
    more.put(own, key);
    return new HeadingMap(more);
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  /** How many of the mapped headings are among these fields. */
  int countIn(List<String> fields) {
    return (int) names.keySet().stream().filter(own -> !places(own, fields).isEmpty()).count();
  }

  boolean isWhollyIn(List<String> fields) {
    return countIn(fields) == names.size();
  }

  /** Whether a heading is mapped. */
  boolean covers(String heading) {
    return countIn(List.of(heading)) > 0;
  }

  /** The mapped headings, and then those of the usual ones that they do not replace. */
  List<String> completedBy(List<String> usual) {
    List<String> taken = names.values().stream().map(HeadingMap::subject).toList();
    return Stream.concat(
            names.keySet().stream(),
            usual.stream().filter(key -> !taken.contains(subject(key)) && !covers(key)))
        .toList();
  }

  /**
   * The name of each column of a header.
   *
   * @throws IllegalArgumentException if a mapped heading is missing, or has a rival
   */
  List<String> keys(List<String> headings) {
    List<String> keys = new ArrayList<>(headings.stream().map(ColumnNames::key).toList());
    List<Integer> mapped = new ArrayList<>();
    names.forEach(
        (own, key) -> {
          int index = place(own, headings);
          if (mapped.contains(index)) {
            throw new IllegalArgumentException("the heading " + quote(own) + " is mapped twice");
          }
          mapped.add(index);
          keys.set(index, key);
        });
    for (int index : mapped) {
      String subject = subject(keys.get(index));
      for (int i = 0; i < keys.size() && !subject.equals(UNUSED); i++) {
        if (i != index && subject(keys.get(i)).equals(subject)) {
          String rival = quote(headings.get(i));
          throw new IllegalArgumentException(
              "%s is mapped to %s, but column %s gives %s too; map %s to %s"
                  .formatted(
                      quote(headings.get(index)), keys.get(index), rival, subject, rival, UNUSED));
        }
      }
    }
    return List.copyOf(keys);
  }

  /** Warnings about headings that spell one unit, and are mapped to another. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    names.forEach(
        (own, key) -> {
          Meaning meaning = ColumnNames.all().get(key);
          String spelt = ColumnNames.key(own);
          Unit stated = ColumnNames.unit(spelt.substring(spelt.lastIndexOf('_') + 1));
          if (meaning != null
              && stated != null
              && spelt.contains("_")
              && meaning.quantity().units().contains(stated)
              && stated.toStandard(1) != meaning.unit().toStandard(1)) {
            doubts.add(
                "column %s seems to be in %s, but is read as %s"
                    .formatted(quote(own), stated.symbol(), key));
          }
        });
    return doubts;
  }

  private static int place(String own, List<String> headings) {
    List<Integer> places = places(own, headings);
    if (places.size() > 1) {
      throw new IllegalArgumentException(places.size() + " columns have the heading " + quote(own));
    }
    if (places.isEmpty()) {
      throw new IllegalArgumentException(
          "no column has the mapped heading %s; the headings are %s"
              .formatted(
                  quote(own),
                  headings.stream()
                      .limit(40)
                      .map(MessageWording::quote)
                      .collect(Collectors.joining(", "))));
    }
    return places.get(0);
  }

  /** An exact spelling comes first, since a table may have both {@code T} and {@code t}. */
  private static List<Integer> places(String own, List<String> headings) {
    List<Integer> alike =
        IntStream.range(0, headings.size())
            .filter(i -> plain(headings.get(i)).equals(plain(own)))
            .boxed()
            .toList();
    List<Integer> exact = alike.stream().filter(i -> headings.get(i).equals(own)).toList();
    return exact.isEmpty() ? alike : exact;
  }

  /**
   * A heading without what a user cannot see or would not type: case, blanks and a comment mark.
   */
  private static String plain(String heading) {
    return Normalizer.normalize(heading, Normalizer.Form.NFKC)
        .replaceAll("^#(?=.)|[\\s\\u200b\\ufeff]", "")
        .toLowerCase(Locale.ROOT);
  }

  /** What a column gives, whatever its unit. */
  private static String subject(String key) {
    Meaning meaning = ColumnNames.all().get(key);
    return meaning != null ? meaning.quantity().stem() : key.equals("time_ns") ? "time" : key;
  }

  private static boolean isName(String key) {
    return ColumnNames.isQuantity(key) || LABELS.contains(key);
  }

  private static String advice(String own, String key) {
    if (isName(ColumnNames.key(own))) {
      return "the table's own heading comes first, and refractd's name second";
    }
    String near =
        Stream.of(Quantity.values())
            .map(quantity -> ColumnNames.advice(key, quantity))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return near != null
        ? near
        : "use a quantity with its unit, such as range_yd, or one of " + String.join(", ", LABELS);
  }
}
