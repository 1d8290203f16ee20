package io.refractd.format.file.forecast;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.air.Saturation;
import io.refractd.format.file.EcCodesTool;
import io.refractd.support.math.Place;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks ecCodes for the cell about a place in one GRIB file. */
final class EcCodes implements GribReader.CellFinder {
  private static final int MOST_MESSAGES = 10_000;
  private static final String TOO_MANY =
      "a GRIB file may have " + MOST_MESSAGES + " messages of the air";
  private static final String TWO_GRIDS =
      "its messages are on different grids; give each grid its own file";

  /** What ecCodes gives for a point that a bitmap leaves out. */
  private static final double MISSING = 9999;

  private static final String WANTED =
      "shortName=t/q/r/z/gh/orog,typeOfLevel=isobaricInhPa/surface";
  private static final List<String> KEYS =
      List.of(
          "shortName",
          "typeOfLevel",
          "level",
          "dataDate",
          "dataTime",
          "validityDate",
          "validityTime",
          "centre",
          "generatingProcessIdentifier",
          "number",
          "derivedForecast",
          "md5GridSection");

  /** The numbers of NCEP's global models: the GFS, its analyses and its ensemble, and the CFS. */
  private static final Set<String> NCEP_GLOBAL = Set.of("80", "81", "82", "96", "98", "107");

  /** On a grid this fine, the nearest point serves for the whole cell. */
  private static final double FINE_M = 5000;

  private @Nullable String gridType;

  @Override
  public @Nullable GridCell cell(Path file, Place place) throws IOException {
    String path = file.toAbsolutePath().toString();
    String where =
        String.format(
            Locale.ROOT, "%.5f,%.5f,4", place.latitudeDeg(), (place.longitudeDeg() + 360) % 360);
    if (gridType == null) {
      gridType =
          EcCodesTool.run(
              out -> lines(out).toString(), "grib_get", "-w", "count=1", "-p", "gridType", path);
    }
    if (String.valueOf(gridType).contains("regular_")) {
      return EcCodesTool.run(
          EcCodes::parse,
          "grib_ls",
          "-j",
          "-l",
          where,
          "-w",
          WANTED,
          "-p",
          String.join(",", KEYS),
          path);
    }
    // On any other grid, ecCodes would search all the points again for each message.
    JsonNode first =
        EcCodesTool.run(
            out -> new ObjectMapper().readTree(out.toFile()).path(0),
            "grib_ls",
            "-j",
            "-l",
            where,
            "-w",
            "count=1",
            "-p",
            "md5GridSection",
            path);
    return first == null ? null : byIndex(path, first, place);
  }

  private static @Nullable GridCell byIndex(String path, JsonNode first, Place place)
      throws IOException {
    List<Place> corners = corners(first);
    if (new GridCell(corners, List.of()).weights(place) == null) {
      return null;
    }
    boolean fine = corners.stream().allMatch(corner -> corner.distanceM(place) < FINE_M);
    List<List<String>> listings = new ArrayList<>();
    for (JsonNode point : first.path("neighbours")) {
      listings.add(
          fine && !listings.isEmpty()
              ? listings.get(0)
              : Objects.requireNonNull(
                  EcCodesTool.run(
                      EcCodes::lines,
                      "grib_get",
                      "-f",
                      "-F",
                      " %.8g",
                      "-i",
                      point.path("index").asText(),
                      "-w",
                      WANTED,
                      "-p",
                      String.join(",", KEYS),
                      path)));
    }
    List<GridCell.Message> messages = new ArrayList<>();
    for (int i = 0; i < listings.get(0).size(); i++) {
      int line = i;
      String[] words = listings.get(0).get(line).strip().split(" +", -1);
      if (!words[KEYS.indexOf("md5GridSection")].equals(
          first.at("/keys/md5GridSection").asText())) {
        throw new IOException(TWO_GRIDS);
      }
      double[] values =
          listings.stream()
              .map(one -> one.get(line).strip())
              .mapToDouble(text -> known(Decimals.parse(text.substring(text.lastIndexOf(' ') + 1))))
              .toArray();
      add(messages, key -> words[KEYS.indexOf(key)], values);
    }
    return cell(corners, messages);
  }

