package io.refractd.station;

import io.refractd.station.StationFileException.Mistake;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One TOML table being read. A wrong value is noted with its line and read as absent, so that
 * reading goes on and finds the other mistakes too.
 */
final class TomlSection {
  private static final Pattern URL = Pattern.compile("://|@");

  private final TomlTable table;
  private final String title;
  private final int line;
  private final List<Mistake> mistakes;

  /** False after a syntax error, when a key that seems missing may just be unread. */
  private final boolean complete;

  private TomlSection(
      TomlTable table, String title, int line, List<Mistake> mistakes, boolean complete) {
    this.table = table;
    this.title = title;
    this.line = line;
    this.mistakes = mistakes;
    this.complete = complete;
  }

  /** Parses as much of a file as it can, and notes the errors of syntax. */
  static TomlSection parse(String name, String title, String text) throws StationFileException {
    TomlParseResult toml;
    try {
      toml = Toml.parse(text);
    } catch (RuntimeException | AssertionError e) {
      // The library itself fails in recovering from some errors of syntax.
      throw new StationFileException(name + ": it cannot be read as TOML; is a bracket left open?");
    }
    List<Mistake> mistakes = new ArrayList<>();
    List<String> lines = text.lines().toList();
    for (TomlParseError error : toml.errors()) {
      int line = error.position().line();
      String source = line <= lines.size() ? lines.get(line - 1) : "";
      // The library quotes what it stumbled on, which in a URL may be a password.
      String cause =
          URL.matcher(source).find()
              ? "this line is not valid TOML; check its quotes and backslashes"
              : MessageWording.cause(error);
      mistakes.add(new Mistake(line, cause + syntaxHint(source)));
    }
    return new TomlSection(toml, title, 0, mistakes, mistakes.isEmpty());
  }

  /** How many have been noted so far, in the whole file. */
  int mistakeCount() {
    return mistakes.size();
  }

  void refuseMistakes(String name) throws StationFileException {
    if (!mistakes.isEmpty()) {
      throw new StationFileException(name, mistakes);
    }
  }

  /** Notes each key that is not among these, and each of the required ones that is missing. */
  void expect(List<String> required, List<String> optional) {
    List<String> known = Stream.concat(required.stream(), optional.stream()).toList();
    Set<String> misspelt = new HashSet<>();
    for (String key : table.keySet()) {
      if (!known.contains(key)) {
        Optional<String> meant = MessageWording.closest(key, known);
        meant.ifPresent(misspelt::add);
        String advice =
            meant
                .map(k -> MessageWording.advice(key, k))
                .orElse("it takes " + String.join(", ", known));
        mistake(key, "unknown key " + MessageWording.quote(key) + " in " + title + "; " + advice);
      }
    }
    for (String key : required) {
      if (complete && !has(key) && !misspelt.contains(key)) {
        mistake(key, title + " needs " + (line > 0 ? "'" + key + "'" : heading(key)));
      }
    }
  }

  boolean has(String key) {
    return table.contains(List.of(key));
  }

  Set<String> keys() {
    return table.keySet();
  }

  /** Notes a mistake at the key's line, or at the table's if the key is not there. */
  void mistake(String key, String text) {
    mistakes.add(new Mistake(lineOf(key), text));
  }

  /** Notes a key that is given where it does not apply, and says what it is for. */
  void onlyFor(String key, boolean applies, String what) {
    if (has(key) && !applies) {
      mistake(key, key + " is for " + what);
    }
  }

  int lineOf(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? Math.max(1, line) : position.line();
  }

  /** Runs a step that may refuse the key's value with an {@link IllegalArgumentException}. */
  <T> Optional<T> attempt(String key, Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (IllegalArgumentException e) {
      String cause = MessageWording.cause(e);
      mistake(key, cause.startsWith(key) ? cause : key + ": " + cause);
      return Optional.empty();
    }
  }

  /** Applies each of these keys' numbers to a value in turn, noting those that it refuses. */
  <T> T override(T usual, Iterable<String> keys, BiFunction<T, Map<String, Double>, T> with) {
    T value = usual;
    for (String key : keys) {
      T before = value;
      value =
          number(key)
              .flatMap(n -> attempt(key, () -> with.apply(before, Map.of(key, n))))
              .orElse(before);
    }
    return value;
  }

  Optional<String> text(String key) {
    return typed(key, String.class, "text in quotes");
  }

  Optional<Boolean> flag(String key) {
    return typed(key, Boolean.class, "true or false, without quotes");
  }

  /** Text, as read by a parser that may refuse it as a step of {@link #attempt} does. */
  <T> Optional<T> parsed(String key, Function<String, T> parser) {
    return text(key).flatMap(text -> attempt(key, () -> parser.apply(text)));
  }

  /** A path, which counts from the folder that the station file is in. */
  Optional<Path> path(String key, Path stationFile) {
    return parsed(key, stationFile::resolveSibling);
  }

