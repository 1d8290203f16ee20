package io.refractd.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Locale;

/** Writes a day of made-up IONEX maps, on the usual grid. */
public final class IonexDay {
  private IonexDay() {}

  public static Path write(Path file, LocalDateTime first) throws IOException {
    StringBuilder text = new StringBuilder();
    line(text, "     1.0            IONOSPHERE MAPS     GPS", "IONEX VERSION / TYPE");
    line(text, epoch(first, 0), "EPOCH OF FIRST MAP");
    line(text, epoch(first, 12), "EPOCH OF LAST MAP");
    line(text, "  7200", "INTERVAL");
    line(text, "    13", "# OF MAPS IN FILE");
    // With any other word here, Orekit leaves out the slant of the ray.
    line(text, "  NONE", "MAPPING FUNCTION");
    line(text, "  6371.0", "BASE RADIUS");
    line(text, "     2", "MAP DIMENSION");
    line(text, "   450.0 450.0   0.0", "HGT1 / HGT2 / DHGT");
    line(text, "    87.5 -87.5  -2.5", "LAT1 / LAT2 / DLAT");
    line(text, "  -180.0 180.0   5.0", "LON1 / LON2 / DLON");
    line(text, "    -1", "EXPONENT");
    line(text, "", "END OF HEADER");
    for (int map = 0; map < 26; map++) {
      map(text, first, map % 13, map < 13 ? "TEC" : "RMS");
    }
    line(text, "", "END OF FILE");
    return Files.writeString(file, text, US_ASCII);
  }

  /** A day of maps of any fineness, with 20 TECU everywhere and an error of 2. */
  public static void writeEven(Path file, LocalDateTime first, int stepDeg, int maps)
      throws IOException {
    int intervalS = 86_400 / (maps - 1);
    String meridians = String.format(Locale.ROOT, "-180.0 180.0%4d.0", stepDeg);
    StringBuilder text = new StringBuilder();
    line(text, "     1.0            IONOSPHERE MAPS     GPS", "IONEX VERSION / TYPE");
    line(text, String.format(Locale.ROOT, "%6d", intervalS), "INTERVAL");
    line(text, "   450.0 450.0   0.0", "HGT1 / HGT2 / DHGT");
    line(text, String.format(Locale.ROOT, "    90.0 -90.0%4d.0", -stepDeg), "LAT1 / LAT2 / DLAT");
    line(text, "  " + meridians, "LON1 / LON2 / DLON");
    try (Writer out = Files.newBufferedWriter(file, US_ASCII)) {
      for (int map = 0; map < 2 * maps; map++) {
        String kind = map < maps ? "TEC" : "RMS";
        String row =
            (map < maps ? "  200" : "   20").repeat(360 / stepDeg + 1).replaceAll(".{80}", "$0\n");
        line(text, "", "START OF " + kind + " MAP");
        line(
            text,
            epoch(first.plusSeconds((long) intervalS * (map % maps)), 0),
            "EPOCH OF CURRENT MAP");
        for (int latitude = 90; latitude >= -90; latitude -= stepDeg) {
          line(
              text,
              String.format(Locale.ROOT, "  %4d.0%s 450.0", latitude, meridians),
              "LAT/LON1/LON2/DLON/H");
          text.append(row).append('\n');
        }
        line(text, "", "END OF " + kind + " MAP");
        out.append(text);
        text.setLength(0);
      }
    }
  }

  /** The content peaks over the equator in the afternoon. */
  private static void map(StringBuilder text, LocalDateTime first, int map, String kind) {
    String number = String.format(Locale.ROOT, "%6d", map + 1);
    line(text, number, "START OF " + kind + " MAP");
    line(text, epoch(first, map), "EPOCH OF CURRENT MAP");
    for (double latitude = 87.5; latitude > -88; latitude -= 2.5) {
      line(
          text,
          String.format(Locale.ROOT, "  %6.1f-180.0 180.0   5.0 450.0", latitude),
          "LAT/LON1/LON2/DLON/H");
      for (int i = 0; i < 73; i++) {
        double day = 1 + Math.cos(Math.toRadians(5 * i + 30 * map - 30));
        double tenths = 100 + 250 * day * Math.cos(Math.toRadians(latitude));
        String value = Long.toString(Math.round(kind.equals("TEC") ? tenths : tenths / 10));
        text.append("     ", value.length(), 5)
            .append(value)
            .append(i % 16 == 15 || i == 72 ? "\n" : "");
      }
    }
    line(text, number, "END OF " + kind + " MAP");
  }

  private static String epoch(LocalDateTime first, int map) {
    LocalDateTime at = first.plusHours(2L * map);
    return String.format(
        Locale.ROOT,
        "%6d%6d%6d%6d%6d%6d",
        at.getYear(),
        at.getMonthValue(),
        at.getDayOfMonth(),
        at.getHour(),
        at.getMinute(),
        0);
  }

  private static void line(StringBuilder text, String fields, String label) {
    text.append(fields).append(" ".repeat(60 - fields.length())).append(label).append('\n');
  }
}
