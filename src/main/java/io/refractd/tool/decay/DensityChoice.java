package io.refractd.tool.decay;

import io.refractd.format.file.decay.DensityFile;
import io.refractd.orbit.Density;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.DensityTable.Level;
import io.refractd.orbit.Orbit;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the table of air density that a user names, and warns if it is likely to mislead. */
public final class DensityChoice {
  private static final Map<String, DensityTable> BUILT_IN =
      Map.of(
          "king-hele", DensityTable.KING_HELE,
          "ussa-1962", DensityTable.USSA_1962,
          "keating", DensityTable.KEATING);

  /** A quiet Sun makes the air at 600 km 50 times thinner. Twice that suggests a wrong unit. */
  private static final double MOST_TIMES_STANDARD = 100;

  /** Nearly all drag acts within this height above perigee. */
  private static final double DRAG_LAYER_KM = 100;

  private static final double MOST_MISFIT = 1.25;

  private DensityChoice() {}

  /** Returns the built-in table of this name, or else reads the file of this name. */
  public static DensityTable table(String name, InputStream in) throws IOException {
    DensityTable builtIn = BUILT_IN.get(name);
    if (builtIn != null) {
      return builtIn;
    }
    if (!name.equals("-") && !Files.exists(Path.of(name))) {
      String quoted = MessageWording.quote(name);
      throw new IllegalArgumentException(
          "--density " + quoted + " is not king-hele, ussa-1962, keating or a file");
    }
    return DensityFile.read(name, in);
  }

  /** Warnings about air that is likely to mislead a forecast from this orbit. */
  static List<String> doubts(Density density, Orbit start) {
    List<String> doubts = new ArrayList<>();
    List<Level> levels = density.table().levels();
    Density standard = DensityTable.USSA_1962.interpolated();
    Level first =
        between(levels, standard.table().lowestKm(), standard.table().highestKm())
            .findFirst()
            .orElse(null);
    if (first != null && misfit(standard, first) > MOST_TIMES_STANDARD) {
      doubts.add(
          "the density at %s km is a factor of %s from the standard atmosphere's; is its unit right?"
              .formatted(Decimals.plain(first.heightKm()), Math.round(misfit(standard, first))));
    }
    double perigeeKm = start.perigeeHeightKm();
    double fromKm =
        between(levels, 0, perigeeKm + 1e-6).mapToDouble(Level::heightKm).max().orElse(perigeeKm);
    Level worst =
        between(levels, fromKm, perigeeKm + DRAG_LAYER_KM)
            .filter(level -> misfit(density, level) > MOST_MISFIT)
            .max(Comparator.comparingDouble(level -> misfit(density, level)))
            .orElse(null);
    if (worst != null) {
      doubts.add(
          "the parabola misses the table's density at %s km by a factor of %s"
                  .formatted(
                      Decimals.plain(worst.heightKm()), Decimals.fixed(misfit(density, worst), 1))
              + "; --interpolate follows the table");
    }
    return doubts;
  }

  private static Stream<Level> between(List<Level> levels, double fromKm, double toKm) {
    return levels.stream().filter(level -> level.heightKm() >= fromKm && level.heightKm() <= toKm);
  }

  private static double misfit(Density density, Level level) {
    double ratio = density.kgPerM3(level.heightKm()) / level.kgPerM3();
    return Math.max(ratio, 1 / ratio);
  }
}
