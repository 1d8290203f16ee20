package io.refractd.format.file.decay;

import io.refractd.format.csv.ColumnLayout;
import io.refractd.format.csv.CsvFile;
import io.refractd.format.file.InputFiles;
import io.refractd.orbit.DensityTable;
import io.refractd.orbit.DensityTable.Level;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** Reads a CSV table of density against height. */
public final class DensityFile {
  private static final List<String> HEIGHTS =
      List.of("height_km", "altitude_km", "height_m", "altitude_m");
  private static final List<String> DENSITIES =
      List.of("density_kg_per_m3", "density_kg_m3", "density_g_per_cm3", "density_g_cm3");

  private DensityFile() {}

  /**
   * Reads a file, or standard input for a dash. An error names the file, the line and the cause.
   */
  public static DensityTable read(String name, InputStream standardInput) throws IOException {
    return InputFiles.readWhole(name, standardInput, DensityFile::parse);
  }

  private static DensityTable parse(String text) throws IOException {
    CsvFile file =
        CsvFile.open(
            new StringReader(text),
            key -> HEIGHTS.contains(key) || DENSITIES.contains(key),
            "the columns height_km and density_kg_per_m3 (or density_g_per_cm3)");
    ColumnLayout columns = file.columns();
    String height = columns.oneOf(HEIGHTS);
    String density = columns.oneOf(DENSITIES);
    double unitsPerKm = height.endsWith("_km") ? 1 : 1000;
    double kgPerM3PerUnit = density.endsWith("cm3") ? 1000 : 1;
    List<Level> levels = new ArrayList<>();
    file.readAll(
        row ->
            levels.add(
                new Level(
                    columns.number(row, height) / unitsPerKm,
                    columns.number(row, density) * kgPerM3PerUnit)));
    return new DensityTable(levels);
  }
}
