package io.refractd.format.file.crd;

import io.refractd.format.file.AsciiLines;
import io.refractd.format.file.FileRemarks;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.format.file.ScratchFile;
import io.refractd.support.text.MessageWording;
import io.refractd.support.unit.Quantity;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads each session before its ranges are corrected. Headers carry over to later sessions. */
final class SessionLookAhead {
  private static final int MOST_CONFIGURATIONS = 1000;

  private final CrdRecords records;
  private final AsciiLines text;
  private final FileRemarks remarks;
  private final ScratchFile scratch;
  private final Map<String, Double> wavelengthsNm = new HashMap<>();
  private @Nullable RecordTokens held;
  private @Nullable CrdSession previous;
  private String station = "";
  private String target = "";
  private int version = 1;

  SessionLookAhead(RereadableInput input, FileRemarks remarks) throws IOException {
    records = new CrdRecords(input);
    scratch = input.newScratch();
    text = records.text;
    this.remarks = remarks;
  }

  /** Whether a record ends any session that is open, as the next header does if H8 is missing. */
  static boolean endsSession(String tag) {
    return tag.length() == 2 && tag.charAt(0) == 'H' && tag.charAt(1) != '5';
  }

  /** Reads the session of the next H4 record; null if that record makes no sense. */
  @Nullable CrdSession next() throws IOException {
    boolean open = false;
    CrdSession session = null;
    RecordTokens first = held != null ? held : records.next();
    held = null;
    for (RecordTokens record = first; record != null; record = records.next()) {
      String tag = record.tag();
      if (open && endsSession(tag)) {
        held = record;
        break;
      }
      open |= tag.equals("H4");
      try {
        if (tag.equals("H4")) {
          session =
              new CrdSession(
                  SessionHeader.of(station, target, version, record), wavelengthsNm, scratch);
          if (previous != null) {
            session.follow(previous);
          }
          previous = session;
        } else if (!text.isCut()) {
          note(record, tag, session);
        }
      } catch (IllegalArgumentException e) {
        // A bad range is reported later, when the ranges are corrected.
        if (!tag.equals("10") && !tag.equals("11")) {
          remarks.complain(text.number(), "record " + tag + ": " + MessageWording.cause(e));
        }
      }
    }
    if (session != null) {
      session.finish(remarks);
    }
    return session;
  }

  private void note(RecordTokens record, String tag, @Nullable CrdSession session) {
    switch (tag) {
      case "H1" -> {
        // Configurations are named by each station for itself, and most call theirs "std".
        wavelengthsNm.clear();
        previous = null;
        station = "";
        target = "";
        version = record.integer(2);
        if (version > 2) {
          remarks.warn(text.number(), "CRD version " + version + " is read as version 2");
        }
      }
      case "H2" -> station = identifier(record, 4);
      case "H3" -> target = identifier(record, 7);
      case "C0" -> {
        wavelengthsNm.remove(record.text(3));
        if (wavelengthsNm.size() == MOST_CONFIGURATIONS) {
          throw new IllegalArgumentException(
              "there are over " + MOST_CONFIGURATIONS + " configurations");
        }
        wavelengthsNm.put(record.text(3), Quantity.WAVELENGTH.require(record.number(2)));
      }
      case "10", "11" -> within(session).clock.cover(record.timeOfDayNs(1));
      case "20" -> within(session).addWeather(record, text.number(), remarks);
      case "30" -> within(session).addAngles(record);
      case "00" -> {
        if (session != null && record.line().strip().equals(CrdRewriter.CALIBRATED)) {
          session.isCalibrated = true;
        }
      }
      case "50" -> {
        if (session != null) {
          session.addStatistics(record);
        }
      }
      default -> {}
    }
  }

  private static CrdSession within(@Nullable CrdSession session) {
    if (session == null) {
      throw new IllegalArgumentException("no usable H4 record comes before it");
    }
    return session;
  }

  /** The number after the name, which in version 1 may be blank or hold blanks. */
  private static String identifier(RecordTokens record, int digits) {
    int index = record.size() > 2 && record.text(2).matches("\\d{3,8}") ? 2 : 1;
    while (!record.text(index).matches("\\d{1,8}|-1|(?i)na")) {
      index++;
    }
    String number = record.text(index);
    return number.matches("\\d+") ? "0".repeat(Math.max(0, digits - number.length())) + number : "";
  }
}
