package io.refractd.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.refractd.daemon.journal.JournalWriter;
import io.refractd.station.JournalPolicy;
import io.refractd.support.log.Log;
import io.refractd.testing.IonexDay;
import io.refractd.testing.Program;
import io.refractd.testing.Records;
import io.refractd.testing.SimulatedStation;
import io.refractd.testing.Stations;
import io.refractd.testing.Utdf;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Made-up files of a radar that follows passes at 20 Hz, and of what its station knows. */
final class WideInputs {
  static final int RATE_HZ = 20;
  static final String HEADER = "time,range_m,azimuth_deg,elevation_deg,range_rate_mps";
  static final String WEATHER = "pressure_hpa,temperature_c,humidity_pct";
  private static final Instant START = Instant.parse("2026-03-01T01:00:00Z");
  private static final int[] LEVELS_HPA = {1000, 925, 850, 700, 500, 400, 300, 200, 100, 50, 30};
  private static final String STATION =
      """
      [station]
      name = "bench"
      latitude_deg = 34.58
      longitude_deg = -120.6
      height_m = 110
      [[sensor]]
      id = 1
      name = "radar"
      kind = "radar"
      frequency_mhz = 5600
      model = "%s"
      """;

  /** A pass takes ten minutes, from 3° up and down again. */
  private record Look(double rangeM, double azimuthDeg, double elevationDeg, double rateMps) {
    static Look of(int row) {
      int pass = row / (600 * RATE_HZ);
      double fromTopS = (double) row / RATE_HZ % 600 - 300;
      double nearestM = 6e5 + 1e5 * (pass % 7);
      double rangeM = Math.hypot(nearestM, 7e3 * fromTopS);
      double elevationDeg = 3 + 4.2e7 * (1 / rangeM - 1 / Math.hypot(nearestM, 2.1e6));
      double azimuthDeg = 90 + 47 * pass + Math.toDegrees(Math.atan2(7e3 * fromTopS, nearestM));
      return new Look(rangeM, azimuthDeg % 360, elevationDeg, 4.9e7 * fromTopS / rangeM);
    }
  }

  private WideInputs() {}

  static String row(int row) {
    Look look = Look.of(row);
    return String.join(
        ",",
        time(row).toString(),
        rounded(look.rangeM, 1e3),
        rounded(look.azimuthDeg, 1e5),
        rounded(look.elevationDeg, 1e5),
        rounded(look.rateMps, 1e3));
  }

  /** A day's swing, with the noise of a good sensor. */
  static String weather(int second) {
    Random noise = new Random(0x9E3779B97F4A7C15L * second);
    double day = Math.sin(2 * Math.PI * second / 86_400);
    return String.join(
        ",",
        rounded(1001 - 2 * day + 0.03 * noise.nextGaussian(), 100),
        rounded(13 + 5 * day + 0.05 * noise.nextGaussian(), 100),
        rounded(65 - 20 * day + 0.3 * noise.nextGaussian(), 10));
  }

  /** Writes the measurements in each form, and each source of air for as long as they last. */
  static void tracking(Path folder, int rows) throws IOException {
    Files.writeString(folder.resolve("station.toml"), idle("ray-trace"));
    IntFunction<String> row = i -> row(i) + "," + weather(i / RATE_HZ);
    lines(folder.resolve("rows.csv"), HEADER + "," + WEATHER, rows, row);
    int seconds = rows / RATE_HZ + 1;
    lines(
        folder.resolve("weather.csv"),
        "time," + WEATHER,
        seconds,
        s -> START.plusSeconds(s) + "," + weather(s));
    bytes(folder.resolve("rows.utd"), rows, WideInputs::utdf);
    bytes(folder.resolve("rows.bin"), rows, WideInputs::record);
    soundings(folder.resolve("sondes.csv"), seconds / 43_200 + 2);
    Files.writeString(folder.resolve("delays.tro"), delays(seconds / 300 + 2));
    Files.writeString(folder.resolve("model.json"), forecasts(seconds / 3600 + 3));
  }

  /** A day's maps in each file, and a row for each day. */
  static void maps(Path folder, int days) throws IOException {
    Path maps = Files.createDirectories(folder.resolve("maps"));
    LocalDateTime first = LocalDateTime.ofInstant(START, ZoneOffset.UTC).withHour(0);
    for (int day = 0; day < days; day++) {
      IonexDay.write(maps.resolve(day + ".inx"), first.plusDays(day));
    }
    lines(
        folder.resolve("days.csv"),
        HEADER + "," + WEATHER,
        days,
        day -> START.plusSeconds(86_400L * day) + ",1500000,90,20,0," + weather(day));
  }

  /** Two flights a day, each with a hundred levels. */
  static void soundings(Path file, int flights) throws IOException {
    lines(
        file,
        "station,time,latitude_deg,longitude_deg,height_m," + WEATHER,
        100 * flights,
        i -> {
          Random flight = new Random(0x9E3779B97F4A7C15L * (i / 100));
          double hpa = (1001 + 3 * flight.nextGaussian()) * Math.exp(-i % 100 / 28.0);
          double celsius = celsius(hpa) + 2 * flight.nextGaussian();
          double pct = hpa / 20 * (1.1 + 0.4 * Math.sin(i % 100 / 3.0 + 7 * flight.nextDouble()));
          return format(
              "HERE,%s,34.58,-120.6,110,%.1f,%.1f,%.0f",
              START.plusSeconds(43_200L * (i / 100) - 3600), hpa, celsius, pct);
        });
  }