  <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
    Optional<String> text = text(key);
    Optional<E> choice = text.flatMap(label -> MessageWording.constant(type, label));
    if (text.isPresent() && choice.isEmpty()) {
      String given = MessageWording.quote(text.get());
      mistake(key, key + " " + given + " is not one of " + MessageWording.labels(type));
    }
    return choice;
  }

  Optional<Double> number(String key) {
    return typed(key, Number.class, "a number, without quotes").map(Number::doubleValue);
  }

  Optional<Double> number(String key, double least, double most) {
    Optional<Double> number = number(key);
    if (number.isPresent() && !(number.get() >= least && number.get() <= most)) {
      mistake(key, key + " must be from " + Decimals.plain(least) + " to " + Decimals.plain(most));
      return Optional.empty();
    }
    return number;
  }

  Optional<Integer> integer(String key, int least, int most) {
    return typed(key, Long.class, "a whole number, without quotes")
        .flatMap(whole -> number(key, least, most))
        .map(Double::intValue);
  }

  Optional<Double> quantity(Quantity quantity) {
    return number(quantity.key()).flatMap(v -> attempt(quantity.key(), () -> quantity.require(v)));
  }

  Optional<List<String>> texts(String key) {
    return list(key, String.class, "a list such as [\"a\", \"b\"]")
        .map(array -> array.toList().stream().map(String.class::cast).toList());
  }

  /** The entries of a list that must not be empty, of whatever kind; none if it is absent. */
  List<Object> values(String key) {
    Optional<TomlArray> list = typed(key, TomlArray.class, "a list, such as [1, 2]");
    if (list.isPresent() && list.get().isEmpty()) {
      mistake(key, key + " is an empty list");
    }
    return list.map(TomlArray::toList).orElse(List.of());
  }

  /** A sensor's name, or its id as text. */
  Optional<String> nameOrId(String key) {
    return table.get(List.of(key)) instanceof Long id ? Optional.of(id.toString()) : text(key);
  }

  /** Whether a list holds a value. Its mistakes are left for {@link #values} to find. */
  boolean lists(String key, Object value) {
    return table.get(List.of(key)) instanceof TomlArray list && list.toList().contains(value);
  }

  Optional<TomlSection> section(String key) {
    return typed(key, TomlTable.class, "one table, " + heading(key))
        .map(inner -> new TomlSection(inner, heading(key), lineOf(key), mistakes, complete));
  }

  /** A table whose keys are all optional, so that an absent one reads as empty. */
  TomlSection sectionOrEmpty(String key) {
    return section(key)
        .orElseGet(() -> new TomlSection(Toml.parse(""), title, line, mistakes, complete));
  }

  List<TomlSection> sections(String key) {
    List<TomlSection> sections = new ArrayList<>();
    Optional<TomlArray> array = list(key, TomlTable.class, "written " + heading(key));
    for (int i = 0; array.isPresent() && i < array.get().size(); i++) {
      int at = array.get().inputPositionOf(i).line();
      sections.add(new TomlSection(array.get().getTable(i), heading(key), at, mistakes, complete));
    }
    return sections;
  }

  /** Some tables' contents, for comparing two files. */
  String json(String... keys) {
    return Stream.of(keys)
        .map(table::get)
        .map(
            part ->
                part instanceof TomlArray array
                    ? array.toJson()
                    : part instanceof TomlTable inner ? inner.toJson() : "")
        .collect(Collectors.joining());
  }

  private static String syntaxHint(String line) {
    if (line.matches("[^#]*[“”‘’].*")) {
      return " (use straight quotes)";
    }
    if (line.matches("[^#]*=\\s*-?\\d+,\\d.*")) {
      return " (use a decimal point)";
    }
    return line.matches("[^#]*=\\s*[a-zA-Z].*") ? " (text needs quotes)" : "";
  }

  private String heading(String key) {
    if (line > 0) {
      return key + " = { ... }";
    }
    return List.of("sensor", "input", "output").contains(key) ? "[[" + key + "]]" : "[" + key + "]";
  }

  private Optional<TomlArray> list(String key, Class<?> element, String description) {
    Optional<TomlArray> array = typed(key, TomlArray.class, description);
    if (array.isPresent()
        && (array.get().isEmpty()
            || !array.get().toList().stream().allMatch(element::isInstance))) {
      mistake(key, key + " must be " + description + (array.get().isEmpty() ? ", not empty" : ""));
      return Optional.empty();
    }
    return array;
  }

  private <T> Optional<T> typed(String key, Class<T> type, String description) {
    Object value = table.get(List.of(key));
    if (value != null && !type.isInstance(value)) {
      mistake(key, key + " must be " + description);
      return Optional.empty();
    }
    return Optional.ofNullable(value).map(type::cast);
  }
}
