package io.refractd.tool.correct;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.testing.Needs;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A flag must mean something: real weather from sound sensors raises hardly any. */
class FalseAlarmTest {
  private static final String CORRECT = "correct - --model single-layer";
  private static final String PLACE = "time,latitude_deg,longitude_deg,height_m";
  private static final List<String> MEASURED =
      List.of(
          "suominet-hourly.csv.gz",
          "suominet-zenith.csv.gz",
          "vlbi-zenith.csv",
          "vlbi-slant.csv",
          "lageos-below-20.csv",
          "adsb-bending.csv");
  private static final String WEATHER = "pressure_hpa,temperature_c,humidity_pct";

  @TempDir private Path folder;
  private long frames;
  private long flagged;

  @Test
  void underOneFrameInAThousandIsFlagged() throws IOException {
    for (String name : MEASURED) {
      count(name, correct(read("measured/" + name), PLACE + "," + WEATHER, ""));
    }
    Map<String, Table.Row> surfaces = new LinkedHashMap<>();
    for (Table.Row level : read("soundings/levels.csv.gz")) {
      surfaces.putIfAbsent(level.text("station") + level.text("time"), level);
    }
    count(
        "soundings",
        correct(surfaces.values(), PLACE + ",pressure_hpa,temperature_c,dew_point_c", ""));

    List<Table.Row> hourly = read("measured/suominet-hourly.csv.gz");
    count("an hourly log", throughLog(hourly));
    count("that log in whole units", throughLog(hourly.stream().map(this::rounded).toList()));
    countRinex("POTS00DEU_R_20232540000_01D_05M_MM.rnx", "2023-09-11T00:00:00Z", 1430, 52.4, 90);
    countRinex("gode0030.96m", "1996-01-03T00:30:00Z", 1380, 39, 46);
    countRinex("abvi0010.15m", "2015-01-01T00:00:00Z", 10, 18.7, 5);

    System.out.println(flagged + " of " + frames + " frames are flagged for their weather");
    assertThat(frames).isGreaterThan(30_000);
    assertThat(flagged).isLessThan(frames / 1000);
  }

  @Test
  void aHygrometerThatReadsFullForYearsIsFlaggedWithASigmaThatCoversIt() throws IOException {
    List<Table.Row> stuck =
        read("measured/suominet-bad-hygrometers.csv.gz").stream()
            .filter(row -> row.text("site").equals("CTIO"))
            .toList();
    List<Table.Row> got =
        Run.of(table(stuck, PLACE + "," + WEATHER + ",measured_delay_m", "1e6,90"), "correct -")
            .rows();

    assertThat(flagged(got)).isGreaterThan(got.size() * 98L / 100);
    assertThat(got)
        .filteredOn(
            row ->
                Math.abs(row.get("range_correction_m") - row.get("measured_delay_m"))
                    < 2 * row.get("range_sigma_m"))
        .hasSizeGreaterThan(got.size() * 95 / 100);
    assertThat(flagged(throughLog(stuck))).isGreaterThan(got.size() * 98L / 100);
  }

  private void countRinex(String name, String start, int minutes, double latitudeDeg, int heightM) {
    String rows =
        IntStream.range(0, minutes)
            .mapToObj(i -> Instant.parse(start).plusSeconds(60L * i) + ",2e6,10\n")
            .collect(Collectors.joining("", "time,range_m,elevation_deg\n", ""));
    String site = " --latitude-deg " + latitudeDeg + " --height-m " + heightM;
    count(
        name,
        Run.of(rows, CORRECT + site + " --weather " + Needs.shared("data/weather/" + name)).rows());
  }

  private void count(String what, List<Table.Row> rows) {
    System.out.println(what + ": " + flagged(rows) + " of " + rows.size());
    assertThat(rows).as(what).isNotEmpty();
    frames += rows.size();
    flagged += flagged(rows);
  }

  private static long flagged(List<Table.Row> rows) {
    return rows.stream().filter(row -> row.text("flags").contains("weather")).count();
  }

  private Table.Row rounded(Table.Row row) {
    Map<String, String> cells = new HashMap<>(row.cells());
    Stream.of(WEATHER.split(",")).forEach(key -> cells.put(key, "" + Math.round(row.get(key))));
    return new Table.Row(cells);
  }

  private List<Table.Row> throughLog(List<Table.Row> rows) throws IOException {
    Path log = Files.writeString(folder.resolve("log.csv"), table(rows, "time," + WEATHER, ","));
    return correct(rows, PLACE, " --weather " + log);
  }

  private static List<Table.Row> correct(Collection<Table.Row> rows, String columns, String more) {
    return Run.of(table(rows, columns, "2e6,10"), CORRECT + more).rows();
  }

  private static String table(Collection<Table.Row> rows, String columns, String rangeAndAngle) {
    return rows.stream()
        .map(row -> Stream.of(columns.split(",")).map(row::text).collect(Collectors.joining(",")))
        .map(cells -> cells + "," + rangeAndAngle + "\n")
        .collect(Collectors.joining("", columns + ",range_m,elevation_deg\n", ""));
  }

  private static List<Table.Row> read(String name) throws IOException {
    try (InputStream in = Files.newInputStream(Needs.shared("data/" + name))) {
      byte[] bytes = (name.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
      return Table.parse(new String(bytes, UTF_8));
    }
  }
}