  /** Four orbits a day, of a satellite that sinks slowly. */
  static void elements(Path folder, int count) throws IOException {
    Random noise = new Random(1);
    lines(
        folder.resolve("orbits.csv"),
        "time,semi_major_axis_km,eccentricity",
        count,
        i ->
            format(
                "%s,%.4f,0.001",
                START.plusSeconds(21_600L * i), 6900 - 0.004 * i + 0.002 * noise.nextGaussian()));
  }

  /** A daemon's journal, with a reading each second. */
  static void journal(Path folder, String model, int rows) throws Exception {
    JournalPolicy policy =
        new JournalPolicy(
            folder.resolve(model), 1L << 32, JournalPolicy.ANY_AGE, 1 << 24, 1000, true);
    String columns = (HEADER + "," + WEATHER).replace(",", "\",\"");
    String input =
        Stations.input("udp://127.0.0.1:1", "csv", "sensor = 1", "columns = [\"" + columns + "\"]");
    try (Log log = new Log(line -> {});
        JournalWriter journal = JournalWriter.open(policy, log);
        SimulatedStation station =
            new SimulatedStation(STATION.formatted(model) + input, journal)) {
      station.subscribe(frame -> {});
      station.clocks().setWallNs(START.toEpochMilli() * 1_000_000);
      for (int i = 0; i < rows; i++) {
        if (i % RATE_HZ == 0) {
          station.send(0, (time(i) + ",,,,," + weather(i / RATE_HZ) + "\n").getBytes(US_ASCII));
          station.buildTables();
        }
        if (journal.isBehind()) {
          Program.waitUntil(() -> !journal.isBehind());
        }
        station.send(0, (row(i) + ",,,\n").getBytes(US_ASCII));
        station.pass(1_000_000_000 / RATE_HZ);
      }
    }
  }

  private static String idle(String model) {
    return STATION.formatted(model)
        + Stations.input("udp://127.0.0.1:0", "native")
        + Stations.output("tcp://127.0.0.1:0", "native");
  }

  private static byte[] utdf(int row) {
    Look look = Look.of(row);
    ByteBuffer record = Utdf.example().put(5, (byte) 26);
    record.putInt(10, 59 * 86_400 + 3600 + row / RATE_HZ).putInt(14, row % RATE_HZ * 50_000);
    Utdf.angleDeg(record, 1, look.azimuthDeg);
    Utdf.angleDeg(record, 2, look.elevationDeg);
    return Utdf.u48(record, 26, Math.round(look.rangeM / Utdf.M_PER_COUNT)).array();
  }

  private static byte[] record(int row) {
    Look look = Look.of(row);
    long dayMs = time(row).toEpochMilli() % 86_400_000;
    return new Records.Packed(
            dayMs, look.rangeM, look.azimuthDeg, look.elevationDeg, Records.Packed.VALID, 0)
        .bytes();
  }

  private static String delays(int epochs) {
    StringBuilder text =
        new StringBuilder(
            """
            %=TRO 2.00
            +TROP/DESCRIPTION
             TIME SYSTEM UTC
             TROPO PARAMETER NAMES TROTOT STDDEV TGNTOT TGETOT
            -TROP/DESCRIPTION
            +SITE/ID
             HERE00XXX A 00000M000 P made up -120.6 34.58 74.0 110.0
            -SITE/ID
            +TROP/SOLUTION
            """);
    for (int i = 0; i < epochs; i++) {
      text.append(
          format(
              " HERE00XXX 2026:060:%05d %.1f 1.5 %.2f -0.3\n",
              3600 + 300 * i, 2390 + 15 * Math.sin(i / 20.0), Math.sin(i / 9.0)));
    }
    return text + "-TROP/SOLUTION\n%=ENDTRO\n";
  }

  private static String forecasts(int hours) {
    List<String> units = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    columns.add("\"time\":" + series(hours, h -> START.getEpochSecond() + 3600L * (h - 1)));
    for (int hpa : LEVELS_HPA) {
      double heightM =
          hpa > 226
              ? 44_331 * (1 - Math.pow(hpa / 1013.25, 0.190263))
              : 11_000 + 6342 * Math.log(226.3 / hpa);
      for (String[] column :
          new String[][] {
            {"temperature", "°C", series(hours, h -> celsius(hpa) + Math.sin(h / 4.0))},
            {"relative_humidity", "%", series(hours, h -> hpa / 16.0 * (1 + Math.sin(h) / 9))},
            {"geopotential_height", "m", series(hours, h -> heightM)}
          }) {
        units.add("\"%s_%shPa\":\"%s\"".formatted(column[0], hpa, column[1]));
        columns.add("\"%s_%shPa\":%s".formatted(column[0], hpa, column[2]));
      }
    }
    return "{\"latitude\":34.58,\"longitude\":-120.6,\"elevation\":110,\"hourly_units\":{%s},\"hourly\":{%s}}"
        .formatted(String.join(",", units), String.join(",", columns));
  }

  private static String series(int count, IntFunction<Number> value) {
    return IntStream.range(0, count).mapToObj(value).toList().toString();
  }

  private static double celsius(double hpa) {
    return Math.max(-56.5, 288.15 * Math.pow(hpa / 1013.25, 0.190263) - 273.15);
  }

  private static Instant time(int row) {
    return START.plusMillis(1000L * row / RATE_HZ);
  }

  private static String rounded(double value, double parts) {
    return Double.toString(Math.rint(value * parts) / parts);
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  private static void lines(Path file, String header, int count, IntFunction<String> line)
      throws IOException {
    bytes(file, count + 1, i -> ((i == 0 ? header : line.apply(i - 1)) + "\n").getBytes(US_ASCII));
  }

  private static void bytes(Path file, int count, IntFunction<byte[]> part) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < count; i++) {
        out.write(part.apply(i));
      }
    }
  }
}
