package io.refractd.format.file.ionosphere;

import io.refractd.air.IonosphereMaps;
import io.refractd.air.IonosphereMaps.Axis;
import io.refractd.air.Site;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the maps of an IONEX file. Its fields can touch, so they are cut by column. */
final class IonexReader {
  /** What is kept may fill an eighth of the heap, at two bytes a value. */
  private static final long MOST_VALUES =
      Math.min(16_000_000, Runtime.getRuntime().maxMemory() / 16);

  private static final int MOST_MAPS = 10_000;
  private static final int MOST_POINTS_EACH_WAY = 36_001;

  private static final int GAP = 9999;
  private static final int VALUES_PER_LINE = 16;
  static final double MOST_TECU = 1000;

  private final LabelledLines lines;
  private final List<Site> sites;
  private final List<Long> timesNs = new ArrayList<>();
  private final List<short[]> tecu = new ArrayList<>();
  private final List<short[]> rmsTecu = new ArrayList<>();
  private double unitTecu = 0.1;
  private double shellKm = Double.NaN;
  private double promisedMaps;
  private double intervalS;
  private @Nullable Axis latitudes;
  private @Nullable Axis longitudes;
  private @Nullable MapWindow window;

  private IonexReader(LabelledLines lines, List<Site> sites) {
    this.lines = lines;
    this.sites = sites;
  }

  /** Reads on from the file's first line. */
  static IonosphereMaps read(LabelledLines lines, List<Site> sites) throws IOException {
    return new IonexReader(lines, sites).readAll();
  }

  private IonosphereMaps readAll() throws IOException {
    boolean ended = false;
    while (!ended && lines.advance()) {
      switch (lines.label()) {
        case "EXPONENT" -> unitTecu = Math.pow(10, lines.number(0, 6));
        case "# OF MAPS IN FILE" -> promisedMaps = lines.number(0, 6);
        case "INTERVAL" -> intervalS = Decimals.parse(lines.text(0, 60));
        case "HGT1 / HGT2 / DHGT" -> readShell();
        case "LAT1 / LAT2 / DLAT" -> latitudes = axis();
        case "LON1 / LON2 / DLON" -> longitudes = axis();
        case "START OF TEC MAP" -> tecu.add(map(true));
        case "START OF RMS MAP" -> rmsTecu.add(map(false));
        case "END OF FILE" -> ended = true;
        default -> {}
      }
    }
    if (window == null || tecu.isEmpty()) {
      throw new IllegalArgumentException("it is cut off, or holds no maps");
    }
    if (tecu.size() < promisedMaps || (!rmsTecu.isEmpty() && rmsTecu.size() < tecu.size())) {
      throw new IllegalArgumentException("it is cut off: some of its maps are missing");
    }
    long[] times = timesNs.stream().mapToLong(Long::longValue).toArray();
    return new IonosphereMaps(
        1000 * shellKm,
        window.latitudes(),
        window.longitudes(),
        window.isGlobal(),
        times,
        tecu,
        rmsTecu);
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
    int count = (int) Math.rint((lines.number(8, 14) - firstDeg) / stepDeg + 1);
    if (count > MOST_POINTS_EACH_WAY || window != null) {
      throw lines.fault("this grid is too fine, or comes after the first map");
    }
    return new Axis(firstDeg, stepDeg, count);
  }

  private short[] map(boolean isContent) throws IOException {
    if (latitudes == null || longitudes == null || Double.isNaN(shellKm)) {
      throw lines.fault("the header gives no grid");
    }
    if (window == null) {
      double turnDeg = intervalS > 0 ? intervalS / 240 : 360;
      window = MapWindow.of(latitudes, longitudes, sites, 1000 * shellKm, turnDeg);
    }
    double maps = Math.max(promisedMaps, tecu.size() + rmsTecu.size() + 1);
    if (maps > MOST_MAPS || maps * (double) window.size() > MOST_VALUES) {
      throw lines.fault(
          "it has over %s maps, or more than the %s values that this heap has room for; split it"
              .formatted(MOST_MAPS, MOST_VALUES));
    }
    short[] map = new short[(int) window.size()];
    short[] values = new short[longitudes.count()];
    int row = 0;
    while (!lines.nextLabel().startsWith("END OF")) {
      switch (lines.label()) {
        case "EXPONENT" -> unitTecu = Math.pow(10, lines.number(0, 6));
        case "EPOCH OF CURRENT MAP" -> {
          if (isContent && timesNs.size() == tecu.size()) {
            timesNs.add(epochNs());
          }
        }
        case "LAT/LON1/LON2/DLON/H" -> {
          if (row == latitudes.count()
              || Math.abs(lines.number(2, 8) - latitudes.atDeg(row)) > 0.051
              || lines.number(8, 14) != longitudes.firstDeg()) {
            throw lines.fault("this row is not where the header's grid has one");
          }
          readRow(values);
          window.keep(row++, values, map);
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

  private void readRow(short[] values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      if (i % VALUES_PER_LINE == 0) {
        lines.nextLabel();
      }
      int column = 5 * (i % VALUES_PER_LINE);
      double value = lines.number(column, column + 5);
      if (value != GAP && Math.abs(value * unitTecu) > MOST_TECU) {
        throw lines.fault("no ionosphere has so many electrons; is EXPONENT wrong?");
      }
      values[i] =
          value == GAP
              ? IonosphereMaps.GAP
              : (short) Math.round(value * unitTecu / IonosphereMaps.STEP_TECU);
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
