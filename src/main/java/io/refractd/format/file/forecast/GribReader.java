package io.refractd.format.file.forecast;

import static java.lang.Double.NaN;

import io.refractd.air.PressureLevels;
import io.refractd.air.PressureLevels.Level;
import io.refractd.air.PressureLevels.Tilt;
import io.refractd.air.Site;
import io.refractd.support.math.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a site's column from GRIB 1 or 2, and its gradients from four columns around it. */
final class GribReader {
  private static final long MOST_BYTES = 2L << 30;
  private static final int MOST_CELLS = 16;
  private static final double STANDARD_GRAVITY = 9.80665;

  /** A ray at 5° is this far out when it has climbed through most of the vapour. */
  private static final double NEIGHBOUR_M = 50_000;

  /** A place this near to one that was outside the grid is taken to be outside it too. */
  private static final double SAME_PLACE_M = 2000;

  private record Step(Instant run, Instant valid) {}

  /** Finds the cell about a place, or null if the place is outside the grid. */
  interface CellFinder {
    @Nullable GridCell cell(Path file, Place place) throws IOException;
  }

  private final Path file;
  private final CellFinder finder;
  private final Deque<GridCell> cells = new ArrayDeque<>();
  private @Nullable Place outside;
  private @Nullable IOException fault;

  GribReader(Path file, CellFinder finder) throws IOException {
    if (Files.size(file) > MOST_BYTES) {
      throw new IOException("a GRIB file may have 2 GiB; fetch a smaller area");
    }
    this.file = file;
    this.finder = finder;
  }

  List<SiteForecast> read(Site site) throws IOException {
    Place place = new Place(site.latitudeDeg(), site.longitudeDeg());
    Map<Step, PressureLevels> here = columns(place);
    List<Map<Step, PressureLevels>> around = new ArrayList<>();
    for (int azimuthDeg = 0; azimuthDeg < 360 && !here.isEmpty(); azimuthDeg += 90) {
      around.add(columns(place.moved(azimuthDeg, NEIGHBOUR_M)));
    }
    String name = String.valueOf(file.getFileName());
    List<SiteForecast> all = new ArrayList<>();
    here.forEach(
        (step, column) -> {
          Tilt north = tilt(site, step, column, around.get(2), around.get(0));
          Tilt east = tilt(site, step, column, around.get(3), around.get(1));
          all.add(new SiteForecast(name, step.run(), step.valid(), column, north, east));
        });
    return all;
  }

  /** At the grid's edge, the site's own column stands in for the neighbour that is missing. */
  private static Tilt tilt(
      Site site,
      Step step,
      PressureLevels column,
      Map<Step, PressureLevels> behind,
      Map<Step, PressureLevels> ahead) {
    PressureLevels from = behind.get(step);
    PressureLevels to = ahead.get(step);
    double apartM = 2 * NEIGHBOUR_M;
    if (from == null || !from.matches(column)) {
      from = column;
      apartM -= NEIGHBOUR_M;
    }
    if (to == null || !to.matches(column)) {
      to = column;
      apartM -= NEIGHBOUR_M;
    }
    return apartM == 0 ? Tilt.NONE : column.tilt(site, from, to, apartM);
  }

  private Map<Step, PressureLevels> columns(Place place) throws IOException {
    GridCell cell = cells.stream().filter(c -> c.bilinear(place) != null).findAny().orElse(null);
    if (cell == null) {
      cell = lookUp(place);
      if (cell == null) {
        return Map.of();
      }
      cells.addFirst(cell);
      if (cells.size() > MOST_CELLS) {
        cells.removeLast();
      }
    }
    double[] weights = cell.weights(place);
    if (weights == null) {
      return Map.of();
    }
    Map<Step, Map<Double, Map<String, Double>>> steps = new LinkedHashMap<>();
    Map<String, Double> ground = new HashMap<>();
    for (GridCell.Message message : cell.messages()) {
      Map<String, Double> values =
          message.pressureHpa() == 0
              ? ground
              : steps
                  .computeIfAbsent(new Step(message.run(), message.valid()), s -> new HashMap<>())
                  .computeIfAbsent(message.pressureHpa(), hpa -> new HashMap<>());
      values.put(message.name(), message.at(weights));
    }
    double terrainM = ground.getOrDefault("orog", geopotentialM(ground));
    Map<Step, PressureLevels> columns = new LinkedHashMap<>();
    steps.forEach(
        (step, byPressure) -> {
          List<Level> levels = new ArrayList<>();
          byPressure.forEach((hpa, values) -> levels.add(level(hpa, values, place)));
          columns.put(step, new PressureLevels(terrainM, levels));
        });
    return columns;
  }

  /** Failures are remembered, so that a moving site does not start a process for each row. */
  private @Nullable GridCell lookUp(Place place) throws IOException {
    if (fault != null) {
      throw fault;
    }
    if (outside != null && outside.distanceM(place) < SAME_PLACE_M) {
      return null;
    }
    try {
      GridCell cell = finder.cell(file, place);
      outside = cell == null ? place : outside;
      return cell;
    } catch (IOException e) {
      fault = e;
      throw e;
    }
  }

  /** Specific humidity is preferred, since models differ on what the relative kind is over. */
  private static Level level(double hpa, Map<String, Double> values, Place place) {
    double temperatureK = values.getOrDefault("t", NaN);
    double specific = values.getOrDefault("q", NaN);
    return new Level(
        hpa,
        PressureLevels.geometricM(geopotentialM(values), place.latitudeDeg()),
        temperatureK,
        Double.isNaN(specific)
            ? PressureLevels.vapourHpa(values.getOrDefault("r", NaN), temperatureK)
            : specific * hpa / (0.622 + 0.378 * specific));
  }

  private static double geopotentialM(Map<String, Double> values) {
    return values.getOrDefault("gh", values.getOrDefault("z", NaN) / STANDARD_GRAVITY);
  }
}
