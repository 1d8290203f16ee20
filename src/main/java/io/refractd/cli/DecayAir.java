package io.refractd.cli;

import io.refractd.format.file.decay.DensityFile;
import io.refractd.format.file.decay.SmallTextFile;
import io.refractd.orbit.Density;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.DensityTable.Level;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import io.refractd.tool.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The options that choose a decay's air. */
public final class DecayAir {
  private static final Map<String, DensityTable> BUILT_IN =
      Map.of(
          "king-hele", DensityTable.KING_HELE,
          "ussa-1962", DensityTable.USSA_1962,
          "keating", DensityTable.KEATING);

  /** A quiet Sun thins the air at 600 km to a fiftieth of the standard; a wrong unit does more. */
  private static final double MOST_TIMES_STANDARD = 100;

  /** Nearly all drag acts within this height above perigee. */
  private static final double DRAG_LAYER_KM = 100;

  private static final double MOST_MISFIT = 1.25;

  @Option(
      names = "--density",
      paramLabel = "NAME|FILE",
      description =
          "king-hele (the default; a quiet Sun), ussa-1962 (an active one), keating, or CSV of"
              + " height_km and density_kg_per_m3.")
  private String name = "king-hele";

  @Option(
      names = "--interpolate",
      description = "Interpolate in the density table, instead of fitting a parabola to it.")
  private boolean interpolate;

  Density density(Terminal terminal) throws IOException {
    DensityTable table = BUILT_IN.get(name);
    if (table == null) {
      if (!name.equals("-") && !Files.exists(Path.of(name))) {
        throw new IllegalArgumentException(
            "--density "
                + MessageWording.quote(name)
                + " is not king-hele, ussa-1962, keating or a file");
      }
      table = DensityFile.read(SmallTextFile.read(name, terminal.in()));
    }
    return interpolate ? table.interpolated() : table.parabola();
  }

  /** Warnings about air that is likely to mislead a forecast from this orbit. */
  public static List<String> doubts(Density density, Orbit start) {
    return Stream.concat(unitDoubt(density.table()), misfit(density, start)).toList();
  }

  private static Stream<String> unitDoubt(DensityTable table) {
    Density standard = DensityTable.USSA_1962.interpolated();
    return table.levels().stream()
        .filter(level -> level.heightKm() >= standard.table().lowestKm())
        .filter(level -> level.heightKm() <= standard.table().highestKm())
        .limit(1)
        .filter(level -> misfit(standard, level) > MOST_TIMES_STANDARD)
        .map(
            level ->
                "the density at "
                    + Decimals.plain(level.heightKm())
                    + " km is a factor of "
                    + Math.round(misfit(standard, level))
                    + " from the standard atmosphere's; is its unit right?");
  }

  private static Stream<String> misfit(Density density, Orbit start) {
    double perigeeKm = start.perigeeHeightKm();
    List<Level> levels = density.table().levels();
    double fromKm =
        levels.stream()
            .mapToDouble(Level::heightKm)
            .filter(heightKm -> heightKm <= perigeeKm + 1e-6)
            .max()
            .orElse(perigeeKm);
    return levels.stream()
        .filter(level -> level.heightKm() >= fromKm)
        .filter(level -> level.heightKm() <= perigeeKm + DRAG_LAYER_KM)
        .filter(level -> misfit(density, level) > MOST_MISFIT)
        .max(Comparator.comparingDouble(level -> misfit(density, level)))
        .map(
            level ->
                "the parabola misses the table's density at "
                    + Decimals.plain(level.heightKm())
                    + " km by a factor of "
                    + Decimals.fixed(misfit(density, level), 1)
                    + "; --interpolate follows the table")
        .stream();
  }

  private static double misfit(Density density, Level level) {
    double ratio = density.kgPerM3(level.heightKm()) / level.kgPerM3();
    return Math.max(ratio, 1 / ratio);
  }
}
