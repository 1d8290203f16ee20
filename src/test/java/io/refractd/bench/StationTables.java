package io.refractd.bench;

import io.refractd.support.text.TextBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SplittableRandom;

/** Writes the tables of a radar that follows one satellite after another, with noise. */
final class StationTables {
  private static final int ROWS_PER_S = 20;
  private static final long START_S = Instant.parse("2026-03-01T00:00:00Z").getEpochSecond();
  private static final double EARTH_M = 6_371_000;
  private static final double LOWEST_RAD = Math.toRadians(3);
  private static final String MEASURED = "time,range_m,azimuth_deg,elevation_deg,range_rate_mps";
  private static final String WEATHER = ",pressure_hpa,temperature_c,humidity_pct";

  private final SplittableRandom random = new SplittableRandom(1);
  private double orbitM;
  private double asideRad;
  private double alongRad;
  private double endRad;
  private double headingDeg;

  private StationTables() {}

  /** Writes NAME-changing.csv, NAME-fixed.csv, NAME-bare.csv with no weather, and NAME-log.csv. */
  static void write(Path directory, String name, int rows) throws IOException {
    StationTables radar = new StationTables();
    TextBuffer changing = new TextBuffer(1 << 16).add(MEASURED + WEATHER + "\n");
    TextBuffer fixed = new TextBuffer(1 << 16).add(MEASURED + WEATHER + "\n");
    TextBuffer bare = new TextBuffer(1 << 16).add(MEASURED + "\n");
    TextBuffer log = new TextBuffer(1 << 16).add("time" + WEATHER + "\n");
    try (OutputStream toChanging =
            Files.newOutputStream(directory.resolve(name + "-changing.csv"));
        OutputStream toFixed = Files.newOutputStream(directory.resolve(name + "-fixed.csv"));
        OutputStream toBare = Files.newOutputStream(directory.resolve(name + "-bare.csv"));
        OutputStream toLog = Files.newOutputStream(directory.resolve(name + "-log.csv"))) {
      for (int second = 0; second < rows / ROWS_PER_S; second++) {
        String time = Instant.ofEpochSecond(START_S + second).toString();
        String weather = radar.weather(second);
        log.add(time).add(weather);
        for (int i = 0; i < ROWS_PER_S; i++) {
          String ms = Integer.toString(1000 + 1000 * i / ROWS_PER_S).substring(1);
          String row = time.replace("Z", "." + ms + "Z") + radar.measure();
          changing.add(row).add(weather);
          fixed.add(row).add(",1000.00,15.00,60.0\n");
          bare.add(row).add('\n');
        }
        move(changing, toChanging);
        move(fixed, toFixed);
        move(bare, toBare);
        move(log, toLog);
      }
    }
  }

  private static void move(TextBuffer text, OutputStream out) throws IOException {
    out.write(text.bytes(), 0, text.length());
    text.clear();
  }

  /** A front that passes in four days, the day's own cycle, and the sensors' noise. */
  private String weather(int second) {
    double day = 2 * Math.PI * second / 86_400;
    return new TextBuffer(64)
        .add(',')
        .addFixed(1000 + 8 * Math.sin(day / 4) + 0.5 * Math.sin(2 * day) + noise(0.02), 2)
        .add(',')
        .addFixed(15 - 5 * Math.cos(day) + noise(0.03), 2)
        .add(',')
        .addFixed(60 + 18 * Math.cos(day) + 6 * Math.sin(day / 4) + noise(0.2), 1)
        .add('\n')
        .toString();
  }

  private String measure() {
    if (alongRad >= endRad) {
      orbitM = EARTH_M + random.nextDouble(400e3, 1500e3);
      double reachRad = Math.acos(EARTH_M / orbitM * Math.cos(LOWEST_RAD)) - LOWEST_RAD;
      asideRad = reachRad * random.nextDouble(0.02, 0.9);
      endRad = Math.acos(Math.cos(reachRad) / Math.cos(asideRad));
      alongRad = -endRad;
      headingDeg = random.nextDouble(360);
    }
    double turnRadps = Math.sqrt(3.986e14 / (orbitM * orbitM * orbitM));
    alongRad += turnRadps / ROWS_PER_S;
    double aheadM = orbitM * Math.sin(alongRad);
    double asideM = orbitM * Math.cos(alongRad) * Math.sin(asideRad);
    double upM = orbitM * Math.cos(alongRad) * Math.cos(asideRad) - EARTH_M;
    double rangeM = Math.sqrt(aheadM * aheadM + asideM * asideM + upM * upM);
    return new TextBuffer(64)
        .add(',')
        .addFixed(rangeM + noise(2), 3)
        .add(',')
        .addFixed((headingDeg + Math.toDegrees(Math.atan2(asideM, aheadM)) + noise(0.003)) % 360, 5)
        .add(',')
        .addFixed(Math.toDegrees(Math.asin(upM / rangeM)) + noise(0.003), 5)
        .add(',')
        .addFixed(EARTH_M * Math.cos(asideRad) * aheadM * turnRadps / rangeM + noise(0.03), 4)
        .toString();
  }

  private double noise(double sigma) {
    return sigma * random.nextGaussian();
  }
}
