package io.refractd.format.file.sounding;

import io.refractd.air.ColumnScreen;
import io.refractd.air.Sounding;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers a file's levels into soundings, and reports those that cannot be used. */
final class SoundingBuilder {
  /** A sonde that reports every second makes about 7,000. */
  private static final int MOST_LEVELS = 30_000;

  private static final int MOST_NAME_CHARS = 100;

  private static final int MOST_NOTES = 5;

  private final String file;
  private final Consumer<Sounding> found;
  private final Consumer<String> notes;
  private final List<ColumnScreen.Reading> levels = new ArrayList<>();
  private int count;
  private int noted;

  SoundingBuilder(String file, Consumer<Sounding> found, Consumer<String> notes) {
    this.file = file;
    this.found = found;
    this.notes = notes;
  }

  int count() {
    return count;
  }

  boolean hasLevels() {
    return !levels.isEmpty();
  }

  /**
   * Adds a level if it has a temperature. Its dew point is preferred to its humidity. Its height
   * may be NaN.
   */
  void level(
      double pressureHpa,
      double heightM,
      double temperatureC,
      double dewPointC,
      double humidityPct) {
    if (levels.size() == MOST_LEVELS) {
      throw new IllegalArgumentException("a sounding has over " + MOST_LEVELS + " levels");
    }
    if (pressureHpa > 0 && !Double.isNaN(temperatureC)) {
      // A humidity such as −1 or 999 is a code for none.
      boolean isCode = humidityPct < 0 || Quantity.HUMIDITY.isImpossible(humidityPct);
      Sounding.Level level =
          dewPointC > -150
              ? Sounding.Level.ofDewPoint(pressureHpa, temperatureC, dewPointC)
              : new Sounding.Level(pressureHpa, temperatureC, isCode ? Double.NaN : humidityPct);
      levels.add(new ColumnScreen.Reading(level, heightM));
    }
  }

  /** Ends the sounding that began on a line. */
  void finish(long line, Sounding.Origin origin, @Nullable Instant time, boolean fromGround) {
    if (isTopFirst()) {
      Collections.reverse(levels);
    }
    Sounding sounding;
    try {
      if (hasLevels()
          && levels.stream()
              .allMatch(one -> Quantity.PRESSURE.isImpossible(one.level().pressureHpa()))) {
        throw new IllegalArgumentException(Quantity.PRESSURE.complaint(pressureHpa(0)));
      }
      List<Sounding.Level> passed = ColumnScreen.passed(levels, finding -> note(line, finding));
      boolean grounded =
          fromGround && !passed.isEmpty() && passed.get(0).pressureHpa() == pressureHpa(0);
      sounding = new Sounding(possible(line, origin), time, grounded, passed);
    } catch (IllegalArgumentException e) {
      discard(line, MessageWording.cause(e));
      return;
    }
    levels.clear();
    count++;
    found.accept(sounding);
  }

  /**
   * Goes by most of the earlier levels, so that neither one wild pressure nor a descent misleads
   * it.
   */
  boolean isTopFirst() {
    int step = 1 + levels.size() / 50;
    return IntStream.range(step, levels.size() - levels.size() / 4)
            .map(i -> Double.compare(pressureHpa(i), pressureHpa(i - step)))
            .sum()
        > 0;
  }

  private double pressureHpa(int index) {
    return levels.get(index).level().pressureHpa();
  }

  /** A place that cannot be is taken as unknown, since the levels are good without it. */
  private Sounding.Origin possible(long line, Sounding.Origin origin) {
    return new Sounding.Origin(
        cut(origin.station(), 1, MOST_NAME_CHARS),
        possible(line, Quantity.LATITUDE, origin.latitudeDeg()),
        possible(line, Quantity.LONGITUDE, origin.longitudeDeg()),
        possible(line, Quantity.HEIGHT, origin.heightM()));
  }

  private double possible(long line, Quantity quantity, double value) {
    if (!quantity.isImpossible(value)) {
      return value;
    }
    note(line, "the launch's " + quantity.stem() + " is left out: " + quantity.complaint(value));
    return Double.NaN;
  }

  void discard(long line, String cause) {
    levels.clear();
    note(line, "a sounding is left out: " + cause);
  }

  void note(long line, String text) {
    if (++noted <= MOST_NOTES) {
      notes.accept(file + ":" + line + ": " + text);
    }
  }

  /** Reports how many notes were left out because there were too many. */
  void end() {
    if (noted > MOST_NOTES) {
      notes.accept(file + ": " + (noted - MOST_NOTES) + " more soundings or levels are left out");
    }
  }

  /** The text in some columns, counted from 1 and inclusive; blank beyond the line's end. */
  static String cut(String line, int first, int last) {
    return line.substring(Math.min(first - 1, line.length()), Math.min(last, line.length()))
        .strip();
  }
}
