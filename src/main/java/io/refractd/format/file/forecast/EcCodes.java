package io.refractd.format.file.forecast;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.support.math.Place;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs ECMWF's {@code grib_ls}, which knows every grid and packing, for the cell about a place. */
final class EcCodes {
  private static final int MOST_MESSAGES = 10_000;
  private static final long LONGEST_S = 120;

  /** What ecCodes gives for a point that a bitmap leaves out. */
  private static final double MISSING = 9999;

  private static final String KEYS =
      "shortName,typeOfLevel,level,dataDate,dataTime,validityDate,validityTime";

  private EcCodes() {}

  /** The cell, or null if the place is outside the grid. */
  static @Nullable GridCell cell(Path file, Place place) throws IOException {
    Path out = Files.createTempFile("refractd-grib", ".json");
    Path err = Files.createTempFile("refractd-grib", ".txt");
    try {
      int status = run(file, place, out, err);
      String complaint;
      try (InputStream in = Files.newInputStream(err)) {
        complaint = new String(in.readNBytes(300), ISO_8859_1).strip();
      }
      if (complaint.contains("out of the grid area")) {
        return null;
      }
      if (status != 0 || complaint.contains("ERROR")) {
        throw new IOException(
            "it is cut off or damaged; ecCodes ended with status "
                + status
                + complaint.lines().findFirst().map(line -> ": " + line).orElse(""));
      }
      return parse(out);
    } finally {
      Files.deleteIfExists(out);
      Files.deleteIfExists(err);
    }
  }

  private static int run(Path file, Place place, Path out, Path err) throws IOException {
    String where =
        String.format(
            Locale.ROOT, "%.5f,%.5f,4", place.latitudeDeg(), (place.longitudeDeg() + 360) % 360);
    String wanted = "shortName=t/q/r/z/gh/orog,typeOfLevel=isobaricInhPa/surface";
    String path = file.toAbsolutePath().toString();
    Process process;
    try {
      process =
          new ProcessBuilder("grib_ls", "-j", "-l", where, "-w", wanted, "-p", KEYS, path)
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
    } catch (IOException e) {
      throw new IOException(
          "GRIB needs ecCodes, and its grib_ls cannot be run; install libeccodes-tools", e);
    }
    try {
      if (!process.waitFor(LONGEST_S, TimeUnit.SECONDS)) {
        throw new IOException("ecCodes took over " + LONGEST_S + " s; fetch a smaller area");
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the reading was stopped");
    } finally {
      process.destroyForcibly();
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
        List<Place> places = new ArrayList<>();
        double[] values = new double[message.path("neighbours").size()];
        for (JsonNode point : message.path("neighbours")) {
          double value = point.path("value").asDouble(MISSING);
          values[places.size()] = value == MISSING ? Double.NaN : value;
          places.add(
              new Place(point.path("latitude").asDouble(), point.path("longitude").asDouble()));
        }
        if (places.isEmpty()) {
          throw new IOException("ecCodes finds no points in a message; is its grid damaged?");
        }
        if (!corners.isEmpty() && !corners.equals(places)) {
          throw new IOException("its messages are on different grids; give each grid its own file");
        }
        if (messages.size() == MOST_MESSAGES) {
          throw new IOException("a GRIB file may have " + MOST_MESSAGES + " messages of the air");
        }
        corners = places;
        JsonNode keys = message.path("keys");
        boolean ground = keys.path("typeOfLevel").asText().equals("surface");
        messages.add(
            new GridCell.Message(
                keys.path("shortName").asText(),
                ground ? 0 : keys.path("level").asDouble(),
                time(keys, "data"),
                time(keys, "validity"),
                values));
      }
    }
    if (messages.stream().noneMatch(message -> message.pressureHpa() > 0)) {
      throw new IOException("it has no temperature, humidity or geopotential on pressure levels");
    }
    return new GridCell(corners, messages);
  }

  private static Instant time(JsonNode keys, String prefix) throws IOException {
    int date = keys.path(prefix + "Date").asInt();
    int time = keys.path(prefix + "Time").asInt();
    try {
      return LocalDate.of(date / 10_000, date / 100 % 100, date % 100)
          .atTime(time / 100, time % 100)
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new IOException("a message has no real date and time, but " + date + " " + time, e);
    }
  }
}
