package io.refractd.format.file.cpf;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileKind;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.orbit.EarthFixed;
import io.refractd.orbit.Ephemeris;
import io.refractd.support.text.DayTime;
import io.refractd.support.text.MessageWording;
import java.io.IOException;
import java.util.Locale;
import java.util.TreeMap;

/**
 * What a CPF file predicts.
 *
 * @param target the ILRS identifier, of seven digits
 */
public record CpfPrediction(String target, Ephemeris ephemeris) {
  private static final int MOST_POSITIONS = 500_000;

  /** Reads a file. Any bad position is an error, since it would spoil ten intervals around it. */
  public static CpfPrediction read(RereadableInput input, FileRemarks remarks) throws IOException {
    if (FileKind.of(input.bytes()) != FileKind.CPF) {
      throw new IllegalArgumentException("this is not a CPF file, which starts with 'H1 CPF'");
    }
    AsciiLines text = input.text();
    Parser parser = new Parser();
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
    return new CpfPrediction(parser.target, new Ephemeris(parser.positions, parser.leap));
  }

  private static final class Parser {
    final TreeMap<Long, EarthFixed> positions = new TreeMap<>();
    String target = "";

    boolean ended;
    boolean pastFlag;
    Ephemeris.Leap leap = Ephemeris.Leap.NONE;

    void take(RecordTokens record) {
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
            "a second prediction starts here; give each file with a --cpf of its own");
      }
      target = String.format(Locale.ROOT, "%07d", h2.integer(1));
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
        long fromNs = positions.isEmpty() ? midnightNs : Math.max(midnightNs, positions.lastKey());
        leap = new Ephemeris.Leap(fromNs, flag * DayTime.NS_PER_S);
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
      if (position.lengthM() < 6.35e6) {
        throw new IllegalArgumentException("the position is inside the Earth; is it in metres?");
      }
      if (!pastFlag
          && positions.put(timeNs, position) == null
          && positions.size() > MOST_POSITIONS) {
        throw new IllegalArgumentException("there are over " + MOST_POSITIONS + " positions");
      }
    }
  }
}
