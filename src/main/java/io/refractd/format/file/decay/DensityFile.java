package io.refractd.format.file.decay;

import io.refractd.orbit.DensityTable;
import io.refractd.orbit.DensityTable.Level;
import io.refractd.support.text.MessageWording;
import java.util.List;

/** Reads a CSV table of density against height. */
public final class DensityFile {
  private static final List<String> HEIGHTS =
      List.of("height_km", "altitude_km", "height_m", "altitude_m");
  private static final List<String> DENSITIES =
      List.of("density_kg_per_m3", "density_kg_m3", "density_g_per_cm3", "density_g_cm3");

  private DensityFile() {}

  /** Reads every row. An error names the file, the line and the cause. */
  public static DensityTable read(SmallTextFile input) {
    NumberTable table =
        NumberTable.open(input, DENSITIES)
            .orElseThrow(
                () ->
                    input.mistake(
                        "no header has the columns height_km and density_kg_per_m3 (or"
                            + " density_g_per_cm3)"));
    String height = table.column(HEIGHTS);
    String density = table.column(DENSITIES);
    double unitsPerKm = height.endsWith("_km") ? 1 : 1000;
    double kgPerM3PerUnit = density.endsWith("cm3") ? 1000 : 1;
    List<Level> levels =
        table.read(
            row ->
                new Level(row.number(height) / unitsPerKm, row.number(density) * kgPerM3PerUnit));
    try {
      return new DensityTable(levels);
    } catch (IllegalArgumentException e) {
      throw input.mistake(MessageWording.cause(e));
    }
  }
}
