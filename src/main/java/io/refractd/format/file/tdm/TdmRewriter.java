package io.refractd.format.file.tdm;

import static java.lang.Double.NaN;

import io.refractd.format.file.AngleSeries;
import io.refractd.format.file.GroupOutcome;
import io.refractd.format.file.PagedLongs;
import io.refractd.format.file.RangeCorrector;
import io.refractd.format.file.RangeObservation;
import io.refractd.format.file.RecordTokens;
import io.refractd.format.file.RereadableInput;
import io.refractd.sample.Sample;
import io.refractd.sample.track.AntennaMount;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Consumer;
import java.util.stream.Stream;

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
      boolean calibrated =
          !Double.isNaN(kind == Observable.ANGLES ? frame.instrumentDeg() : frame.instrumentM());
      if (calibrated || !segment.metadata.isCorrected(kind)) {
        segment.outcome(kind).add(paired.line(), frame, !Double.isNaN(shift), calibrated);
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
    boolean addsConstants = false;
    for (TdmEntry entry = cursor.next(); entry != null; entry = cursor.next()) {
      SegmentSeries segment = cursor.segment();
      if (segment == null) {
        continue;
      }
      if (entry.kind() != null && segment.outcome(entry.kind()).isWhole()) {
        corrector.written();
        double constant = addsConstants ? segment.metadata.meaning(entry.key()).bias() : 0;
        rewrite(entry, segment, constant + shifts.getDouble(cursor.recordIndex()), syntax);
      } else if (cursor.startsSegment()) {
        addsConstants = addsConstants(segment);
        comment(segment, syntax);
      } else if (addsConstants && entry.is(SegmentMetadata.APPLIED)) {
        syntax.set(entry.key(), "YES");
      } else if (cursor.isMisplacedComment()) {
        syntax.remove();
      } else if (entry.is(TdmSyntax.DATA_START)) {
        hoisted.write(segment, syntax);
      }
    }
  }

  /**
   * What is marked calibrated should need nothing more. One keyword speaks for all of a segment's
   * constants, so either all are added or none.
   */
  private static boolean addsConstants(SegmentSeries segment) {
    return Stream.of(Observable.values()).anyMatch(kind -> segment.outcome(kind).isCalibrated())
        && segment.metadata.awaitsOnly(kind -> segment.outcome(kind).isWhole());
  }

  private static void comment(SegmentSeries segment, TdmSyntax syntax) throws IOException {
    for (Observable kind : Observable.values()) {
      GroupOutcome outcome = segment.outcome(kind);
      if (outcome.isWhole() && !segment.metadata.isCorrected(kind)) {
        syntax.comment(kind.comment() + ": " + outcome.note());
      }
      if (outcome.isWhole() && outcome.isCalibrated()) {
        syntax.comment(kind.calibratedComment());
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
    double first = pointing.firstDeg();
    double second = pointing.secondDeg();
    double riseDeg = frame.trueElevationDeg() - frame.elevationDeg();
    if (key.equals("ANGLE_2")) {
      return pointing.mount().secondShiftDeg(first, second, frame.turnDeg(), riseDeg);
    }
    // An azimuth keeps within the turn that it came in.
    double shiftDeg = pointing.mount().firstShiftDeg(first, second, frame.turnDeg(), riseDeg);
    boolean wraps = pointing.mount() == AntennaMount.AZ_EL && shiftDeg != 0 && first >= 0;
    return wraps ? shiftDeg - 360 * Math.floor((first + shiftDeg) / 360) : shiftDeg;
  }
}
