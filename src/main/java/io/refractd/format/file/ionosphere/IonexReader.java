package io.refractd.format.file.ionosphere;

import io.refractd.air.IonosphereMaps;
import io.refractd.air.IonosphereMaps.Axis;
import io.refractd.support.text.DayTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the maps of an IONEX file. Its fields can touch, so they are cut by column. */
final class IonexReader {
  /** This allows a day of quarter-hourly global maps at one degree, and their errors. */
  static final int MOST_VALUES = 16_000_000;

  private static final int GAP = 9999;
  private static final int VALUES_PER_LINE = 16;
  static final double MOST_TECU = 1000;

  private final LabelledLines lines;
  private final List<Long> timesNs = new ArrayList<>();
  private final List<float[]> tecu = new ArrayList<>();
  private final List<float[]> rmsTecu = new ArrayList<>();
  private double unitTecu = 0.1;
  private double shellKm = Double.NaN;
  private double promisedMaps = Double.NaN;
  private @Nullable Axis latitudes;
  private @Nullable Axis longitudes;

  private IonexReader(LabelledLines lines) {
    this.lines = lines;
  }

  /** Reads on from the file's first line. */
  static IonosphereMaps read(LabelledLines lines) throws IOException {
    return new IonexReader(lines).readAll();
  }

  private IonosphereMaps readAll() throws IOException {
    boolean ended = false;
    while (!ended && lines.advance()) {
      switch (lines.label()) {
        case "EXPONENT" -> unitTecu = Math.pow(10, lines.number(0, 6));
        case "# OF MAPS IN FILE" -> promisedMaps = lines.number(0, 6);
        case "HGT1 / HGT2 / DHGT" -> readShell();
        case "LAT1 / LAT2 / DLAT" -> latitudes = axis();
        case "LON1 / LON2 / DLON" -> longitudes = axis();
        case "START OF TEC MAP" -> tecu.add(map(true));
        case "START OF RMS MAP" -> rmsTecu.add(map(false));
        case "END OF FILE" -> ended = true;
        default -> {}
      }
    }
    if (latitudes == null || longitudes == null || Double.isNaN(shellKm) || tecu.isEmpty()) {
      throw new IllegalArgumentException("it is cut off, or holds no maps");
    }
    if (tecu.size() < promisedMaps || (!rmsTecu.isEmpty() && rmsTecu.size() < tecu.size())) {
      throw new IllegalArgumentException("it is cut off: some of its maps are missing");
    }
    long[] times = timesNs.stream().mapToLong(Long::longValue).toArray();
    return new IonosphereMaps(1000 * shellKm, latitudes, longitudes, times, tecu, rmsTecu);
  }

  private void readShell() {
    shellKm = lines.number(2, 8);
    if (shellKm != lines.number(8, 14) || shellKm < 200 || shellKm > 1000) {
      throw lines.fault("only maps of one shell, from 200 to 1000 km up, are read");
    }
  }

  private Axis axis() {
    double firstDeg = lines.number(2, 8);
    double stepDeg = lines.number(14, 20);
    return new Axis(
        firstDeg, stepDeg, (int) Math.rint((lines.number(8, 14) - firstDeg) / stepDeg + 1));
  }

  private float[] map(boolean isContent) throws IOException {
    if (latitudes == null || longitudes == null) {
      throw lines.fault("the header gives no grid");
    }
    long size = (long) latitudes.count() * longitudes.count();
    if (size > MOST_VALUES / (tecu.size() + rmsTecu.size() + 1)) {
      throw lines.fault("the maps hold over " + MOST_VALUES + " values");
    }
    float[] map = new float[(int) size];
    int row = 0;
    while (!lines.nextLabel().startsWith("END OF")) {
      switch (lines.label()) {
        case "EXPONENT" -> unitTecu = Math.pow(10, lines.number(0, 6));
        case "EPOCH OF CURRENT MAP" -> {
          if (isContent) {
            timesNs.add(epochNs());
          }
        }
        case "LAT/LON1/LON2/DLON/H" -> {
          double expectedDeg = latitudes.firstDeg() + row * latitudes.stepDeg();
          if (row == latitudes.count()
              || Math.abs(lines.number(2, 8) - expectedDeg) > 0.051
              || lines.number(8, 14) != longitudes.firstDeg()) {
            throw lines.fault("this row is not where the header's grid has one");
          }
          readRow(map, row++ * longitudes.count(), longitudes.count());
        }
        case "COMMENT" -> {}
        default -> throw lines.fault("a map's row or its end was expected");
      }
    }
    if (row < latitudes.count()) {
      throw lines.fault("this map lacks some of its rows");
    }
    return map;
  }

  private void readRow(float[] map, int start, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      if (i % VALUES_PER_LINE == 0) {
        lines.nextLabel();
      }
      int column = 5 * (i % VALUES_PER_LINE);
      double value = lines.number(column, column + 5);
      if (value != GAP && Math.abs(value * unitTecu) > MOST_TECU) {
        throw lines.fault("no ionosphere has so many electrons; is EXPONENT wrong?");
      }
      map[start + i] = value == GAP ? Float.NaN : (float) (value * unitTecu);
    }
  }

  /** Some producers write the day's last map as hour 24. */
  private long epochNs() {
    double seconds = 3600 * lines.number(18, 24) + 60 * lines.number(24, 30) + lines.number(30, 36);
    if (!(seconds >= 0 && seconds <= 86_400)) {
      throw lines.fault("this is no time of day");
    }
    return DayTime.startNs(
            (int) lines.number(0, 6), (int) lines.number(6, 12), (int) lines.number(12, 18))
        + Math.round(seconds * DayTime.NS_PER_S);
  }
}
