package io.refractd.format.file.ionosphere;

import io.refractd.air.BroadcastIonosphere;
import io.refractd.air.ElectronContent;
import io.refractd.support.text.DayTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads GPS's broadcast model from a RINEX navigation file, of version 2, 3 or 4. */
final class NavigationReader {
  /** The broadcast numbers follow the season and the Sun, and are changed every few days. */
  private static final long LIFE_NS = 10 * DayTime.NS_PER_DAY;

  /** GPS sends each of the period's numbers in eight bits, whose unit is at most 65,536 s. */
  private static final double MOST_BETA_S = 1e7;

  /** The same for the amplitude's, whose unit is at most 2⁻²⁴ s. */
  private static final double MOST_ALPHA_S = 1e-5;

  private static final int MOST_HEADER_LINES = 10_000;
  private static final int MOST_DATES = 10_000;
  private static final Pattern DATE = Pattern.compile("(\\d{1,4}) +(\\d\\d?) +(\\d\\d?) .*");

  private final LabelledLines lines;
  private double[] alpha = {};
  private double[] beta = {};

  /** The day on which the numbers were sent, if the file says so. */
  private long sentNs = Long.MIN_VALUE;

  NavigationReader(LabelledLines lines) {
    this.lines = lines;
  }

  /** Reads on from the file's first line. */
  IonosphereProduct read(String name) throws IOException {
    readHeader();
    List<Long> daysNs = new ArrayList<>();
    while (lines.advance()) {
      if (lines.text(0, 7).equals("> ION G")) {
        readRecord();
      } else if (daysNs.size() < MOST_DATES && !lines.text(0, 3).isEmpty()) {
        dayNs().ifPresent(daysNs::add);
      }
    }
    if (isUnheard(alpha) || isUnheard(beta)) {
      throw new IllegalArgumentException("it lacks GPS's ionosphere numbers");
    }
    ElectronContent model = new BroadcastIonosphere(alpha, beta);
    requirePossible(model);
    if (sentNs == Long.MIN_VALUE && daysNs.isEmpty()) {
      return new IonosphereProduct(name, model, Long.MIN_VALUE, Long.MAX_VALUE);
    }
    // A receiver repeats the last orbit of a satellite that is long dead, so no one record dates
    // it.
    Collections.sort(daysNs);
    long noonNs =
        (sentNs != Long.MIN_VALUE ? sentNs : daysNs.get(daysNs.size() / 2))
            + DayTime.NS_PER_DAY / 2;
    return new IonosphereProduct(name, model, noonNs - LIFE_NS, noonNs + LIFE_NS);
  }

  private void readHeader() throws IOException {
    for (int i = 0; i < MOST_HEADER_LINES && !lines.nextLabel().equals("END OF HEADER"); i++) {
      // Version 2 has a label for each, and version 3 names them at the start of the line.
      boolean named = lines.label().equals("IONOSPHERIC CORR");
      switch (named ? lines.text(0, 4) : lines.label()) {
        case "ION ALPHA", "GPSA" -> alpha = numbers(named ? 5 : 2, 12, 4);
        case "ION BETA", "GPSB" -> beta = numbers(named ? 5 : 2, 12, 4);
        default -> {}
      }
    }
  }

  /** Version 4 has a dated record each time that the numbers are heard. The latest is kept. */
  private void readRecord() throws IOException {
    lines.nextLabel();
    long dayNs = dayNs().orElseThrow(() -> lines.fault("this record has no date"));
    double[] first = numbers(23, 19, 3);
    lines.nextLabel();
    double[] second = numbers(4, 19, 4);
    lines.nextLabel();
    double last = lines.number(4, 23);
    if (dayNs >= sentNs && !isUnheard(first)) {
      sentNs = dayNs;
      alpha = new double[] {first[0], first[1], first[2], second[0]};
      beta = new double[] {second[1], second[2], second[3], last};
    }
  }

  /** The start of the day that a record's first line gives. */
  private OptionalLong dayNs() {
    Matcher date = DATE.matcher(lines.text(3, 23));
    if (!date.matches()) {
      return OptionalLong.empty();
    }
    int year = Integer.parseInt(date.group(1));
    try {
      return OptionalLong.of(
          DayTime.startNs(
              year + (year < 80 ? 2000 : year < 100 ? 1900 : 0),
              Integer.parseInt(date.group(2)),
              Integer.parseInt(date.group(3))));
    } catch (IllegalArgumentException e) {
      return OptionalLong.empty(); // a damaged orbit does not spoil the ionosphere's numbers
    }
  }

  /** A receiver writes zeros until it has heard the numbers. */
  private static boolean isUnheard(double[] terms) {
    return Arrays.stream(terms).allMatch(x -> x == 0);
  }

  /** One wrong digit in an exponent would otherwise add kilometres to a range. */
  private void requirePossible(ElectronContent model) {
    boolean possible =
        Arrays.stream(alpha).allMatch(term -> Math.abs(term) < MOST_ALPHA_S)
            && Arrays.stream(beta).allMatch(term -> Math.abs(term) < MOST_BETA_S);
    for (int latitudeDeg = -75; latitudeDeg <= 75; latitudeDeg += 15) {
      // The content peaks at 14:00 local time, and the magnetic poles lean along these meridians.
      for (int longitudeDeg : new int[] {-69, 111}) {
        long peakNs = (14 * 3600 - 240L * longitudeDeg) * DayTime.NS_PER_S;
        possible &= model.verticalTecu(peakNs, latitudeDeg, longitudeDeg) <= IonexReader.MOST_TECU;
      }
    }
    if (!possible) {
      throw new IllegalArgumentException(
          "no ionosphere is as its numbers say; is an exponent wrong?");
    }
  }

  private double[] numbers(int column, int width, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> lines.number(column + width * i, column + width * (i + 1)))
        .toArray();
  }
}
