package io.refractd.format.file.ephemeris;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.SatelliteChoice;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.PositionTable;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.util.Locale;

/** Reads the ILRS's Consolidated Prediction Format, versions 1 and 2. */
final class CpfReader {
  /**
   * A leap second that the positions' times leave out, so that they run on evenly.
   *
   * @param fromNs the POSIX time from which those times are ahead
   * @param byNs a second, or minus one, or 0 if there is no leap
   */
  private record Leap(long fromNs, long byNs) implements PositionTable.Clock {
    @Override
    public long evenNs(long posixNs) {
      return posixNs < fromNs ? posixNs : posixNs + byNs;
    }

    @Override
    public long posixNs(long evenNs) {
      return evenNs < fromNs ? evenNs : Math.max(fromNs, evenNs - byNs);
    }
  }

  private final PositionRows positions = new PositionRows();
  private String target = "";
  private String catalogueNumber = "";
  private boolean ended;
  private boolean pastFlag;
  private Leap leap = new Leap(0, 0);

  private CpfReader() {}

  /** Reads a file. Any bad position is an error, since it would spoil ten intervals around it. */
  static Prediction read(RereadableInput input, SatelliteChoice choice, FileRemarks remarks)
      throws IOException {
    AsciiLines text = input.text();
    CpfReader parser = new CpfReader();
    for (RecordTokens record = text.nextRecord(); record != null; record = text.nextRecord()) {
      try {
        if (!text.isCut() || record.tag().equals("99")) {
          parser.take(record);
        }
      } catch (IllegalArgumentException e) {
        throw MessageWording.atLine(text.number(), MessageWording.cause(e));
      }
    }
    if (!parser.ended) {
      remarks.warn(
          text.number(), "the file is cut off: it has no record 99; the whole positions are used");
    }
    if (parser.pastFlag) {
      remarks.warn(
          0, "the leap-second flag changes back, and the positions after that are not used");
    }
    choice.takes(parser.target, parser.catalogueNumber);
    return new Prediction(
        Prediction.Kind.CPF,
        parser.target,
        parser.positions.table(parser.leap, PositionTable.Motion.ORBIT));
  }

  private void take(RecordTokens record) {
    switch (record.tag()) {
      case "H2" -> header(record);

      case "10" -> position(record);
      case "99" -> ended = true;
      default -> {}
    }
  }

  private void header(RecordTokens h2) {
    if (!target.isEmpty()) {
      throw new IllegalArgumentException(
          "a second prediction starts here; give each file with an --ephemeris of its own");
    }
    target = String.format(Locale.ROOT, "%07d", h2.integer(1));
    catalogueNumber = h2.text(3);
    if (h2.integer(19) != 0) {
      throw new IllegalArgumentException(
          "the positions are inertial; only Earth-fixed ones (frame 0) are read");
    }
  }

  /** The flag may stay set for days, and all that while the times lack the leap second. */
  private void noteLeap(int flag, long timeNs) {
    if (flag < -1 || flag > 1) {
      throw new IllegalArgumentException("the leap-second flag is not 0, 1 or -1");
    }
    if (flag != 0 && leap.byNs() == 0) {
      long midnightNs = timeNs - Math.floorMod(timeNs, DayTime.NS_PER_DAY);
      long fromNs = positions.isEmpty() ? midnightNs : Math.max(midnightNs, positions.lastNs());
      leap = new Leap(fromNs, flag * DayTime.NS_PER_S);
    }
    pastFlag |= flag * DayTime.NS_PER_S != leap.byNs();
  }

  private void position(RecordTokens record) {
    if (target.isEmpty()) {
      throw new IllegalArgumentException("no H2 record comes before this position");
    }
    if (record.integer(1) != 0) {
      throw new IllegalArgumentException(
          "these are transmit and receive legs, as for the Moon; only Earth satellites (direction"
              + " 0) are read");
    }
    long timeNs = DayTime.ofMjdNs(record.integer(2)) + record.timeOfDayNs(3);
    noteLeap(record.integer(4), timeNs);
    EarthFixed position = new EarthFixed(record.number(5), record.number(6), record.number(7));
    if (!pastFlag) {
      positions.put(timeNs, position);
    }
  }
}
