package io.refractd.station;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Everything that is wrong with a station file: a line of the message for each, in file order. */
public final class StationFileException extends Exception {
  private static final long serialVersionUID = 1;

  record Mistake(int line, String text) {}

  StationFileException(String file, List<Mistake> mistakes) {
    super(
        mistakes.stream()
            .distinct()
            .sorted(Comparator.comparingInt(Mistake::line))
            .map(mistake -> file + ":" + mistake.line() + ": " + mistake.text())
            .collect(Collectors.joining("\n")));
  }

  StationFileException(String message) {
    super(message);
  }
}