  private static List<String> lines(Path out) throws IOException {
    try (Stream<String> all = Files.lines(out, ISO_8859_1)) {
      List<String> lines = all.limit(MOST_MESSAGES + 1).toList();
      if (lines.size() > MOST_MESSAGES) {
        throw new IOException(TOO_MANY);
      }
      return lines;
    }
  }

  /** Reads what {@code grib_ls} printed. */
  static GridCell parse(Path out) throws IOException {
    List<Place> corners = List.of();
    List<GridCell.Message> messages = new ArrayList<>();
    try (MappingIterator<JsonNode> all =
        new ObjectMapper().readerFor(JsonNode.class).readValues(out.toFile())) {
      while (all.hasNextValue()) {
        JsonNode message = all.nextValue();
        List<Place> places = corners(message);
        if (!corners.isEmpty() && !corners.equals(places)) {
          throw new IOException(TWO_GRIDS);
        }
        corners = places;
        add(
            messages,
            key -> message.path("keys").path(key).asText(),
            message
                .path("neighbours")
                .valueStream()
                .mapToDouble(point -> known(point.path("value").asDouble(MISSING)))
                .toArray());
      }
    }
    return cell(corners, messages);
  }

  private static List<Place> corners(JsonNode message) throws IOException {
    if (message.path("neighbours").isEmpty()) {
      throw new IOException("ecCodes finds no points in a message; is its grid damaged?");
    }
    return message
        .path("neighbours")
        .valueStream()
        .map(
            point ->
                new Place(point.path("latitude").asDouble(), point.path("longitude").asDouble()))
        .toList();
  }

  private static double known(double value) {
    return value == MISSING ? Double.NaN : value;
  }

  private static void add(
      List<GridCell.Message> messages, UnaryOperator<String> key, double[] values)
      throws IOException {
    if (messages.size() == MOST_MESSAGES) {
      throw new IOException(TOO_MANY);
    }
    // Of what is derived from an ensemble, only a mean is air; a spread or an extreme is not.
    if (key.apply("derivedForecast").matches("[016]|\\D*")) {
      boolean ground = key.apply("typeOfLevel").equals("surface");
      messages.add(
          new GridCell.Message(
              key.apply("shortName").intern(),
              ground ? 0 : Decimals.parse(key.apply("level")),
              time(key, "data"),
              time(key, "validity"),
              key.apply("number").intern(),
              saturation(key),
              values));
    }
  }

  private static GridCell cell(List<Place> corners, List<GridCell.Message> messages)
      throws IOException {
    if (messages.stream().noneMatch(message -> message.pressureHpa() > 0)) {
      throw new IOException("it has no temperature, humidity or geopotential on pressure levels");
    }
    return new GridCell(corners, messages);
  }

  private static Saturation saturation(UnaryOperator<String> key) {
    String centre = key.apply("centre");
    boolean mixed =
        centre.equals("ecmf")
            || (centre.equals("kwbc")
                && NCEP_GLOBAL.contains(key.apply("generatingProcessIdentifier")));
    return mixed ? Saturation.MIXED : Saturation.WATER;
  }

  private static Instant time(UnaryOperator<String> key, String prefix) throws IOException {
    int date = (int) Decimals.parse(key.apply(prefix + "Date"));
    int time = (int) Decimals.parse(key.apply(prefix + "Time"));
    try {
      return LocalDate.of(date / 10_000, date / 100 % 100, date % 100)
          .atTime(time / 100, time % 100)
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new IOException("a message has no real date and time, but " + date + " " + time, e);
    }
  }
}
