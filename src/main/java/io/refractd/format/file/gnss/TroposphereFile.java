package io.refractd.format.file.gnss;

import io.refractd.format.file.FileRemarks;
import io.refractd.sample.QuantityValues;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.Decimals;
import io.refractd.support.text.LineReader;
import io.refractd.support.text.TextDecoding;
import io.refractd.support.text.TimeScale;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads one station's zenith delays and gradients from a SINEX_TRO file, of version 2 or 0.01. Real
 * files misstate their columns' widths and units, so lines are split at blanks, and the unit is
 * told by the size of the zenith delay.
 */
public final class TroposphereFile {
  private static final String SAME_HEIGHT =
      "the GNSS antenna is taken to be at the radar's height, as the two heights"
          + " are not both known; each 10 m between them is 3 mm at the zenith";

  private static final String SOLUTION = "TROP/SOLUTION";
  private static final int MOST_LINES = 5_000_000;
  private static final int MOST_EPOCHS = 100_000;

  private final GnssRequest request;
  private final FileRemarks remarks;
  private final List<QuantityValues> readings = new ArrayList<>();
  private final SortedSet<String> stations = new TreeSet<>();
  private final SortedSet<String> taken = new TreeSet<>();
  private final Map<String, GnssAntenna> antennas = new HashMap<>();
  private final List<String> described = new ArrayList<>();
  private SolutionColumns columns = new SolutionColumns(List.of());
  private TimeScale scale = TimeScale.GPS;

  private TroposphereFile(GnssRequest request, FileRemarks remarks) {
    this.request = request;
    this.remarks = remarks;
  }

  /**
   * Gives the station's readings, with the zenith delays brought to the radar's height.
   *
   * @throws IllegalArgumentException if the file has nothing that serves the radar
   */
  public static List<QuantityValues> read(InputStream in, GnssRequest request, FileRemarks remarks)
      throws IOException {
    TroposphereFile file = new TroposphereFile(request, remarks);
    file.readBlocks(new LineReader(TextDecoding.reader(in)));
    return file.atRadar();
  }

  private void readBlocks(LineReader lines) throws IOException {
    String line = lines.next();
    if (line == null || !line.startsWith("%=TRO")) {
      throw new IllegalArgumentException("it is not SINEX_TRO");
    }
    boolean isFromNevada = line.matches("%=TRO\\s+\\S+\\s+NGL\\b.*");
    String block = "";
    // A receiver's file grows all day, so its last line may be only half written.
    for (line = lines.next();
        line != null && (!lines.isCut() || line.startsWith("-"));
        line = lines.next()) {
      if (lines.number() > MOST_LINES || readings.size() > MOST_EPOCHS) {
        throw new IllegalArgumentException(
            "it has over " + MOST_LINES + " lines, or " + MOST_EPOCHS + " epochs of one station");
      }
      List<String> words = block.isEmpty() ? List.of() : List.of(line.strip().split("\\s+"));
      if (line.startsWith("+") || line.startsWith("-")) {
        block = line.startsWith("+") ? line.substring(1).strip() : "";
        columns = SolutionColumns.of(described, List.of());
      } else if (block.equals(SOLUTION)
          && line.startsWith("*")
          && line.contains("EPOCH")
          && words.size() > 2) {
        columns = SolutionColumns.of(described, words.subList(2, words.size()));
      } else if (!block.isEmpty() && !line.startsWith("*") && !line.isBlank()) {
        try {
          readLine(block, words);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
          remarks.complain(lines.number(), "this line of " + block + " cannot be read");
        }
      }
    }
    if (!block.isEmpty() && !block.equals(SOLUTION)) {
      throw new IllegalArgumentException("it is cut off, in " + block);
    }
    if (isFromNevada) {
      remarks.warn(
          0, "this laboratory's two gradients are reported to be swapped, so they are left out");
      readings.forEach(
          one ->
              one.set(Quantity.GRADIENT_NORTH, Double.NaN).set(Quantity.GRADIENT_EAST, Double.NaN));
    }
  }

