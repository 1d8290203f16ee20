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
import java.util.function.Consumer;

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

  private final HoistedComments hoisted;

  TdmRewriter(RereadableInput input, MessageLookAhead message, RangeCorrector corrector) {
    this.input = input;
    this.message = message;
    this.corrector = corrector;
    shifts = new PagedLongs(input.newScratch());
    hoisted = new HoistedComments(input.newScratch());
  }

  /**
   * Gives the step that takes a record's result. Each record needs this or {@link #skip}, in turn.
   */
  Consumer<Sample> taker(
      TdmEntry entry, Observable kind, SegmentSeries segment, RangeObservation paired) {
    String key = entry.key();
    double unit = segment.metadata.meaning(key).unit();
    double hertzPerMps =
        kind == Observable.FREQUENCY ? segment.metadata.hertzPerMps(key, entry.number()) : NaN;
    return frame -> {
      double shift = shift(key, kind, hertzPerMps, paired, frame);
      shifts.addDouble(shift / unit);
      if (!segment.metadata.isCorrected(kind)) {
        segment.outcome(kind).add(paired.line(), frame, !Double.isNaN(shift));
      }
    };
  }

  /** Takes a record that is to become a comment if the others are corrected. */
  void skip() {
    shifts.addDouble(NaN);
  }

  /** Takes such a record's text, or a misplaced comment, from the thread that reads. */
  void hoist(TdmEntry entry, SegmentSeries segment) {
    hoisted.add(entry, segment);
  }

  /** To be called after the last record. */
  void write(OutputStream out) throws IOException {
    for (SegmentSeries segment : message.segments()) {
      for (Observable kind : Observable.values()) {
        segment.outcome(kind).report("this segment's " + kind + " records", corrector);
      }
    }
    message.reportLeftRefracted(corrector);
    TdmSyntax syntax = TdmSyntax.open(input, out);
    EntryCursor cursor = new EntryCursor(message, syntax);
    for (TdmEntry entry = cursor.next(); entry != null; entry = cursor.next()) {
      SegmentSeries segment = cursor.segment();
      if (segment == null) {
        continue;
      }
      if (entry.kind() != null && segment.outcome(entry.kind()).isWhole()) {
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
      } else if (entry.is(TdmSyntax.DATA_START)) {
        hoisted.write(segment, syntax);
      }
    }
  }

  /** Shifts the file's own value in decimal, so a calibration still to be added stays valid. */
  private void rewrite(TdmEntry entry, SegmentSeries segment, double shift, TdmSyntax syntax)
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
      String key, Observable kind, double hertzPerMps, RangeObservation paired, Sample frame) {
    AngleSeries.Pointing pointing = paired.pointing();
    double rateShiftMps = frame.trueRangeRateMps() - frame.rangeRateMps();
    if (kind == Observable.FREQUENCY) {
      return -rateShiftMps * hertzPerMps;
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
