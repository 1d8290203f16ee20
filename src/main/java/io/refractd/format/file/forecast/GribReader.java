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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a site's column from GRIB 1 or 2, and its gradients from four columns around it. */
final class GribReader {
  private static final long MOST_BYTES = 2L << 30;
  private static final int MOST_CELLS = 16;
  private static final int MOST_HELD_MESSAGES = 30_000;
  private static final double STANDARD_GRAVITY = 9.80665;

  /** A ray at 5° is this far out when it has climbed through most of the vapour. */
  private static final double NEIGHBOUR_M = 50_000;

  /** A place this near to one that was outside the grid is taken to be outside it too. */
  private static final double SAME_PLACE_M = 2000;

  private static final PressureLevels NONE = new PressureLevels(NaN, List.of());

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
    Place place = site.place();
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
      PressureLevels here,
      Map<Step, PressureLevels> behind,
      Map<Step, PressureLevels> ahead) {
    PressureLevels column = passed(site, here);
    PressureLevels from = passed(site, behind.getOrDefault(step, NONE));
    PressureLevels to = passed(site, ahead.getOrDefault(step, NONE));
    double apartM = 2 * NEIGHBOUR_M;
    if (!from.matches(column)) {
      from = column;
      apartM -= NEIGHBOUR_M;
    }
    if (!to.matches(column)) {
      to = column;
      apartM -= NEIGHBOUR_M;
    }
    return apartM == 0 ? Tilt.NONE : column.tilt(site, from, to, apartM);
  }

  private static PressureLevels passed(Site site, PressureLevels column) {
    return column.screened(site, finding -> {});
  }

  private Map<Step, PressureLevels> columns(Place place) throws IOException {
    GridCell cell = cells.stream().filter(c -> c.bilinear(place) != null).findAny().orElse(null);
    if (cell == null) {
      cell = lookUp(place);
      if (cell == null) {
        return Map.of();
      }
      cells.addFirst(cell);
      if (cells.size() > Math.min(MOST_CELLS, MOST_HELD_MESSAGES / cell.messages().size())) {
        cells.removeLast();
      }
    }
    double[] weights = cell.weights(place);
    if (weights == null) {
      return Map.of();
    }
    Map<Step, Map<Double, List<GridCell.Message>>> steps = new LinkedHashMap<>();
    List<GridCell.Message> surface = new ArrayList<>();
    for (GridCell.Message message : cell.messages()) {
      if (message.pressureHpa() == 0) {
        surface.add(message);
      } else {
        steps
            .computeIfAbsent(new Step(message.run(), message.valid()), s -> new HashMap<>())
            .computeIfAbsent(message.pressureHpa(), hpa -> new ArrayList<>())
            .add(message);
      }
    }
    Map<String, Double> ground = means(surface, weights);
    double terrainM = ground.getOrDefault("orog", geopotentialM(ground));
    Map<Step, PressureLevels> columns = new LinkedHashMap<>();
    steps.forEach(
        (step, byPressure) ->
            columns.put(
                step,
                new PressureLevels(
                    terrainM,
                    byPressure.values().stream()
                        .map(messages -> level(messages, weights, place))
                        .toList())));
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
  private static Level level(List<GridCell.Message> messages, double[] weights, Place place) {
    Map<String, Double> values = means(messages, weights);
    double hpa = messages.get(0).pressureHpa();
    double temperatureK = values.getOrDefault("t", NaN);
    double specific = values.getOrDefault("q", NaN);
    return new Level(
        hpa,
        PressureLevels.geometricM(geopotentialM(values), place.latitudeDeg()),
        temperatureK,
        Double.isNaN(specific)
            ? messages.get(0).saturation().vapourHpa(values.getOrDefault("r", NaN), temperatureK)
            : specific * hpa / (0.622 + 0.378 * specific));
  }

  /**
   * Each quantity's mean over the members of an ensemble. A member that comes twice counts once.
   */
  private static Map<String, Double> means(List<GridCell.Message> messages, double[] weights) {
    Map<List<String>, GridCell.Message> latest = new LinkedHashMap<>();
    messages.forEach(message -> latest.put(List.of(message.name(), message.member()), message));
    return latest.values().stream()
        .collect(
            Collectors.groupingBy(
                GridCell.Message::name,
                Collectors.averagingDouble(message -> message.at(weights))));
  }

  private static double geopotentialM(Map<String, Double> values) {
    return values.getOrDefault("gh", values.getOrDefault("z", NaN) / STANDARD_GRAVITY);
  }
}