  private void readLine(String block, List<String> words) {
    String name = words.get(0);
    if (block.equals("TROP/DESCRIPTION")) {
      describe(words);
      return;
    }
    if (block.equals(SOLUTION) && stations.size() < 10_000) {
      stations.add(name);
    }
    if (request.station().isEmpty() ? antennas.size() > 10_000 : !request.names(name)) {
      return;
    }
    switch (block) {
      case "SITE/ID" -> identify(name, words);
      case "TROP/STA_COORDINATES" -> locate(name, words, 4);
      case "SITE/COORDINATES" -> locate(name, words, 6);
      case SOLUTION -> {
        taken.add(name);
        solution(words);
      }
      default -> {}
    }
  }

  private void describe(List<String> words) {
    if (words.get(0).startsWith("SOLUTION_FIELDS")) {
      described.addAll(words.subList(1, words.size()));
    } else if (words.size() > 3
        && words.get(2).startsWith("NAMES")
        && !words.get(0).startsWith("SLANT")) {
      described.addAll(words.subList(3, words.size()));
    } else if (words.size() > 2 && words.get(0).equals("TIME")) {
      scale = words.get(2).startsWith("U") ? TimeScale.UTC : TimeScale.GPS;
    }
  }

  /** The description may hold blanks, so the place is the decimal numbers that end the line. */
  private void identify(String name, List<String> words) {
    int first = words.size();
    while (first > Math.max(1, words.size() - 4) && words.get(first - 1).matches("-?\\d*\\.\\d+")) {
      first--;
    }
    int count = words.size() - first;
    if (count >= 3) {
      double seaLevelM = count == 4 ? number(words, first + 3) : Double.NaN;
      antennas.putIfAbsent(
          name,
          GnssAntenna.near(
              request,
              number(words, first),
              number(words, first + 1),
              number(words, first + 2),
              seaLevelM));
    }
  }

  /** Coordinates outrank the rough place in SITE/ID, which comes first. */
  private void locate(String name, List<String> words, int first) {
    GnssAntenna exact =
        GnssAntenna.at(number(words, first), number(words, first + 1), number(words, first + 2));
    antennas.merge(
        name,
        exact,
        (rough, unused) -> new GnssAntenna(exact.place(), exact.ellipsoidalM(), rough.seaLevelM()));
  }

  private void solution(List<String> words) {
    QuantityValues reading = columns.read(words.subList(2, words.size()));
    if (reading == null) {
      remarks.warn(0, "some epochs have no solution, or a poor one, and are left out");
    } else {
      readings.add(reading.timeNs(epochNs(words.get(1))));
    }
  }

  private long epochNs(String text) {
    if (!text.matches("(\\d\\d){1,2}:[0-3]\\d\\d:\\d{5}")) {
      throw new IllegalArgumentException("this is no epoch");
    }
    int[] parts = Stream.of(text.split(":")).mapToInt(Integer::parseInt).toArray();
    if (parts[1] < 1 || parts[1] > 366 || parts[2] > 86_400) {
      throw new IllegalArgumentException("no year has this epoch");
    }
    int year = parts[0] + (parts[0] < 50 ? 2000 : parts[0] < 100 ? 1900 : 0);
    long seconds = (parts[1] - 1) * 86_400L + parts[2];
    return scale.toPosixNs(DayTime.startNs(year, 1, 1) + seconds * DayTime.NS_PER_S);
  }

  private static double number(List<String> words, int index) {
    return Decimals.require("a field", words.get(index));
  }

  private List<QuantityValues> atRadar() {
    if (taken.size() != 1) {
      String some = stations.stream().limit(8).collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          (taken.isEmpty() ? "it has no solution for the GNSS station" : "name one GNSS station")
              + " (--gnss-station, or gnss_station); it has "
              + (stations.isEmpty() ? "none" : some + (stations.size() > 8 ? " and more" : "")));
    }
    GnssAntenna antenna = antennas.get(taken.first());
    double addedM = antenna == null ? Double.NaN : antenna.delayToRadarM(request);
    if (Double.isNaN(addedM)) {
      remarks.warn(0, SAME_HEIGHT);
    } else {
      readings.forEach(
          one -> one.set(Quantity.ZENITH_DELAY, one.get(Quantity.ZENITH_DELAY) + addedM));
    }
    long ageNs = antenna == null ? 0 : antenna.asAgeNs(request);
    readings.forEach(one -> one.aged(Quantity.ZENITH_DELAY, ageNs));
    return Collections.unmodifiableList(readings);
  }
}
