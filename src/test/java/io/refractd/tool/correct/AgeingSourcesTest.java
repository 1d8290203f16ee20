package io.refractd.tool.correct;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.refractd.format.file.InputFiles;
import io.refractd.testing.Needs;
import io.refractd.testing.Program;
import io.refractd.testing.Run;
import io.refractd.testing.Table;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringTokenizer;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Zenith delays that are hours old, and soundings from far away, against what was measured. */
class AgeingSourcesTest {
  private static final String CORRECT = "correct -" + Run.NO_ELECTRONS;
  private static final List<String> GIVEN =
      List.of(
          "time",
          "latitude_deg",
          "longitude_deg",
          "height_m",
          "pressure_hpa",
          "temperature_c",
          "humidity_pct",
          "elevation_deg",
          "range_m");

  @TempDir Path directory;

  /** Errors with a source, and of the same rows without it. */
  private static final class Score {
    int count;
    int covered;
    double squares;
    double bareSquares;

    void add(double truthM, Table.Row with, Table.Row without) {
      double errorM = with.get("range_correction_m") - truthM;
      count++;
      covered += Math.abs(errorM) <= 2 * with.get("range_sigma_m") ? 1 : 0;
      squares += errorM * errorM;
      bareSquares += Math.pow(without.get("range_correction_m") - truthM, 2);
    }

    double ratio() {
      return Math.sqrt(squares / bareSquares);
    }

