package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.sample.Sample;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes a message again with its records corrected. One comment marks a whole segment as
 * corrected, so this first gathers every record's shift.
 */
final class TdmRewriter {
  private static final MathContext MOST_DIGITS = new MathContext(16);

  private final RereadableInput input;
  private final MessageLookAhead message;
  private final RangeCorrector corrector;

  /** For each record, what to add to it in its own unit; NaN if that is not known. */
  private final PagedLongs shifts;

  /** The segments that have lines to be moved to the head of their data, as comments. */
  private final Set<SegmentSeries> hoisting = new HashSet<>();

  private @Nullable EntryCursor ahead;

  TdmRewriter(RereadableInput input, MessageLookAhead message, RangeCorrector corrector) {
    this.input = input;
    this.message = message;
    this.corrector = corrector;
    shifts = new PagedLongs(input.scratch());
  }

  /** Takes the next record, which has been through the corrector. */
  void add(
      Entry entry, Observable kind, SegmentSeries segment, RangeObservation paired, Sample frame) {
    double shift = shift(entry, kind, segment, paired, frame);
    shifts.addDouble(shift / segment.metadata.meaning(entry.key()).unit());
    if (!segment.metadata.isCorrected(kind)) {
      segment.outcome(kind).add(entry.line(), frame, !Double.isNaN(shift));
    }
  }

  /** Takes the next record, which is to become a comment if the others are corrected. */
  void skip(@Nullable SegmentSeries segment) {
    shifts.addDouble(NaN);
    hoistIn(segment);
  }

  void hoistIn(@Nullable SegmentSeries segment) {
    if (segment != null) {
      hoisting.add(segment);
    }
  }

  /** To be called after the last record. */
  void write(OutputStream out) throws IOException {
    for (SegmentSeries segment : message.segments()) {
      for (Observable kind : Observable.values()) {
        segment.outcome(kind).report("this segment's " + kind + " records", corrector);
      }
    }
    message.reportLeftRefracted();
    TdmSyntax syntax = TdmSyntax.open(input, out);
    EntryCursor cursor = new EntryCursor(message, syntax);
    for (Entry entry = cursor.next(); entry != null; entry = cursor.next()) {
      SegmentSeries segment = cursor.segment();
      if (segment == null) {
        continue;
      }
      if (isRewritten(cursor)) {
        corrector.written();
        rewrite(entry, segment, shifts.getDouble(cursor.recordIndex()), syntax);
      } else if (cursor.startsSegment()) {
        for (Observable kind : Observable.values()) {
          if (segment.outcome(kind).isWhole()) {
            syntax.comment(kind.comment() + ": " + segment.outcome(kind).note());
          }
        }
      } else if (cursor.isMisplacedComment()) {
        syntax.remove();
      } else if (entry.is(TdmSyntax.DATA_START) && hoisting.remove(segment)) {
        hoist(segment, syntax);
      }
    }
  }

  private static boolean isRewritten(EntryCursor cursor) {
    SegmentSeries segment = cursor.segment();
    Observable kind = cursor.kind();
    return segment != null && kind != null && segment.outcome(kind).isWhole();
  }

  /** Reads on through a segment, for the lines that its data must start with. */
  private void hoist(SegmentSeries segment, TdmSyntax syntax) throws IOException {
    if (ahead == null) {
      ahead = new EntryCursor(message, TdmSyntax.open(input, null));
    }
    Entry entry;
    do {
      entry = ahead.next();
    } while (entry != null && !segment.equals(ahead.segment()));
    for (; entry != null && segment.equals(ahead.segment()); entry = ahead.next()) {
      if (ahead.isMisplacedComment()) {
        syntax.comment(entry.value());
      } else if (isRewritten(ahead) && Double.isNaN(shifts.getDouble(ahead.recordIndex()))) {
        syntax.comment((entry.key() + " = " + entry.epoch() + " " + entry.value()).strip());
      }
    }
  }

  /** Shifts the file's own value in decimal, so a calibration still to be added stays valid. */
  private void rewrite(Entry entry, SegmentSeries segment, double shift, TdmSyntax syntax)
      throws IOException {
    if (Double.isNaN(shift)) {
      syntax.remove();
      corrector.complain(entry.line(), "this record is written as a comment");
      return;
    }
    if (shift == 0) {
      syntax.replace(entry.value());
      return;
    }
    int decimals = segment.metadata.meaning(entry.key()).unit() > 1e6 ? 15 : 9;
    long units = RecordTokens.scaled(entry.chars(), entry.valueFrom(), entry.valueTo(), decimals);
    double shiftUnits = shift * (decimals == 9 ? 1e9 : 1e15);
    // Whole numbers give the same digits far sooner, except near a tie.
    if (units != RecordTokens.INEXACT
        && Math.abs(shiftUnits) < 1e12
        && Math.abs(shiftUnits - Math.rint(shiftUnits)) < 0.499) {
      syntax.replace(units + Math.round(shiftUnits), decimals);
    } else {
      BigDecimal old = BigDecimal.valueOf(entry.number());
      syntax.replace(
          old.add(BigDecimal.valueOf(shift))
              .setScale(Math.max(old.scale(), decimals), RoundingMode.HALF_EVEN)
              .round(MOST_DIGITS)
              .toPlainString());
    }
  }

  /** What to add to a record, in our units; NaN if that is not known. */
  private static double shift(
      Entry entry, Observable kind, SegmentSeries segment, RangeObservation paired, Sample frame) {
    String key = entry.key();
    AngleSeries.Pointing pointing = paired.pointing();
    double rateShiftMps = frame.trueRangeRateMps() - frame.rangeRateMps();
    if (kind == Observable.FREQUENCY) {
      return -rateShiftMps * segment.metadata.hertzPerMps(key, entry.number());
    }
    if (kind != Observable.ANGLES) {
      return kind == Observable.RANGE ? frame.trueRangeM() - frame.rangeM() : rateShiftMps;
    }
    if (pointing == null || Double.isNaN(frame.trueElevationDeg())) {
      return NaN;
    }
    double trueDeg = pointing.elevationDeg() + frame.trueElevationDeg() - frame.elevationDeg();
    return key.equals("ANGLE_1")
        ? pointing.mount().firstShiftDeg(pointing.firstDeg(), pointing.secondDeg(), trueDeg)
        : pointing.mount().secondShiftDeg(pointing.firstDeg(), pointing.secondDeg(), trueDeg);
  }
}
