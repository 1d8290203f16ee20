package io.refractd.testing;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads simple CSV with no help from the code under test. */
public final class Table {
  private Table() {}

  /** One row, by column name. */
  public record Row(Map<String, String> cells) {
    public String text(String column) {
      return Objects.requireNonNull(cells.get(column), column);
    }

    public double get(String column) {
      return text(column).isEmpty() ? NaN : Double.parseDouble(text(column));
    }

    /** One unit of the last digit that is printed. */
    public double lastDigit(String column) {
      return Math.pow(10, -new BigDecimal(text(column)).scale());
    }
  }

  public static Path referencePath(String name) {
    return Path.of("src/test/resources/reference", name);
  }

  public static List<Row> reference(String name) {
    try {
      List<Row> rows = parse(Files.readString(referencePath(name)));
      assertThat(rows).isNotEmpty();
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Row> parse(String text) {
    List<String> lines = text.lines().toList();
    List<Row> rows = new ArrayList<>();
    for (String line : lines.stream().skip(1).toList()) {
      String[] names = lines.get(0).split(",", -1);
      // Looking ahead for quotes is slow, and most lines have none.
      String comma = line.contains("\"") ? ",(?=([^\"]*\"[^\"]*\")*[^\"]*$)" : ",";
      String[] cells = line.split(comma, -1);
      assertThat(cells).as(line).hasSameSizeAs(names);
      Map<String, String> row = new LinkedHashMap<>();
      IntStream.range(0, names.length).forEach(i -> row.put(names[i], cells[i]));
      rows.add(new Row(row));
    }
    return rows;
  }
}