    double coveredPct() {
      return 100.0 * covered / count;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%d rows, %.1f mm, %.2f of that with none, %.1f %% within two sigma",
          count,
          1000 * Math.sqrt(squares / count),
          ratio(),
          coveredPct());
    }
  }

  private static String line(Table.Row row) {
    return GIVEN.stream().map(row::text).collect(Collectors.joining(","));
  }

  private static List<Table.Row> corrected(CharSequence rows, String options) {
    return Run.of(rows.toString(), CORRECT + options).rows();
  }

  @ParameterizedTest
  @CsvSource({"suominet-hourly.csv.gz, 25", "vlbi-zenith.csv, 13"})
  void anOldZenithDelayStillHelpsAndItsSigmaHolds(String file, int everyH) throws IOException {
    List<Table.Row> measured;
    try (InputStream in = InputFiles.open(Needs.shared("data/measured/" + file))) {
      measured = Table.parse(new String(in.readAllBytes(), UTF_8));
    }
    StringBuilder bare = new StringBuilder(String.join(",", GIVEN) + "\n");
    StringBuilder sparse = new StringBuilder(String.join(",", GIVEN) + ",zenith_delay_m\n");
    Map<String, Instant> last = new HashMap<>();
    List<Long> agesH = new ArrayList<>();
    for (Table.Row row : measured) {
      Instant time = Instant.parse(row.text("time"));
      long ageH =
          Math.round(
              Duration.between(last.getOrDefault(row.text("site"), Instant.EPOCH), time).toMinutes()
                  / 60.0);
      boolean given = ageH >= everyH || ageH < 0;
      if (given) {
        last.put(row.text("site"), time);
      }
      agesH.add(given ? 0 : ageH);
      bare.append(line(row)).append('\n');
      sparse
          .append(line(row))
          .append(',')
          .append(given ? row.text("measured_delay_m") : "")
          .append('\n');
    }
    List<Table.Row> without = corrected(bare, "");
    List<Table.Row> with = corrected(sparse, "");
    NavigableMap<Long, Score> byMostAgeH = new TreeMap<>();
    Stream.of(2L, 5L, 8L, 12L, 18L, 24L)
        .filter(h -> h < everyH)
        .forEach(h -> byMostAgeH.put(h, new Score()));
    for (int i = 0; i < measured.size(); i++) {
      if (agesH.get(i) > 0) {
        byMostAgeH
            .ceilingEntry(agesH.get(i))
            .getValue()
            .add(measured.get(i).get("measured_delay_m"), with.get(i), without.get(i));
      }
    }
    byMostAgeH.forEach(
        (hours, score) -> System.out.println(file + ", to " + hours + " h: " + score));
    byMostAgeH.forEach(
        (hours, score) -> {
          assertThat(score.ratio()).as("to %d h", hours).isLessThan(hours <= 8 ? 0.8 : 1);
          assertThat(score.coveredPct()).as("to %d h", hours).isBetween(90.0, 99.0);
        });
  }

  /** ERA5's columns stand in for sondes. The truth is the ray through the column at the site. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSoundingFromFarAwayNeverHurtsAndItsSigmaHolds(boolean laser) throws Exception {
    Map<List<Double>, Map<String, Double>> field = era5();
    String header = String.join(",", GIVEN) + ",station\n";
    StringBuilder rows = new StringBuilder(header);
    List<List<Double>> sites = new ArrayList<>();
    for (double latitudeDeg = 30; latitudeDeg <= 37; latitudeDeg += 1) {
      for (double longitudeDeg = 120; longitudeDeg <= 136.5; longitudeDeg += 0.75) {
        Map<String, Double> column = field.get(List.of(latitudeDeg, longitudeDeg));
        rows.append(
            "%s,%s,%s,%s,%s,5,3e6,s%s\n"
                .formatted(
                    ERA5_TIME,
                    latitudeDeg,
                    longitudeDeg,
                    column.get("z1000") / 9.8,
                    level(column, 1000),
                    sites.size()));
        sites.add(List.of(latitudeDeg, longitudeDeg));
      }
    }
    String light = laser ? " --wavelength-nm 532" : "";
    List<Table.Row> without = corrected(rows, light);
    List<Table.Row> truth = corrected(rows, light + soundings(field, sites, 0));
    Score distant = new Score();
    for (double stepDeg : new double[] {0.5, 1, 2, 2.75}) {
      List<Table.Row> with = corrected(rows, light + soundings(field, sites, stepDeg));
      Score score = new Score();
      for (int i = 0; i < sites.size(); i++) {
        for (Score one : stepDeg < 1 ? List.of(score) : List.of(score, distant)) {
          one.add(truth.get(i).get("range_correction_m"), with.get(i), without.get(i));
        }
      }
      System.out.println("a sounding " + stepDeg + " degrees away: " + score);
      assertThat(score.ratio()).isLessThan(1);
      assertThat(score.coveredPct()).isGreaterThan(90);
    }
    // These columns have no gradients and no sonde's errors, which are most of the other sigmas.
    if (!laser) {
      assertThat(distant.coveredPct()).isLessThan(99);
    }
  }

  private static final String ERA5_TIME = "2010-10-17T14:00:00Z";
  private static final int[] LEVELS_HPA = {
    1000, 975, 950, 925, 900, 850, 800, 700, 600, 500, 400, 300, 200, 100
  };

  /** Half of the sites get theirs from the north, and half from the east. */
  private String soundings(
      Map<List<Double>, Map<String, Double>> field, List<List<Double>> sites, double stepDeg)
      throws IOException {
    StringBuilder text =
        new StringBuilder(
            "station,time,latitude_deg,longitude_deg,pressure_hpa,temperature_c,humidity_pct\n");
    for (int i = 0; i < sites.size(); i++) {
      List<Double> from =
          List.of(
              sites.get(i).get(0) + stepDeg * (i % 2), sites.get(i).get(1) + stepDeg * (1 - i % 2));
      for (int hpa : LEVELS_HPA) {
        text.append(
            "s%s,%s,%s,%s,%s\n"
                .formatted(i, ERA5_TIME, from.get(0), from.get(1), level(field.get(from), hpa)));
      }
    }
    return " --sounding " + Files.writeString(directory.resolve("sondes.csv"), text);
  }

  private static String level(Map<String, Double> column, int hpa) {
    double celsius = column.get("t" + hpa) - 273.15;
    double vapourHpa = column.get("q" + hpa) * hpa / (0.622 + 0.378 * column.get("q" + hpa));
    double humidityPct = 100 * vapourHpa / (6.112 * Math.exp(17.62 * celsius / (243.12 + celsius)));
    return hpa + "," + celsius + "," + Math.max(3, Math.min(100, humidityPct));
  }

  private Map<List<Double>, Map<String, Double>> era5() throws Exception {
    Needs.program("grib_get_data");
    Path file = Needs.shared("data/weather-model/ERA5_N30_N40_E120_E140_20101017_14.grb");
    String levels =
        IntStream.of(LEVELS_HPA).mapToObj(Integer::toString).collect(Collectors.joining("/"));
    Map<List<Double>, Map<String, Double>> field = new HashMap<>();
    try (Program dump =
        new Program(
            directory,
            "grib_get_data",
            "-w",
            "level=" + levels,
            "-p",
            "shortName,level",
            file.toAbsolutePath().toString())) {
      assertThat(dump.exitStatus()).isZero();
      for (String line : dump.out().lines().filter(one -> !one.contains("Lat")).toList()) {
        StringTokenizer words = new StringTokenizer(line);
        List<Double> place =
            List.of(Double.valueOf(words.nextToken()), Double.valueOf(words.nextToken()));
        double value = Double.parseDouble(words.nextToken());
        field
            .computeIfAbsent(place, unused -> new HashMap<>())
            .put(words.nextToken() + words.nextToken(), value);
      }
    }
    return field;
  }
}
