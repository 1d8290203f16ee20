package io.refractd.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.refractd.air.AirColumn;
import io.refractd.air.Climate;
import io.refractd.air.Conditions;
import io.refractd.air.PlaceTerm;
import io.refractd.air.Site;
import io.refractd.air.Weather;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a climate file, which {@code refractd assess} learns from soundings.
 *
 * @param climate the air to expect above the surface weather
 * @param errors how far each model was from rays traced through those soundings
 * @param unmodelled the errors that those rays cannot show
 * @param worldwide whether the built-in term for place and season applies; not to a site's own
 */
public record SiteFit(
    Climate climate,
    Map<ErrorCurve.Case, ErrorCurve> errors,
    UnmodelledErrors unmodelled,
    boolean worldwide) {
  private static final String MARK = "refractd-climate";
  private static final String NEAR = "near-";
  private static final List<String> LINE_NAMES =
      List.of("range", "level", "unmodelled", "worldwide", "place-slopes", "place");

  /** Levels are written at most 0.7 apart. Air cannot be traced across a much wider gap. */
  private static final double WIDEST_DEPTH_GAP = 3;

  private static final List<String> FIRST_LINES =
      List.of(MARK + " 1", MARK + " 2", MARK + " 3", MARK + " 4");

  public SiteFit {
    errors = Map.copyOf(errors);
  }

  /** The air to expect above the conditions' surface weather, at their place and season. */
  public AirColumn column(Conditions conditions) {
    AirColumn air = climate.column(conditions);
    Instant time = conditions.time();
    return !worldwide || time == null || lacksPlace(conditions)
        ? air
        : Places.TERM.adjust(air, conditions.site(), conditions.weather(), time);
  }

  /** Whether this is a climate for the whole world, and the longitude or the date is unknown. */
  boolean lacksPlace(Conditions conditions) {
    return worldwide
        && (conditions.time() == null || Double.isNaN(conditions.site().longitudeDeg()));
  }

  /** The normal weather at a place and height in a season, or null if it has no longitude. */
  public static @Nullable Weather usualWeather(Site site, Instant time) {
    return Double.isNaN(site.longitudeDeg()) ? null : Places.TERM.usualWeather(site, time);
  }

  /** The fit that ships with refractd, for the whole world. */
  public static SiteFit builtIn() {
    return BuiltIn.FIT;
  }

  public static String builtInText() {
    return BuiltIn.TEXT;
  }

  /** This fit's errors for a case, or else the built-in ones. */
  public ErrorCurve errors(ErrorCurve.Case measured) {
    ErrorCurve own = errors.get(measured);
    return own != null ? own : Objects.requireNonNull(builtIn().errors.get(measured));
  }

  /** This fit's {@link ErrorCurve#nearN} for a case, or else the built-in one. */
  public List<Double> nearN(ErrorCurve.Case measured) {
    List<Double> own = errors(measured).nearN();
    return own.isEmpty() ? builtIn().errors(measured).nearN() : own;
  }

  public static SiteFit parse(String text) {
    Map<String, List<List<Double>>> rows = new HashMap<>();
    List<String> lines =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    if (lines.isEmpty() || !FIRST_LINES.contains(lines.get(0))) {
      throw new IllegalArgumentException(
          !lines.isEmpty() && lines.get(0).startsWith(MARK)
              ? "this climate file is from a later release of refractd"
              : "this is not a climate file; 'refractd assess --write-climate' makes one");
    }
    if (!lines.get(lines.size() - 1).equals("end")) {
      throw new IllegalArgumentException("the climate file is cut off");
    }
    for (String line : lines.subList(1, lines.size() - 1)) {
      String[] words = line.split("\\s+", -1);
      if (!LINE_NAMES.contains(words[0])
          && MessageWording.constant(ErrorCurve.Case.class, words[0].replaceFirst("^" + NEAR, ""))
              .isEmpty()) {
        throw new IllegalArgumentException(
            "the climate file is damaged: no line starts as "
                + MessageWording.quote(line)
                + " does");
      }
      rows.computeIfAbsent(words[0], key -> new ArrayList<>())
          .add(Arrays.stream(words).skip(1).map(word -> number(word, line)).toList());
    }
    int terms = Climate.PREDICTORS.size() + 1;
    List<Climate.Level> levels = new ArrayList<>();
    for (List<Double> n : rows(rows, "level", 1 + 2 * terms)) {
      levels.add(
          new Climate.Level(n.get(0), n.subList(1, 1 + terms), n.subList(1 + terms, n.size())));
    }
    List<List<Double>> ranges = rows(rows, "range", 2);
    for (int i = 0; i < levels.size(); i++) {
      requirePossible(levels.get(i), ranges);
      if (i > 0 && levels.get(i).depth() - levels.get(i - 1).depth() > WIDEST_DEPTH_GAP) {
        throw new IllegalArgumentException("the climate file has lost some 'level' lines");
      }
    }
    Map<ErrorCurve.Case, ErrorCurve> errors = new EnumMap<>(ErrorCurve.Case.class);
    for (ErrorCurve.Case measured : ErrorCurve.Case.values()) {
      List<List<Double>> curve = rows(rows, MessageWording.label(measured), 5);
      List<List<Double>> near =
          rows(rows, NEAR + MessageWording.label(measured), NearSigmas.SPANS_M.size());
      if (near.size() > 1) {
        throw new IllegalArgumentException("the climate file has a '" + NEAR + "' line twice");
      }
      if (!curve.isEmpty() || !near.isEmpty()) {
        errors.put(
            measured,
            new ErrorCurve(
                curve.stream().map(n -> new ErrorCurve.Spread(n.get(1), n.get(2))).toList(),
                curve.stream().map(n -> new ErrorCurve.Spread(n.get(3), n.get(4))).toList(),
                near.isEmpty() ? List.of() : near.get(0)));
      }
    }
    return new SiteFit(
        new Climate(
            ranges.stream().map(n -> n.get(0)).toList(),
            ranges.stream().map(n -> n.get(1)).toList(),
            levels),
        errors,
        unmodelled(rows, !lines.get(0).equals(FIRST_LINES.get(0))),
        // Formats 2 and 3 held their own table of places, which the built-in one replaces.
        rows.containsKey("worldwide") || rows.containsKey("place"));
  }

  /** A level must give air that can exist, for weather in the middle of the fitted ranges. */
  private static void requirePossible(Climate.Level level, List<List<Double>> ranges) {
    double temperatureK = level.temperatureK().get(0);
    double vapourRatio = level.vapourRatio().get(0);
    for (int j = 0; j < Math.min(ranges.size(), Climate.PREDICTORS.size()); j++) {
      double middle = (ranges.get(j).get(0) + ranges.get(j).get(1)) / 2;
      temperatureK += middle * level.temperatureK().get(j + 1);
      vapourRatio += middle * level.vapourRatio().get(j + 1);
    }
    // The limits are wide, since a fit to a few soundings may be rough, and polar air is driest at
    // the ground.
    boolean possible = temperatureK > 100 && temperatureK < 400 && Math.abs(vapourRatio) < 30;
    if (!possible && ranges.size() == Climate.PREDICTORS.size()) {
      throw new IllegalArgumentException(
          "the climate file is damaged: no air is like that of its level "
              + Decimals.plain(level.depth()));
    }
  }

  private static UnmodelledErrors unmodelled(Map<String, List<List<Double>>> all, boolean needed) {
    List<List<Double>> rows = rows(all, "unmodelled", 4);
    if (rows.size() != (needed ? 1 : 0)) {
      throw new IllegalArgumentException(
          "a climate file of format 2 or later has one 'unmodelled' line, and one of format 1 has"
              + " none");
    }
    return rows.stream()
        .map(n -> new UnmodelledErrors(n.get(0), n.get(1), n.get(2), n.get(3)))
        .findFirst()
        .orElse(UnmodelledErrors.TYPICAL);
  }

  /** The text of a climate file, with a line to say where it came from. */
  public String toText(String source) {

    StringBuilder text = new StringBuilder(MARK + " 4\n# " + source + "\n");
    text.append("# The least and the most of: ")
        .append(String.join(" ", Climate.PREDICTORS))
        .append('\n');
    for (int j = 0; j < Climate.PREDICTORS.size(); j++) {
      line(text, "range", Stream.of(climate.least().get(j), climate.most().get(j)));
    }
    text.append(
        "# ln(surface pressure / pressure); a constant and six slopes for kelvin; the same for"
            + " vapour\n");
    for (Climate.Level level : climate.levels()) {
      line(
          text,
          "level",
          Stream.of(List.of(level.depth()), level.temperatureK(), level.vapourRatio())
              .flatMap(List::stream));
    }
    text.append("# Sigmas: elevation; metres, dry and for each hPa of vapour; degrees, the same\n");
    for (ErrorCurve.Case measured : new TreeSet<>(errors.keySet())) {
      for (int i = 0; i < ErrorCurve.ELEVATIONS_DEG.size(); i++) {
        double elevationDeg = ErrorCurve.ELEVATIONS_DEG.get(i);
        ErrorCurve.Spread range = errors(measured).rangeM().get(i);
        ErrorCurve.Spread angle = errors(measured).elevationDeg().get(i);
        line(
            text,
            MessageWording.label(measured),
            Stream.of(elevationDeg, range.dry(), range.perHpa(), angle.dry(), angle.perHpa()));
      }
    }
    text.append("# Sigmas of the mean refractivity, up to 16 m and on to 38 km above the sensor\n");
    for (ErrorCurve.Case measured : new TreeSet<>(errors.keySet())) {
      if (!errors(measured).nearN().isEmpty()) {
        line(text, NEAR + MessageWording.label(measured), nearN(measured).stream());
      }
    }
    text.append(
        "# Gradients for radio and light, and flattening at 5 degrees, in metres; tilt in"
            + " radians\n");
    line(
        text,
        "unmodelled",
        Stream.of(
            unmodelled.radioGradientM(),
            unmodelled.lightGradientM(),
            unmodelled.flatteningM(),
            unmodelled.tiltRad()));
    if (worldwide) {
      text.append("worldwide\n");
    }
    return text.append("end\n").toString();
  }

  private static List<List<Double>> rows(
      Map<String, List<List<Double>>> all, String name, int width) {
    List<List<Double>> rows = all.getOrDefault(name, List.of());
    if (rows.stream().anyMatch(row -> row.size() != width)) {
      throw new IllegalArgumentException(
          "a '" + name + "' line does not have " + width + " numbers");
    }
    return rows;
  }

  private static double number(String word, String line) {
    double number = Decimals.parse(word);
    boolean mayBeAbsent =
        word.equals("NaN") && Stream.of("level", "range", "place").noneMatch(line::startsWith);
    if (!Double.isFinite(number) && !mayBeAbsent) {
      throw new IllegalArgumentException(
          MessageWording.quote(word) + " is not a number, in " + MessageWording.quote(line));
    }
    return number;
  }

  private static void line(StringBuilder text, String name, Stream<Double> numbers) {
    text.append(name);
    numbers.forEach(n -> text.append(' ').append(n.isNaN() ? "NaN" : Decimals.plain(n)));
    text.append('\n');
  }

  /** The text of a file that ships beside this class. */
  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(SiteFit.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Places {
    static final PlaceTerm TERM = new PlaceTerm(resource("built-in.places"));
  }

  private static final class BuiltIn {
    static final String TEXT = resource("built-in.climate");
    static final SiteFit FIT = parse(TEXT);
  }
}
