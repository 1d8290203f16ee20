package io.refractd.format.file.forecast;

import static java.lang.Double.NaN;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.refractd.air.PressureLevels;
import io.refractd.air.PressureLevels.Level;
import io.refractd.air.PressureLevels.Tilt;
import io.refractd.air.Saturation;
import io.refractd.air.Site;
import io.refractd.support.math.Place;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads Open-Meteo's hourly pressure levels. They are for one place, and so give no gradients. */
final class OpenMeteoReader {
  private static final int MOST_BYTES = 1 << 20;

  /** Sixteen days of every level and quantity are half of this. */
  private static final int MOST_VALUES = 100_000;

  private static final int MOST_TIMES = 1000;
  private static final String TOO_LONG =
      "Open-Meteo's JSON may have 1 MiB, 1,000 times and 100,000 values; ask for fewer days";
  private static final int MOST_OFFSET_S = 18 * 3600;
  private static final double MOST_POSIX_S = 9e9;
  private static final double NEAR_M = 50_000;
  private static final Pattern TEMPERATURE = Pattern.compile("^temperature_(\\d{1,4})hPa$");

  private final String name;
  private final Instant saved;
  private final JsonNode root;

  OpenMeteoReader(Path file, InputStream in) throws IOException {
    byte[] json = in.readNBytes(MOST_BYTES + 1);
    if (json.length > MOST_BYTES) {
      throw new IOException(TOO_LONG);
    }
    name = String.valueOf(file.getFileName());
    saved = Files.getLastModifiedTime(file).toInstant();
    try {
      StreamReadConstraints limits =
          StreamReadConstraints.builder().maxTokenCount(MOST_VALUES).build();
      root =
          new ObjectMapper(JsonFactory.builder().streamReadConstraints(limits).build())
              .readTree(json);
    } catch (StreamConstraintsException e) {
      throw new IOException(TOO_LONG, e);
    } catch (JsonProcessingException e) {
      throw new IOException("its JSON is cut off or damaged", e);
    }
    if (!root.path("latitude").isNumber()
        || !root.path("longitude").isNumber()
        || root.path("hourly").path("time").isEmpty()) {
      throw new IOException("it is not Open-Meteo's hourly forecast for one place");
    }
  }

  List<SiteForecast> read(Site site) throws IOException {
    Place place = new Place(root.path("latitude").asDouble(), root.path("longitude").asDouble());
    if (place.distanceM(site.place()) > NEAR_M) {
      return List.of();
    }
    List<String> pressures =
        root.path("hourly").properties().stream()
            .flatMap(column -> TEMPERATURE.matcher(column.getKey()).results())
            .map(level -> level.group(1))
            .toList();
    List<SiteForecast> all = new ArrayList<>();
    JsonNode times = root.path("hourly").path("time");
    if (times.size() > MOST_TIMES || times.size() * pressures.size() > MOST_VALUES) {
      throw new IOException(TOO_LONG);
    }
    for (int hour = 0; hour < times.size(); hour++) {
      List<Level> levels = new ArrayList<>();
      for (String hpa : pressures) {
        levels.add(level(hpa, hour, place));
      }
      PressureLevels column = new PressureLevels(root.path("elevation").asDouble(NaN), levels);
      all.add(new SiteForecast(name, saved, time(times.get(hour)), column, Tilt.NONE, Tilt.NONE));
    }
    return all;
  }

  private Level level(String hpa, int hour, Place place) throws IOException {
    String suffix = "_" + hpa + "hPa";
    double temperatureK = value("temperature" + suffix, hour);
    double humidityPct = value("relative_humidity" + suffix, hour);
    return new Level(
        Double.parseDouble(hpa),
        PressureLevels.geometricM(value("geopotential_height" + suffix, hour), place.latitudeDeg()),
        temperatureK,
        humidityPct >= 0
            ? Saturation.MIXED.vapourHpa(humidityPct, temperatureK)
            : Saturation.WATER.vapourHpa(100, value("dew_point" + suffix, hour)));
  }

  /** In kelvin, metres or percent; NaN if it is null or absent. */
  private double value(String key, int hour) throws IOException {
    JsonNode value = root.path("hourly").path(key).path(hour);
    if (!value.isNumber()) {
      return NaN;
    }
    String unit = root.path("hourly_units").path(key).asText();
    return switch (unit) {
      case "°C" -> value.asDouble() + 273.15;
      case "°F" -> (value.asDouble() + 459.67) / 1.8;
      case "ft" -> value.asDouble() * 0.3048;
      case "m", "%" -> value.asDouble();
      default -> throw new IOException("hourly_units gives no known unit for " + key);
    };
  }

  private Instant time(JsonNode time) throws IOException {
    if (time.isNumber()) {
      if (Math.abs(time.asDouble()) > MOST_POSIX_S) {
        throw new IOException(time + " is not a time in POSIX seconds");
      }
      return Instant.ofEpochSecond(time.asLong());
    }
    JsonNode offsetS = root.path("utc_offset_seconds");
    if (!offsetS.isNumber()) {
      throw new IOException("its times are local, and it has no utc_offset_seconds");
    }
    if (Math.abs(offsetS.asDouble()) > MOST_OFFSET_S) {
      throw new IOException("no time zone has its utc_offset_seconds");
    }
    try {
      return LocalDateTime.parse(time.asText())
          .toInstant(ZoneOffset.UTC)
          .minusSeconds(offsetS.asInt());
    } catch (DateTimeException e) {
      throw new IOException(
          MessageWording.quote(time.asText()) + " is not a time such as 2026-03-01T12:00", e);
    }
  }
}
