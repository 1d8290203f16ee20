package io.refractd.format.file.crd;

import io.refractd.format.file.AsciiOutput;
import io.refractd.format.file.GroupOutcome;
import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.sample.Sample;
import io.refractd.support.unit.Unit;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file again with its ranges corrected. One flag marks a whole session as corrected, so
 * this first gathers every range's delay.
 */
final class CrdRewriter {
  /** The comment on a session whose ranges are free of the instrument's own errors. */
  static final String CALIBRATED = "00 refractd: calibrated";

  private static final int PICOSECOND_DECIMALS = 12;
  private static final int LONGEST_COMMENT_CHARS = 80;
  private static final long NO_DELAY = Long.MIN_VALUE;

  /** What a session is written with. It may have come free of the air, and only be calibrated. */
  private record Mark(String note, int version, boolean losesAir, boolean isCalibrated) {}

  private final RereadableInput input;
  private final RangeCorrector corrector;

  /**
   * For each range, its whole correction over all legs in femtoseconds, and the air's over one in
   * 0.1 ps.
   */
  private final PagedLongs delays;

  /** By the number of the session; null for one that is written as it came. */
  private final List<@Nullable Mark> marks = new ArrayList<>();

  private final Map<Mark, Mark> distinctMarks = new HashMap<>();
  private final List<GroupOutcome> failures = new ArrayList<>();
  private GroupOutcome outcome = new GroupOutcome();
  private int version;
  private boolean losesAir;
  private boolean hasSupplements;

  CrdRewriter(RereadableInput input, RangeCorrector corrector) {
    this.input = input;
    this.corrector = corrector;
    delays = new PagedLongs(input.newScratch());
  }

  /** Takes each range in turn that is still to be corrected, with its result. */
  void add(long line, Sample frame, int sessionVersion, int legs) {
    version = sessionVersion;
    losesAir = !frame.is(Sample.RANGE_IS_CORRECTED);
    boolean calibrated = !Double.isNaN(frame.instrumentM());
    outcome.add(line, frame, !Double.isNaN(frame.trueRangeM()), calibrated);
    double delayPs = (frame.rangeM() - frame.trueRangeM()) / Unit.LIGHT_MPS * 1e12;
    double airPs = delayPs - (calibrated ? frame.instrumentM() / Unit.LIGHT_MPS * 1e12 : 0);
    delays.add(Math.round(1000 * delayPs * legs)).add(Math.round(10 * airPs));
  }

  /**
   * Takes the tag of each other record, and of each range that is unreadable or stays as it came.
   */
  void pass(String tag) {
    if (RecordCursor.isRange(tag)) {
      delays.add(NO_DELAY).add(NO_DELAY);
    } else if (tag.equals("H4")) {
      endSession();
    } else {
      hasSupplements |= tag.equals("12");
    }
  }

  private void endSession() {
    marks.add(
        outcome.isWhole()
            ? distinctMarks.computeIfAbsent(
                new Mark(outcome.note(), version, losesAir, outcome.isCalibrated()), mark -> mark)
            : null);
    if (outcome.hasFailures()) {
      failures.add(outcome);
    }
    outcome = new GroupOutcome();
  }

  /** To be called after the last record. */
  void write(OutputStream to) throws IOException {
    endSession();
    failures.forEach(failed -> failed.report("this session's ranges", corrector));
    OwnSupplements supplements = hasSupplements ? new OwnSupplements(input) : null;
    CrdRecords records = new CrdRecords(input);
    AsciiOutput out = records.text.output(to);
    Mark mark = null;
    int sessions = 0;
    long next = 0;
    boolean warned = false;
    for (RecordTokens record = records.next(); record != null; record = records.next()) {
      String tag = record.tag();
      boolean isRange = RecordCursor.isRange(tag);
      if (!isRange && SessionLookAhead.endsSession(tag)) {
        mark = tag.equals("H4") ? marks.get(++sessions) : null;
      }
      corrector.written();
      if (mark != null && !warned && tag.equals("11")) {
        warned = true;
        corrector.warn(
            records.text.number(),
            "normal points sent to the ILRS must stay uncorrected; keep the original");
      }
      if (mark != null && isRange && delays.get(next) != NO_DELAY) {
        writeRange(record, delays.get(next), out);
        if (mark.losesAir()) {
          record.addField(1, out.add("12 ")).add(' ');
          record.addField(3, out).add(' ').addScaled(delays.get(next + 1), 1);
          out.add(
                  supplements == null
                      ? OwnSupplements.unknownFields(mark.version())
                      : supplements.fields(record, sessions))
              .endLine();
        }
      } else if (mark != null && isRange) {
        // The range is kept as a comment, so that no reader takes it for a corrected one.
        record.addLine(out.add("00 ")).endLine();
        corrector.complain(records.text.number(), "this range is written as a comment");
      } else if (mark != null && tag.equals("H4")) {
        writeHeader(record, mark, out);
      } else if (mark == null || !mark.losesAir() || !tag.equals("12")) {
        record.addLine(out).endLine();
      }
      next += isRange ? 2 : 0;
    }
    out.flush();
  }

  private static void writeHeader(RecordTokens h4, Mark mark, AsciiOutput out) throws IOException {
    SessionHeader.addMarkedCorrected(h4, out).endLine();
    if (mark.losesAir()) {
      String comment = "00 refractd: " + mark.note();
      out.add(comment.substring(0, Math.min(comment.length(), LONGEST_COMMENT_CHARS))).endLine();
    }
    if (mark.isCalibrated()) {
      out.add(CALIBRATED).endLine();
    }
  }

  /** Subtracts in decimal, and keeps any places that the file has beyond the picosecond. */
  private static void writeRange(RecordTokens range, long delayFs, AsciiOutput out)
      throws IOException {
    range.addBefore(2, out);
    long flightPs =
        RecordTokens.scaled(range.chars(), range.start(2), range.end(2), PICOSECOND_DECIMALS);
    if (flightPs != RecordTokens.INEXACT && Math.abs(delayFs % 1000) != 500) {
      out.addScaled(flightPs - Math.floorDiv(delayFs + 500, 1000), PICOSECOND_DECIMALS);
    } else {
      BigDecimal flightS = new BigDecimal(range.text(2));
      out.add(
          flightS
              .subtract(BigDecimal.valueOf(delayFs, 15))
              .setScale(Math.max(PICOSECOND_DECIMALS, flightS.scale()), RoundingMode.HALF_EVEN)
              .toPlainString());
    }
    range.addAfter(2, out).endLine();
  }
}
