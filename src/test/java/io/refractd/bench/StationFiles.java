package io.refractd.bench;

import io.refractd.support.text.DayTime;
import io.refractd.support.text.TextBuffer;
import io.refractd.support.unit.Unit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Writes tracking files like a station's: noisy passes, under weather that changes each second. */
final class StationFiles {
  private static final double EARTH_M = 6.371e6;
  private static final long START_NS = DayTime.startNs(2026, 3, 1);

  /** A pass in a circular orbit, which misses the zenith by an angle at the Earth's centre. */
  private record Pass(double radiusM, double missRad, double lengthS) {
    double alongRad(double seconds) {
      return Math.sqrt(3.986e14 / (radiusM * radiusM * radiusM)) * (seconds - lengthS / 2);
    }

    double upM(double seconds) {
      return radiusM * Math.cos(missRad) * Math.cos(alongRad(seconds)) - EARTH_M;
    }

    double rangeM(double seconds) {
      return Math.sqrt(radiusM * radiusM - EARTH_M * (EARTH_M + 2 * upM(seconds)));
    }

    double azimuthDeg(double seconds) {
      return Math.toDegrees(Math.atan2(Math.tan(missRad), Math.sin(alongRad(seconds))));
    }

    double elevationDeg(double seconds) {
      return Math.toDegrees(Math.asin(upM(seconds) / rangeM(seconds)));
    }
  }

  private final Random random = new Random(1);
  private final TextBuffer text = new TextBuffer(1 << 20);

  private StationFiles() {}

  static void write(Path file, String format, int samples) throws IOException {
    if (format.equals("crd")) {
      crd(file, samples);
    } else {
      tdm(file, samples);
    }
  }

  /** A kilohertz laser's passes of LAGEOS, each of 250,000 returns in about 42 minutes. */
  private static void crd(Path file, int ranges) throws IOException {
    StationFiles writer = new StationFiles();
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int pass = 0; ranges > 250_000 * pass; pass++) {
        writer.session(pass, Math.min(250_000, ranges - 250_000 * pass));
        writer.flush(out);
      }
      writer.text.add("H9\n");
      writer.flush(out);
    }
  }

  /** A radar's passes of ten minutes, with a range, two angles and a rate 20 times a second. */
  private static void tdm(Path file, int samples) throws IOException {
    StationFiles writer = new StationFiles();
    try (OutputStream out = Files.newOutputStream(file)) {
      writer.text.add(
          "CCSDS_TDM_VERS = 2.0\nCREATION_DATE = 2026-06-01T00:00:00\nORIGINATOR = X\n");
      for (int pass = 0; samples > 12_000 * pass; pass++) {
        writer.segment(pass, Math.min(12_000, samples - 12_000 * pass));
        writer.flush(out);
      }
    }
  }

  private void session(int number, int ranges) {
    Pass pass = new Pass(12.27e6, 0.1 + 0.3 * random.nextDouble(), 2500);
    int startS = 3600 * number;
    String start = "2026 3 %d %d".formatted(1 + number / 24, number % 24);
    text.add("H1 CRD 2 2026 6 1 0\nH2 GRZL 7839 34 2 4 EUROLAS\n");
    text.add("H3 lageos1 7603901 1155 8820 0 1 1\n");
    text.add("H4 0 %s 0 0 %s 45 0 0 0 0 0 1 0 2 0\nC0 0 532.000 std\n".formatted(start, start));
    double seconds = 0;
    for (int i = 0, next = 0; i < ranges; i++) {
      seconds += 0.0005 * (1 + random.nextInt(39));
      for (; next < seconds + 1; next++) {
        double ofDayS = startS % 86_400 + next;
        text.add("20 ").addFixed(ofDayS, 3).add(' ').addFixed(hpa(startS + next), 2).add(' ');
        text.addFixed(kelvin(startS + next), 2).add(' ').addFixed(pct(startS + next), 1);
        text.add(" 0\n30 ").addFixed(ofDayS, 3).add(' ').addFixed(pass.azimuthDeg(next), 4);
        text.add(' ').addFixed(pass.elevationDeg(next), 4).add(" 0 3 1 na na\n");
      }
      double flightS = 2 * (pass.rangeM(seconds) + noise(0.005)) / Unit.LIGHT_MPS;
      text.add("10 ").addFixed(startS % 86_400 + seconds + 1e-7 * random.nextDouble(), 12);
      text.add(' ').addFixed(flightS, 12).add(" std 2 2 0 0 na na\n");
    }
    text.add("H8\n");
  }

  private void segment(int number, int samples) {
    Pass pass = new Pass(7.2e6 + 4e5 * random.nextDouble(), 0.03 + 0.1 * random.nextDouble(), 600);
    text.add("META_START\nTIME_SYSTEM = UTC\nPARTICIPANT_1 = RADAR\n");
    text.add("PARTICIPANT_2 = SAT-" + number % 7 + "\nMODE = SEQUENTIAL\nPATH = 1,2,1\n");
    text.add("TRANSMIT_BAND = C\nRECEIVE_BAND = C\nRANGE_UNITS = km\nANGLE_TYPE = AZEL\n");
    text.add("META_STOP\nDATA_START\n");
    for (int i = 0; i < samples; i++) {
      double seconds = i / 20.0;
      int sinceS = 900 * number + i / 20;
      long timeNs = START_NS + 900 * DayTime.NS_PER_S * number + 50_000_000L * i;
      String epoch = " = " + new TextBuffer(40).addTime(timeNs).toString().substring(0, 23) + " ";
      double rateMps = 100 * (pass.rangeM(seconds + 0.005) - pass.rangeM(seconds - 0.005));
      record("RANGE", epoch, (pass.rangeM(seconds) + noise(2)) / 1000, 6);
      record("ANGLE_1", epoch, pass.azimuthDeg(seconds) + noise(0.003), 5);
      record("ANGLE_2", epoch, pass.elevationDeg(seconds) + noise(0.003), 5);
      record("DOPPLER_INSTANTANEOUS", epoch, (rateMps + noise(0.05)) / 1000, 7);
      if (i % 20 == 0) {
        record("PRESSURE", epoch, hpa(sinceS), 2);
        record("TEMPERATURE", epoch, kelvin(sinceS), 2);
        record("RHUMIDITY", epoch, pct(sinceS), 1);
      }
    }
    text.add("DATA_STOP\n");
  }

  private void record(String key, String epoch, double value, int decimals) {
    text.add(key).add(epoch).addFixed(value, decimals).add('\n');
  }

  private double hpa(int seconds) {
    return 965 + 4 * Math.sin(seconds / 40_000.0) + noise(0.02);
  }

  private double kelvin(int seconds) {
    return 283 + 5 * Math.sin(seconds / 13_751.0) + noise(0.03);
  }

  private double pct(int seconds) {
    return 60 - 20 * Math.sin(seconds / 13_751.0) + noise(0.2);
  }

  private double noise(double sigma) {
    return sigma * random.nextGaussian();
  }

  private void flush(OutputStream out) throws IOException {
    out.write(text.bytes(), 0, text.length());
    text.clear();
  }
}
